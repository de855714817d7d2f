package io.backbone.internal.processor;

import io.backbone.internal.decision.Decider;
import io.backbone.internal.decision.OutputPartitions;
import io.backbone.internal.kafka.ChangelogSettings;
import io.backbone.internal.kafka.ClusterException;
import io.backbone.internal.kafka.TopicSetup;
import io.backbone.internal.problem.StreamPolicy;
import io.backbone.internal.processor.health.LagProbe;
import io.backbone.internal.processor.health.ProgressWatch;
import io.backbone.internal.processor.health.StartWatch;
import io.backbone.internal.processor.queue.Agenda;
import io.backbone.internal.processor.queue.Deciders;
import io.backbone.internal.processor.queue.Desks;
import io.backbone.internal.processor.queue.HeapNeed;
import io.backbone.internal.record.RegistryWait;
import io.backbone.internal.record.SerdeResultEncoder;
import io.backbone.internal.record.SnapshotDecoder;
import io.backbone.internal.registry.SerdeFactory;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Kafka Streams for one number of partitions, from its start to its end. */
final class StreamsRun {
  private static final Logger LOG = LoggerFactory.getLogger(StreamsRun.class);

  /** How long a shutdown waits for the broker. */
  private static final Duration GRACE = Duration.ofSeconds(10);

  /** Of a record and its batch. */
  private static final int FRAMING_BYTES = 256;

  /** What lasts from one run of a processor to the next. */
  record Parts(
      ProcessorConfig config,
      StreamsSettings settings,
      Admin admin,
      Path stateDir,
      SerdeFactory serdes,
      SerdeResultEncoder encoder,
      Decider.Solver solver,
      ProcessorListener listener,
      RegistryWait registry,
      LossLog losses,
      StartWatch start,
      Consumer<RuntimeException> onFailure) {}

  private final Parts parts;
  private final Recovery recovery;
  private final Homes homes;
  private final Deciders deciders;
  private final KafkaStreams streams;
  private final ProgressWatch watch;
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
  private volatile boolean stopping;
  private volatile boolean outgrown;
  private volatile boolean hasRun;

  /** Readies the topics, and builds Kafka Streams for them as they are now. */
  StreamsRun(Parts parts) {
    ProcessorConfig config = parts.config();
    StreamsSettings settings = parts.settings();
    TopicSetup.Prepared topics =
        new TopicSetup(parts.admin(), config.layout(), config.policy())
            .prepare(
                config.topics(),
                config.changelog(),
                config.detour(),
                ChangelogSettings.in(config.kafka()));
    StreamPolicy policy = topics.policy().within(settings.producerLimit());
    int detourBytes =
        Math.min(
            topics.detourBytes(), Math.min(settings.largestRecord(), settings.producerLimit()));
    this.parts = parts;
    this.recovery = new Recovery(config);
    this.homes =
        new Homes(
            config.topics().snapshots(),
            config.detour(),
            topics.partitions(),
            detourBytes - FRAMING_BYTES,
            topics.brokerTime());
    SnapshotDecoder decoder = new SnapshotDecoder(parts.serdes(), policy);
    Decider decider =
        new Decider(
            policy,
            decoder,
            parts.encoder(),
            1,
            () -> stopping,
            parts.solver(),
            new OutputPartitions(topics.setPartitions(), topics.certificationPartitions()));
    long heap = Runtime.getRuntime().maxMemory();
    Desks desks = new Desks();
    this.deciders =
        new Deciders(
            decider,
            parts.registry(),
            new HeapNeed(policy.limits(), heap),
            config.streamThreads(),
            config.solverThreads());
    this.streams =
        new KafkaStreams(
            BackboneTopology.build(
                config.topics(),
                config.detour(),
                topics.brokerTime(),
                () ->
                    new SnapshotProcessor(
                        homes, decider, parts.registry(), desks, parts.listener())),
            settings.toProperties(parts.stateDir(), topics.tombstoneLife()),
            new StreamsClients(
                parts.admin(),
                view -> new Agenda(homes, desks, deciders, view, heap),
                homes,
                parts.losses()));
    LagProbe probe =
        new LagProbe(
            parts.admin(),
            settings.forReader(),
            config.applicationId(),
            homes.input(),
            homes.detour(),
            config.changelog());
    this.watch =
        new ProgressWatch(
            streams,
            probe,
            parts.registry(),
            parts.start(),
            deciders::hasOneOlderThan,
            settings.stallTimeout());
    streams.setGlobalStateRestoreListener(watch);
    streams.setUncaughtExceptionHandler(this::onThreadDeath);
    streams.setStateListener((state, previous) -> onState(state));
  }

  KafkaStreams streams() {
    return streams;
  }

  Homes homes() {
    return homes;
  }

  ProgressWatch.Finding finding() {
    return watch.finding();
  }

  /** Does nothing after a {@link #stop}. */
  synchronized void start() {
    if (!stopping) {
      parts.start().waitFor(ProgressWatch.JOINING);
      streams.start();
    }
  }

  /** Looks at the progress once, and says whether the input has gained partitions. */
  boolean isOutgrown() throws InterruptedException {
    watch.look();
    synchronized (ended) {
      if (!hasRun && !finding().awaited().isEmpty()) {
        parts.start().waitFor(finding().awaited());
      }
    }
    return outgrown || finding().partitions() > homes.partitions();
  }

  /**
   * Commits what is finished and leaves the group. The other solves are given up, to be done again.
   */
  void stop() {
    synchronized (this) {
      stopping = true;
    }
    CloseOptions leave =
        CloseOptions.groupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP);
    if (!streams.close(leave.withTimeout(GRACE))) {
      LOG.warn("Stopping without the broker's word; what is uncommitted will be done again");
    }
    deciders.close();
  }

  /** Waits until the state folder is free for the next run. */
  void awaitEnd() throws InterruptedException {
    try {
      ended.get();
    } catch (ExecutionException impossible) {
      throw new IllegalStateException(impossible);
    }
  }

  private StreamThreadExceptionResponse onThreadDeath(Throwable cause) {
    if (PartitionsAddedException.caused(cause)) {
      outgrown = true;
    }
    if (stopping || outgrown) {
      return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }
    RuntimeException fatal = recovery.judge(cause, System.nanoTime());
    if (fatal == null) {
      return StreamThreadExceptionResponse.REPLACE_THREAD;
    }
    parts.onFailure().accept(fatal);
    return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
  }

  private void onState(KafkaStreams.State state) {
    if (state == KafkaStreams.State.RUNNING && !hasRun) {
      synchronized (ended) {
        hasRun = true;
        parts.start().finish();
      }
      LOG.info("Ready");
    } else if (state.hasCompletedShutdown()) {
      if (!stopping && !outgrown) {
        parts.onFailure().accept(new ClusterException("Kafka Streams stopped; see the log", null));
      }
      ended.complete(true);
    }
  }
}
