package io.backbone.internal.source;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import io.backbone.internal.cli.option.InputOptions;
import io.backbone.internal.endpoint.Access;
import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.fixture.RunProcess;
import io.backbone.internal.graph.Limits;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.graph.NodeRole;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.message.CommandFailure;
import io.backbone.internal.problem.Overrides;
import io.backbone.internal.problem.Snapshot;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.io.TempDir;
import picocli.CommandLine;

/** Stands in for the cluster, and notes each snapshot as its network, size and excluded nodes. */
abstract class WithSources implements Outlet {
  static final int MAX_BYTES = 10_000;

  @TempDir Path folder;
  final List<String> published = new CopyOnWriteArrayList<>();
  final Set<Long> heldBack = ConcurrentHashMap.newKeySet();
  volatile boolean clusterIsDown;
  String flags = "";
  Map<String, String> access = Map.of();
  Duration timeout = RunProcess.PATIENCE;
  Duration every = Duration.ofMillis(20);
  SourceSettings.Question question;
  private long offset;

  @Override
  public synchronized Position send(Snapshot snapshot, EndpointHealth source) {
    if (clusterIsDown) {
      throw new CommandFailure("no broker");
    }
    NetworkGraph network = snapshot.network();
    published.add(
        snapshot.networkId()
            + " "
            + network.nodeCount()
            + IntStream.range(0, network.nodeCount())
                .filter(v -> network.role(v) == NodeRole.EXCLUDED)
                .mapToObj(v -> " without " + network.id(v))
                .collect(Collectors.joining()));
    return new Position("input", 0, offset++);
  }

  @Override
  public boolean isHeldBack(String networkId, Position sent) {
    return heldBack.contains(sent.offset());
  }

  SourceSettings settings() {
    InputOptions input =
        CommandLine.populateCommand(
            new InputOptions(), flags.isEmpty() ? new String[0] : flags.split(" "));
    return new SourceSettings(
        new LiveOptions(() -> input.options().bounded(Limits.STREAM), input.nodesFile()),
        Overrides.NONE,
        new Access("--fetch", access, timeout),
        every,
        question,
        MAX_BYTES,
        List.of());
  }

  Sources start(String... given) {
    SourceSettings settings = settings();
    Sources sources =
        new Sources(
            Stream.of(given).map(text -> new Sources.Given(text, settings)).toList(),
            Duration.ofMillis(40));
    sources.start(this, folder.resolve("state"));
    return sources;
  }

  void awaitPublished(String... snapshots) {
    eventually(() -> assertThat(published).hasSizeGreaterThanOrEqualTo(snapshots.length));
    assertThat(published).containsExactly(snapshots);
  }

  static void awaitProblem(EndpointHealth source, String words) {
    eventually(() -> assertThat(source.status().problem()).contains(words));
  }

  static void eventually(ThrowingRunnable assertion) {
    await()
        .pollInterval(Duration.ofMillis(10))
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(assertion);
  }

  /** A path of so many nodes, as a line of JSON. */
  static String path(int nodes) {
    return IntStream.range(1, nodes)
        .mapToObj(node -> "{\"source\": \"n%d\", \"target\": \"n%d\"}".formatted(node - 1, node))
        .collect(Collectors.joining(",", "{\"links\": [", "]}\n"));
  }
}
