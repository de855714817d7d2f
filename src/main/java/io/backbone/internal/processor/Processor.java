package io.backbone.internal.processor;

import static java.util.Objects.requireNonNullElse;

import io.backbone.internal.decision.Decider;
import io.backbone.internal.engine.Engine;
import io.backbone.internal.kafka.ChangelogSettings;
import io.backbone.internal.kafka.ClusterException;
import io.backbone.internal.kafka.TopicSetup;
import io.backbone.internal.problem.StreamPolicy;
import io.backbone.internal.processor.health.LagProbe;
import io.backbone.internal.processor.health.ProcessorStatus;
import io.backbone.internal.processor.health.ProgressWatch;
import io.backbone.internal.record.RegistryWait;
import io.backbone.internal.record.SerdeResultEncoder;
import io.backbone.internal.record.SnapshotDecoder;
import io.backbone.internal.registry.SerdeFactory;
import io.backbone.internal.thread.Daemons;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One instance of the stream processor, from its topics to its shutdown. */
public final class Processor implements ProcessorStatus, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Processor.class);
  private static final Duration LOOK_INTERVAL = Duration.ofSeconds(2);

  /** How long a shutdown lets the work in hand finish, and then how long it waits for the rest. */
  private static final Duration GRACE = Duration.ofSeconds(5);

  private final AtomicBoolean hasRun = new AtomicBoolean();
  private final AtomicBoolean closing = new AtomicBoolean();
  private final AtomicBoolean abandoned = new AtomicBoolean();
  private final AtomicBoolean failed = new AtomicBoolean();
  private final CompletableFuture<Boolean> ended = new CompletableFuture<>();
  private final RegistryWait registry = new RegistryWait();
  private final LossLog losses = new LossLog();
  private final Thread supervisor = Daemons.thread("backbone-supervisor", this::supervise);
  private final String input;
  private final int partitions;
  private final Recovery recovery;
  private final Admin admin;
  private final StateFolder folder;
  private final SerdeResultEncoder encoder;
  private final KafkaStreams streams;
  private final ProgressWatch watch;
  private volatile Consumer<RuntimeException> onFailure = cause -> {};

  /**
   * Readies the topics and builds the processor, which is then to be started.
   *
   * @throws ClusterException if a topic or a right is missing
   */
  public static Processor create(
      ProcessorConfig config, SerdeFactory serdes, ProcessorListener listener) {
    return create(config, serdes, listener, Engine::solve);
  }

  static Processor create(
      ProcessorConfig config,
      SerdeFactory serdes,
      ProcessorListener listener,
      Decider.Solver solver) {
    RefusedSettings.check(config.kafka());
    StreamsSettings settings = new StreamsSettings(config);
    Admin admin = Admin.create(settings.forAdmin());
    StateFolder folder = null;
    try {
      TopicSetup.Prepared topics =
          new TopicSetup(admin, config.layout(), config.policy())
              .prepare(config.topics(), config.changelog(), ChangelogSettings.in(config.kafka()));
      String clusterId =
          admin.describeCluster().clusterId().toCompletionStage().toCompletableFuture().join();
      folder = StateFolder.claim(config.stateDir(), String.valueOf(clusterId));
      return new Processor(config, settings, topics, admin, folder, serdes, listener, solver);
    } catch (RuntimeException e) {
      admin.close(Duration.ZERO);
      if (folder != null) {
        folder.close();
      }
      throw e;
    }
  }

  private Processor(
      ProcessorConfig config,
      StreamsSettings settings,
      TopicSetup.Prepared topics,
      Admin admin,
      StateFolder folder,
      SerdeFactory serdes,
      ProcessorListener listener,
      Decider.Solver solver) {
    StreamPolicy policy = topics.policy().within(settings.producerLimit());
    HeapNeed.shortfall(policy.limits(), config.streamThreads(), Runtime.getRuntime().maxMemory())
        .ifPresent(LOG::info);
    this.input = config.topics().snapshots();
    this.partitions = topics.partitions();
    this.admin = admin;
    this.folder = folder;
    this.recovery = new Recovery(config);
    this.encoder = new SerdeResultEncoder(serdes, config.topics());
    SnapshotDecoder decoder = new SnapshotDecoder(serdes, policy.limits());
    Decider decider =
        new Decider(policy, decoder, encoder, config.solverThreads(), abandoned::get, solver);
    Pacing pacing = settings.pacing();
    LOG.debug("{}", pacing);
    DecodeAhead ahead = DecodeAhead.beside(config.streamThreads(), decoder);
    SlowDecisions slow = new SlowDecisions(pacing);
    ProcessorListener listeners = new RejectionLog().andThen(listener);
    this.streams =
        new KafkaStreams(
            BackboneTopology.build(
                config.topics(),
                () -> new SnapshotProcessor(decider, registry, ahead, slow, listeners)),
            settings.toProperties(folder.path(), topics.tombstoneLife()),
            new StreamsClients(pacing, ahead, losses));
    LagProbe probe = new LagProbe(admin, settings.forLagProbe(), config.applicationId(), input);
    Duration stallTimeout = requireNonNullElse(config.stallTimeout(), pacing.stallTimeout());
    this.watch = new ProgressWatch(streams, probe, registry, stallTimeout);
    streams.setGlobalStateRestoreListener(watch);
    streams.setUncaughtExceptionHandler(this::onThreadDeath);
    streams.setStateListener((state, previous) -> onState(state));
  }

  /**
   * Returns at once. Processing begins when the registry has answered.
   *
   * @param onFailure told once if the processor stops by itself, what an operator should hear
   */
  public void start(Consumer<RuntimeException> onFailure) {
    this.onFailure = onFailure;

    supervisor.start();
  }

  @Override
  public Health health() {
    if (failed.get()) {
      return new Health(false, false, "failed; see the log");
    }
    if (closing.get()) {
      return new Health(true, false, "stopping");
    }
    Optional<String> outage = registry.outage();
    if (outage.isPresent()) {
      return new Health(true, false, "waiting for the schema registry: " + outage.get());
    }
    ProgressWatch.Finding finding = watch.finding();
    if (!finding.brokerAnswers()) {
      return new Health(true, false, "waiting for the broker");
    }
    if (finding.stalled()) {
      return new Health(false, false, "stalled: records wait and none is being committed");
    }
    return switch (streams.state()) {
      case RUNNING -> new Health(true, true, "running");
      case CREATED -> new Health(true, false, "starting");
      case REBALANCING -> new Health(true, false, "joining the group or restoring state");
      case PENDING_SHUTDOWN, NOT_RUNNING, PENDING_ERROR, ERROR ->
          new Health(false, false, "stopped");
    };
  }

  @Override
  public long lag() {
    return watch.finding().lag();
  }

  @Override
  public long lostRecords() {
    return losses.total();
  }

  @Override
  public KafkaStreams streams() {
    return streams;
  }

  /** Commits what is finished and leaves the group. A long solve is given up, to be done again. */
  @Override
  public void close() {
    synchronized (this) {
      if (closing.getAndSet(true)) {
        return;
      }
    }
    registry.stop();
    supervisor.interrupt();
    CloseOptions leave =
        CloseOptions.groupMembershipOperation(CloseOptions.GroupMembershipOperation.LEAVE_GROUP);
    if (!streams.close(leave.withTimeout(GRACE))) {
      abandoned.set(true);
      if (!ended.completeOnTimeout(false, GRACE.toMillis(), TimeUnit.MILLISECONDS).join()) {
        LOG.warn("Stopping without the broker's word; what is uncommitted will be done again");
      }
    }
    admin.close(Duration.ZERO);
    folder.close();
  }

  private void supervise() {
    try {
      // Later outages then matter only to a record of a schema that was never seen.
      registry.until(encoder::resolveSchemas);
      synchronized (this) {
        if (closing.get()) {
          return;
        }
        streams.start();
      }
      while (!closing.get() && !failed.get()) {
        Thread.sleep(LOOK_INTERVAL.toMillis());
        watch.look();
        if (watch.finding().partitions() > partitions) {
          throw TopicSetup.partitionsChanged(input, watch.finding().partitions(), partitions);
        }
      }
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException e) {
      fail(e);
    }
  }

  private StreamThreadExceptionResponse onThreadDeath(Throwable cause) {
    if (closing.get()) {
      return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
    }
    RuntimeException fatal = recovery.judge(cause, System.nanoTime());
    if (fatal == null) {
      return StreamThreadExceptionResponse.REPLACE_THREAD;
    }
    fail(fatal);
    return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
  }

  private void onState(KafkaStreams.State state) {
    if (state == KafkaStreams.State.RUNNING && !hasRun.getAndSet(true)) {
      LOG.info("Ready");
    } else if (state.hasCompletedShutdown()) {
      fail(new ClusterException("Kafka Streams stopped; see the log", null));
      ended.complete(true);
    }
  }

  private void fail(RuntimeException cause) {
    if (!closing.get() && !failed.getAndSet(true)) {
      onFailure.accept(cause);
    }
  }
}
