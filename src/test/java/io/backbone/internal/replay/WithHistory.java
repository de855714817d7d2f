package io.backbone.internal.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backbone.avro.Certification;
import io.backbone.avro.DominatingSet;
import io.backbone.avro.GraphSnapshot;
import io.backbone.internal.decision.Decider;
import io.backbone.internal.decision.Decision;
import io.backbone.internal.embedded.EmbeddedRegistry;
import io.backbone.internal.fixture.MovingMesh;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.kafka.OutputTopic;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.problem.EffortLevel;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.PipelineKind;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.StreamPolicy;
import io.backbone.internal.record.InputRecord;
import io.backbone.internal.record.Payload;
import io.backbone.internal.record.Reason;
import io.backbone.internal.record.RegistryWait;
import io.backbone.internal.record.Rejection;
import io.backbone.internal.record.RejectionRecord;
import io.backbone.internal.record.ResultEncoder;
import io.backbone.internal.record.SerdeResultEncoder;
import io.backbone.internal.record.SnapshotDecoder;
import io.backbone.internal.registry.SerdeFactory;
import io.backbone.internal.replay.compare.NodeChanges;
import io.backbone.internal.replay.compare.Summary;
import io.backbone.internal.replay.compare.Trial;
import io.backbone.internal.replay.compare.Trials;
import io.backbone.internal.replay.history.Job;
import io.backbone.internal.replay.history.Outcome;
import io.backbone.internal.replay.history.Progress;
import io.backbone.internal.replay.history.Range;
import io.backbone.internal.replay.summary.SummaryText;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test a log in memory, and a stand-in for the live processor that writes to it. */
public abstract class WithHistory {
  public static final Topics LIVE = Topics.DEFAULT;
  public static final Instant NOON = Instant.parse("2024-05-01T12:00:00Z");
  static final Settings QUICK = settings(false, 1);

  private static EmbeddedRegistry registry;
  static SerdeFactory serdes;

  /** The range of a test, which is everything unless it says otherwise. */
  public Instant from;

  public Instant to;
  public Range.Order order = Range.Order.ARRIVAL;
  public Range.TimeOf timeOf = Range.TimeOf.RECORD;
  public Range.Offsets fromOffsets = Range.Offsets.NONE;
  Range.Offsets toOffsets = Range.Offsets.NONE;
  Set<Integer> partitions = Set.of();
  public Set<String> networks = Set.of();
  public boolean warmUp;
  public int workers = 1;

  /** The time of the next record, which moves on a minute with each. */
  public Instant clock = NOON;

  public StreamPolicy rules = rules(QUICK);

  /** Changes a result before it is published. */
  public BiConsumer<DominatingSet, Certification> forger = (set, certification) -> {};

  /** Where the last outcome went. */
  public final Map<OutputTopic, InputRecord> written = new EnumMap<>(OutputTopic.class);

  public final MemoryLog log = new MemoryLog();
  public final StringWriter err = new StringWriter();
  @TempDir public Path workDir;

  /** What the last replay gave for its first trial. */
  public final List<Position> replayed = new ArrayList<>();

  public final List<Outcome> outcomes = new ArrayList<>();
  public final AtomicBoolean stop = new AtomicBoolean();

  private final Map<String, byte[]> states = new HashMap<>();
  private final Map<String, MovingMesh> meshes = new HashMap<>();
  private final ResultEncoder encoder = new SerdeResultEncoder(serdes, LIVE);

  @BeforeAll
  static void startRegistry(@TempDir Path folder) {
    registry = EmbeddedRegistry.start(folder, 0);
    serdes = SerdeFactory.of(registry.url());
  }

  @AfterAll
  static void stopRegistry() {
    registry.close();
  }

  public WithHistory() {
    LIVE.all().forEach(log::create);
  }

  public static Settings settings(boolean consistency, int redundancy) {
    return Settings.DEFAULT
        .with(Option.PIPELINE, consistency ? PipelineKind.PAPER : PipelineKind.FULL)
        .with(Option.CONSISTENCY, consistency)
        .with(Option.EFFORT, EffortLevel.FAST)
        .with(Option.REDUNDANCY, redundancy)
        // The tests send unrelated graphs under one key.
        .with(Option.MAX_LINK_LOSS, 1.0);
  }

  public static StreamPolicy rules(Settings settings) {
    return new StreamPolicy(
        settings, Limits.STREAM, Duration.ofHours(1), StreamPolicy.DEFAULT.maxRecordBytes());
  }

  public static byte[] utf8(String text) {
    return text == null ? null : text.getBytes(UTF_8);
  }

  /** A path through the nodes that these letters name. */
  public static String path(String letters, Instant time) {
    String links =
        IntStream.range(1, letters.length())
            .mapToObj(
                i ->
                    "{\"source\":\"%c\",\"target\":\"%c\"}"
                        .formatted(letters.charAt(i - 1), letters.charAt(i)))
            .collect(Collectors.joining(","));
    return "{"
        + (time == null ? "" : "\"timestamp\":\"" + time + "\",")
        + "\"links\":["
        + links
        + "]}";
  }

  /** Separate links, whose result is large and quickly found. */
  static String pairs(int links) {
    return IntStream.range(0, links)
        .mapToObj(i -> "{\"source\":\"left-%d\",\"target\":\"right-%d\"}".formatted(i, i))
        .collect(Collectors.joining(",", "{\"links\":[", "]}"));
  }

  /** Half of all links, for which the paper's pipeline proves no factor of 2. */
  public static String tooDenseToCertify() {
    SplittableRandom random = new SplittableRandom(1);
    StringJoiner links = new StringJoiner(",", "{\"links\":[", "]}");
    for (int v = 0; v < 200; v++) {
      for (int u = 0; u < v; u++) {
        if (random.nextBoolean()) {
          links.add("{\"source\":\"%d\",\"target\":\"%d\"}".formatted(u, v));
        }
      }
    }
    return links.toString();
  }

  /** Appends a record that the processor has yet to see. */
  public InputRecord arrive(String key, byte[] value) {
    Instant now = clock;
    clock = clock.plusSeconds(60);
    return log.append(LIVE.snapshots(), now.toEpochMilli(), utf8(key), value, new RecordHeaders());
  }

  public InputRecord send(String key, String json) {
    return process(arrive(key, utf8(json)));
  }

  /** Sends the next snapshot of a moving network, in Avro. */
  public InputRecord move(String id) {
    GraphSnapshot next =
        meshes.computeIfAbsent(id, k -> new MovingMesh(id, 40, id.hashCode())).next();
    byte[] value =
        serdes.create(GraphSnapshot.class).serializer().serialize(LIVE.snapshots(), next);
    return process(arrive(id, value));
  }

  public InputRecord process(InputRecord input) {
    String id = Arrays.toString(input.key());
    Decision decision =
        new Decider(rules, new SnapshotDecoder(serdes, rules.limits()), encoder, 1, () -> false)
            .decide(input, states.get(id));
    written.clear();
    if (decision instanceof Decision.Publish publish) {
      states.put(id, publish.state());
      Outcome.Certified result = (Outcome.Certified) Outcome.of(decision);
      forger.accept(result.set(), result.certification());
      if (result.set() != null) {
        write(OutputTopic.SETS, input.key(), encoder.encode(result.set()));
      }
      write(OutputTopic.CERTIFICATIONS, input.key(), encoder.encode(result.certification()));
    } else if (decision instanceof Decision.Reject reject) {
      write(
          OutputTopic.REJECTIONS,
          input.key(),
          RejectionRecord.of(input, reject.rejection(), rules).payload());
      if (reject.state() != null) {
        states.put(id, reject.state());
      }
    } else {
      states.put(id, decision.state());
      retire(input.key(), input.position());
    }
    commit(input);
    return input;
  }

  public void commit(InputRecord input) {
    log.committed.put(input.position().partition(), input.position().offset() + 1);
  }

  public void reject(InputRecord input, Reason reason, String message) {
    Rejection rejection = new Rejection(input.position(), null, reason, message);
    write(
        OutputTopic.REJECTIONS, input.key(), RejectionRecord.of(input, rejection, rules).payload());
  }

  public void retire(byte[] key, Position source) {
    Payload tombstone = new Payload(null, RejectionRecord.sourceHeaders(source));
    write(OutputTopic.SETS, key, tombstone);
    write(OutputTopic.CERTIFICATIONS, key, tombstone);
  }

  public void write(OutputTopic topic, byte[] key, Payload payload) {
    written.put(
        topic,
        log.append(topic.in(LIVE), clock.toEpochMilli(), key, payload.value(), payload.headers()));
  }

  /** Results, rejections and retirements of three networks, with markers between them. */
  public void mixedHistory() {
    for (int step = 0; step < 6; step++) {
      for (String id : List.of("north", "south", "east")) {
        log.appendGap(LIVE.snapshots(), move(id).position().partition());
      }
      if (step == 2) {
        send("north", path("abc", Instant.parse("2001-01-01T00:00:00Z")));
        send("south", path("abc", Instant.parse("2999-01-01T00:00:00Z")));
        send("east", "{\"links\": [");
        send(null, path("abc", null));
        send("east", null);
      }
    }
  }

  /** The trials of these values of {@code --compare}, under the present rules. */
  public List<Trial> trials(String... compared) {
    return Trials.of(rules.settings(), List.of(compared), List.of(), false, leftOut -> {});
  }

  public Summary replay(List<Trial> trials) {
    return replay(new Summary(trials, null));
  }

  public Summary replay(Summary summary) {
    replayed.clear();
    outcomes.clear();
    Output output =
        (input, decision) -> {
          replayed.add(input.position());
          outcomes.add(Outcome.of(decision));
        };
    withJob(
        job ->
            new Replay(job, rules, NodeChanges.NONE, workers, 1, stop::get, summary)
                .run(() -> output));
    return summary;
  }

  /** With one space between the table's cells. */
  public static String text(Summary summary) {
    StringWriter text = new StringWriter();
    SummaryText.write(summary, true, new PrintWriter(text));
    return text.toString().replaceAll(" +", " ");
  }

  public void withJob(Consumer<Job> work) {
    RegistryWait wait = new RegistryWait();
    Range range =
        new Range(from, to, timeOf, fromOffsets, toOffsets, partitions, networks, warmUp, order);
    try (Progress progress = new Progress(new PrintWriter(err), wait)) {
      work.accept(new Job(log, LIVE, "backbone", range, serdes, wait, progress, workDir));
    }
  }
}
