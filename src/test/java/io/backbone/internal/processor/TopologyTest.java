package io.backbone.internal.processor;

import static io.backbone.internal.fixture.Wire.header;
import static io.backbone.internal.fixture.Wire.utf8;
import static io.backbone.internal.record.SnapshotDecoderTest.links;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.backbone.avro.Certification;
import io.backbone.avro.DominatingSet;
import io.backbone.avro.GraphSnapshot;
import io.backbone.avro.SnapshotOptions;
import io.backbone.internal.check.Checker;
import io.backbone.internal.decision.Decider;
import io.backbone.internal.decision.NetworkState;
import io.backbone.internal.decision.OutputPartitions;
import io.backbone.internal.decision.Solved;
import io.backbone.internal.engine.CheckedResult;
import io.backbone.internal.engine.Engine;
import io.backbone.internal.engine.Memory;
import io.backbone.internal.fixture.MovingMesh;
import io.backbone.internal.fixture.WithRegistry;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.kafka.StoppedException;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.problem.EffortLevel;
import io.backbone.internal.problem.Option;
import io.backbone.internal.problem.PipelineKind;
import io.backbone.internal.problem.Settings;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.problem.StreamPolicy;
import io.backbone.internal.processor.queue.Desks;
import io.backbone.internal.record.AvroMapping;
import io.backbone.internal.record.LostInput;
import io.backbone.internal.record.RegistryWait;
import io.backbone.internal.record.SerdeResultEncoder;
import io.backbone.internal.record.SnapshotDecoder;
import io.backbone.internal.result.SolveResult;
import io.backbone.internal.solver.Control;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Properties;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.streams.TopologyTestDriver;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.test.TestRecord;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class TopologyTest extends WithRegistry {
  private static final Topics TOPICS = Topics.DEFAULT;
  private static final Instant NOW = Instant.parse("2026-06-01T00:00:00Z");

  @TempDir Path folder;
  private final List<Object> heard = new ArrayList<>();
  private final AtomicBoolean stop = new AtomicBoolean();
  private TopologyTestDriver driver;

  @AfterEach
  void closeDriver() {
    driver.close();
  }

  @Test
  void lostInputIsRejectedAsExpiredButNoProducerCanClaimIt() {
    start(StreamPolicy.DEFAULT, Engine::solve);
    LostInput lost = new LostInput(4, 9);

    send(null, null, new RecordHeaders().add(lost), NOW);
    Headers reported = only(TOPICS.rejections()).headers();
    send(null, null, new RecordHeaders().add(lost.key(), lost.value()), NOW);
    Headers forged = only(TOPICS.rejections()).headers();

    assertThat(header(reported, "backbone.reason")).isEqualTo("expired");
    assertThat(header(reported, lost.key())).isEqualTo("4");
    assertThat(header(forged, "backbone.reason")).isEqualTo("no-key");
    assertThat(forged.lastHeader(lost.key())).isNull();
  }

  @Test
  void publishesWhatTheEngineFindsForEachNetworkAlone() {
    start(StreamPolicy.DEFAULT, Engine::solve);
    List<MovingMesh> meshes = List.of(new MovingMesh("a", 40, 1), new MovingMesh("b", 30, 2));
    Memory[] memories = new Memory[2];
    for (int offset = 0; offset < 12; offset++) {
      MovingMesh mesh = meshes.get(offset % 2);
      GraphSnapshot sent = mesh.next();
      send(mesh.id(), avro(sent));
      Snapshot snapshot = AvroMapping.toSnapshot(sent, mesh.id(), Limits.STREAM);
      CheckedResult expected =
          Engine.solve(snapshot, memories[offset % 2], Settings.DEFAULT, Control.repeatable(1));
      memories[offset % 2] = expected.memory();

      DominatingSet set = onlySet();
      Certification certification = onlyCertification();
      SolveResult published = AvroMapping.toResult(set, certification);
      assertThat(published).isEqualTo(expected.result());
      assertThat(Checker.faults(snapshot.network(), published)).isEmpty();
      assertThat(set.getSource()).isEqualTo(certification.getSource());
      assertThat(AvroMapping.position(set.getSource()))
          .isEqualTo(new Position(TOPICS.snapshots(), 0, offset));
    }
    assertThat(heard).hasSize(12).allMatch(event -> !((Solved) event).stageNanos().isEmpty());
  }

  @Test
  void outputsAndStateTakeThePresentTimeAndNoneOfTheProducersHeaders() {
    start(StreamPolicy.DEFAULT, Engine::solve);
    Headers headers = new RecordHeaders().add("trace", utf8("1"));
    send(utf8("net"), avro(star("a", 0)), headers, MovingMesh.START);
    for (String topic :
        List.of(TOPICS.sets(), TOPICS.certifications(), "test-networks-changelog")) {
      TestRecord<byte[], byte[]> record = only(topic);
      assertThat(record.key()).isEqualTo(utf8("net"));
      assertThat(record.getRecordTime()).isEqualTo(NOW);
      assertThat(record.headers()).isEmpty();
    }
  }

  @Test
  void aNullValueRetiresTheNetwork() {
    start(StreamPolicy.DEFAULT, Engine::solve);
    send("net", avro(star("a", 5)));
    assertThat(onlySet().getAdded()).containsExactly("a");
    onlyCertification();
    send("net", null);
    for (String topic : List.of(TOPICS.sets(), TOPICS.certifications())) {
      TestRecord<byte[], byte[]> tombstone = only(topic);
      assertThat(tombstone.value()).isNull();
      assertThat(header(tombstone.headers(), "backbone.offset")).isEqualTo("1");
    }
    assertThat(NetworkState.fromBytes(store().get(utf8("net"))).memory()).isEmpty();
    assertThat(heard).contains("retired net");
    send("net", avro(star("a", 0)));
    assertThat(onlySet().getAdded()).containsExactly("a");
  }

  @Test
  void aRejectionKeepsTheBytesAndLeavesTheStateAlone() {
    start(StreamPolicy.DEFAULT, Engine::solve);
    send("net", avro(star("a", 0)));
    onlySet();
    byte[] state = store().get(utf8("net"));
    Headers headers =
        new RecordHeaders().add("trace", utf8("1")).add("backbone.cut-from", utf8("forged"));
    send(utf8("net"), utf8("{broken"), headers, NOW.minusSeconds(1));

    TestRecord<byte[], byte[]> rejected = only(TOPICS.rejections());
    assertThat(rejected.key()).isEqualTo(utf8("net"));
    assertThat(rejected.value()).isEqualTo(utf8("{broken"));
    assertThat(rejected.headers())
        .map(h -> h.key() + "=" + header(rejected.headers(), h.key()))
        .filteredOn(text -> !text.startsWith("backbone.message=line 1"))
        .containsExactly(
            "trace=1",
            "backbone.topic=network-snapshots",
            "backbone.partition=0",
            "backbone.offset=1",
            "backbone.timestamp=" + NOW.minusSeconds(1).toEpochMilli(),
            "backbone.reason=malformed-json");
    assertThat(store().get(utf8("net"))).isEqualTo(state);
    send(null, null, new RecordHeaders(), NOW);
    assertThat(onlyReason()).isEqualTo("no-key");
    send("net", avro(star("b", 1)));
    assertThat(onlySet().getRemoved()).containsExactly("a");
  }

  @Test
  void neitherAnOldNorAFarFutureSnapshotMovesTheBackbone() {
    start(StreamPolicy.DEFAULT, Engine::solve);
    send("net", avro(star("a", 10)));
    onlySet();
    send("net", avro(star("old", 9)));
    assertThat(onlyReason()).isEqualTo("stale");
    send("net", avro(star("far", 50_000_000)));
    assertThat(onlyReason()).isEqualTo("future");
    send("net", avro(star("b", 10)));
    assertThat(onlySet().getRemoved()).containsExactly("a");
  }

  @Test
  void changesAfterAWithheldSetAreRelativeToTheLastPublishedOne() {
    Settings consistent =
        Settings.DEFAULT
            .with(Option.PIPELINE, PipelineKind.PAPER)
            .with(Option.CONSISTENCY, true)
            .with(Option.MAX_LINK_LOSS, 1.0)
            .with(Option.EFFORT, EffortLevel.FAST);
    start(new StreamPolicy(consistent, Limits.STREAM, Duration.ZERO, 1 << 20), Engine::solve);
    send("net", avro(star("a", 0)));
    onlySet();
    assertThat(onlyCertification().getWithheld()).isFalse();

    send("net", avro(halfOfAllLinks(300)));
    Certification unproved = onlyCertification();
    assertThat(unproved.getTwoApproximation()).isFalse();
    assertThat(unproved.getWithheld()).isTrue();
    assertThat(drain(TOPICS.sets())).isEmpty();

    send("net", avro(star("b", 1)));
    DominatingSet next = onlySet();
    assertThat(List.of(next.getAdded(), next.getRemoved()))
        .containsExactly(List.of("b"), List.of("a"));
  }

  @Test
  void whatIsTooLargeToSendIsRejectedAndTheRejectionFitsToo() {
    int limit = StreamPolicy.SMALLEST_RECORD_LIMIT;
    start(StreamPolicy.DEFAULT.within(limit), Engine::solve);
    byte[] large = avro(new MovingMesh("net", 4000, 1).next());
    send(utf8("net"), large, new RecordHeaders().add("big", new byte[limit]), NOW);

    TestRecord<byte[], byte[]> rejected = only(TOPICS.rejections());
    assertThat(header(rejected.headers(), "backbone.reason")).isEqualTo("result-too-large");
    assertThat(header(rejected.headers(), "backbone.cut-from")).isEqualTo("" + (large.length + 3));
    assertThat(rejected.value()).isEqualTo(Arrays.copyOf(large, rejected.value().length));
    assertThat(rejected.value().length).isBetween(limit / 2, limit - 500);
    assertThat(drain(TOPICS.sets())).isEmpty();
    assertThat(drain(TOPICS.certifications())).isEmpty();
    assertThat(store().get(utf8("net"))).isNull();

    send(new byte[2 * limit], large, new RecordHeaders(), NOW);
    assertThat(only(TOPICS.rejections()).key().length).isLessThan(limit - 500);
  }

  @Test
  void aProofThatDoesNotFitIsLeftOutAndCostsNoResult() {
    Settings connected = Settings.DEFAULT.with(Option.CONNECTED, true);
    GraphSnapshot mesh = new MovingMesh("net", 700, 1).next();
    SolveResult whole =
        Engine.solve(
                AvroMapping.toSnapshot(mesh, "net", Limits.STREAM),
                null,
                connected,
                Control.repeatable(1))
            .result();
    int size =
        (int)
            new SerdeResultEncoder(serdes, TOPICS)
                .encode(AvroMapping.toCertification(whole, new Position(TOPICS.snapshots(), 0, 0)))
                .size();
    assertThat(whole.certification().proof()).isNotNull();
    start(new StreamPolicy(connected, Limits.STREAM, Duration.ZERO, size), Engine::solve);

    send("net", avro(mesh));

    SolveResult published = AvroMapping.toResult(onlySet(), onlyCertification());
    assertThat(published.dominatingSet()).isEqualTo(whole.dominatingSet());
    assertThat(published.certification().proof()).isNull();
    assertThat(
            Checker.faults(AvroMapping.toSnapshot(mesh, "net", Limits.STREAM).network(), published))
        .isEmpty();
  }

  @Test
  void aSnapshotThatLostItsLinksWaitsForTheNextToConfirmIt() {
    start(StreamPolicy.DEFAULT, Engine::solve);
    send("net", avro(links("a", "x", "a", "y")));
    onlySet();
    send("net", avro(links("b", "x", "b", "y")));
    assertThat(onlyReason()).isEqualTo("suspect");
    send("net", avro(links("b", "x", "b", "y")));
    assertThat(onlySet().getRemoved()).containsExactly("a");
  }

  @Test
  void aFailureOfTheSolverCostsOneRecord() {
    start(
        StreamPolicy.DEFAULT,
        (snapshot, memory, settings, control) ->
            switch (snapshot.networkId()) {
              case "unproved" -> throw new IllegalStateException("failed its check");
              case "deep" -> throw new StackOverflowError();
              case "huge" -> throw new OutOfMemoryError();
              default -> Engine.solve(snapshot, memory, settings, control);
            });
    List<String> reasons = new ArrayList<>();
    for (String network : List.of("unproved", "deep", "huge")) {
      send(network, avro(star("a", 0)));
      reasons.add(onlyReason());
    }
    assertThat(reasons).containsExactly("solver-failed", "solver-failed", "out-of-memory");
    send("net", avro(star("a", 0)));
    assertThat(onlySet().getNetworkId()).isEqualTo("net");
  }

  @Test
  void stateOfALaterReleaseIsKeptUntilTheNetworkIsRetired() {
    start(StreamPolicy.DEFAULT, Engine::solve);
    store().put(utf8("net"), new byte[] {99, 0, 0});
    send("net", avro(star("a", 0)));
    assertThat(onlyReason()).isEqualTo("unreadable-state");
    assertThat(store().get(utf8("net"))).containsExactly(99, 0, 0);
    send("net", null);
    only(TOPICS.sets());
    send("net", avro(star("a", 0)));
    assertThat(onlySet().getDominatingSet()).containsExactly("a");
  }

  @Test
  void aSolveCutShortByAStopIsNeitherPublishedNorRejected() {
    start(StreamPolicy.DEFAULT, Engine::solve);
    stop.set(true);
    assertThatThrownBy(() -> send("net", avro(star("a", 0))))
        .hasRootCauseInstanceOf(StoppedException.class);
    assertThat(driver.producedTopicNames()).isEmpty();
  }

  private void start(StreamPolicy policy, Decider.Solver solver) {
    SnapshotDecoder decoder = new SnapshotDecoder(serdes, policy.limits());
    Decider decider =
        new Decider(
            policy,
            decoder,
            new SerdeResultEncoder(serdes, TOPICS),
            1,
            stop::get,
            solver,
            OutputPartitions.UNKNOWN);
    Homes homes = new Homes(TOPICS.snapshots(), "detour", 1, 1 << 20, true);
    ProcessorListener listener =
        new ProcessorListener() {
          @Override
          public void onResult(Solved solved) {
            heard.add(solved);
          }

          @Override
          public void onRetirement(String networkId, Position source) {
            heard.add("retired " + networkId);
            throw new IllegalStateException("a listener's fault must change nothing");
          }
        };
    Properties settings = new Properties();
    settings.put("application.id", "test");
    settings.put("state.dir", folder.toString());
    settings.put("processing.guarantee", "exactly_once_v2");
    driver =
        new TopologyTestDriver(
            BackboneTopology.build(
                TOPICS,
                "detour",
                true,
                () ->
                    new SnapshotProcessor(
                        homes, decider, new RegistryWait(), new Desks(), listener)),
            settings,
            NOW);
  }

  private void send(String key, byte[] value) {
    send(utf8(key), value, new RecordHeaders(), NOW);
  }

  private void send(byte[] key, byte[] value, Headers headers, Instant time) {
    driver
        .createInputTopic(TOPICS.snapshots(), new ByteArraySerializer(), new ByteArraySerializer())
        .pipeInput(new TestRecord<>(key, value, headers, time));
  }

  private List<TestRecord<byte[], byte[]>> drain(String topic) {
    Deserializer<byte[]> bytes = new ByteArrayDeserializer();
    return driver.createOutputTopic(topic, bytes, bytes).readRecordsToList();
  }

  private TestRecord<byte[], byte[]> only(String topic) {
    List<TestRecord<byte[], byte[]>> records = drain(topic);
    assertThat(records).as(topic).hasSize(1);
    return records.get(0);
  }

  private DominatingSet onlySet() {
    return read(DominatingSet.class, only(TOPICS.sets()).value());
  }

  private Certification onlyCertification() {
    return read(Certification.class, only(TOPICS.certifications()).value());
  }

  private String onlyReason() {
    assertThat(drain(TOPICS.sets())).isEmpty();
    return header(only(TOPICS.rejections()).headers(), "backbone.reason");
  }

  private KeyValueStore<byte[], byte[]> store() {
    return driver.getKeyValueStore(BackboneTopology.STORE);
  }

  /** A network whose only smallest set is the hub, and which may follow any other. */
  static GraphSnapshot star(String hub, long minute) {
    GraphSnapshot star = links(hub, "x", hub, "y", hub, "z");
    star.setOptions(SnapshotOptions.newBuilder().setMaxLinkLoss(1.0).build());
    star.setTimestamp(MovingMesh.START.plusSeconds(60 * minute));
    return star;
  }

  /** Prices prove about 2 here, and a set needs several times that. */
  private static GraphSnapshot halfOfAllLinks(int nodes) {
    SplittableRandom random = new SplittableRandom(1);
    List<String> ends = new ArrayList<>();
    for (int v = 0; v < nodes; v++) {
      for (int u = 0; u < v; u++) {
        if (random.nextBoolean()) {
          ends.addAll(List.of("n" + u, "n" + v));
        }
      }
    }
    return links(ends.toArray(String[]::new));
  }
}
