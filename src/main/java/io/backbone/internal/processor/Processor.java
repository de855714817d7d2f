package io.backbone.internal.processor;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backbone.internal.decision.Decider;
import io.backbone.internal.engine.Engine;
import io.backbone.internal.kafka.ClusterException;
import io.backbone.internal.kafka.StoppedException;
import io.backbone.internal.processor.health.ProcessorStatus;
import io.backbone.internal.processor.health.ProgressWatch;
import io.backbone.internal.processor.health.StartWatch;
import io.backbone.internal.processor.queue.HeapNeed;
import io.backbone.internal.record.RegistryWait;
import io.backbone.internal.record.SerdeResultEncoder;
import io.backbone.internal.registry.SerdeFactory;
import io.backbone.internal.thread.Daemons;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.streams.KafkaStreams;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One instance of the stream processor, from its topics to its shutdown. */
public final class Processor implements ProcessorStatus, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Processor.class);
  private static final Duration LOOK_INTERVAL = Duration.ofSeconds(2);

  private final AtomicBoolean closing = new AtomicBoolean();
  private final AtomicBoolean failed = new AtomicBoolean();
  private final RegistryWait registry = new RegistryWait();
  private final LossLog losses = new LossLog();
  private final Thread supervisor = Daemons.thread("backbone-supervisor", this::supervise);
  private final StartWatch start;
  private final StateFolder folder;
  private final StreamsRun.Parts parts;
  private volatile StreamsRun run;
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
      String clusterId =
          admin.describeCluster().clusterId().toCompletionStage().toCompletableFuture().join();
      folder = StateFolder.claim(config.stateDir(), String.valueOf(clusterId));
      return new Processor(config, settings, admin, folder, serdes, listener, solver);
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
      Admin admin,
      StateFolder folder,
      SerdeFactory serdes,
      ProcessorListener listener,
      Decider.Solver solver) {
    this.folder = folder;
    this.start = new StartWatch(settings.stallTimeout());
    this.parts =
        new StreamsRun.Parts(
            config,
            settings,
            admin,
            folder.path(),
            serdes,
            new SerdeResultEncoder(serdes, config.topics()),
            solver,
            new RejectionLog().andThen(listener),
            registry,
            losses,
            start,
            this::fail);
    try {
      this.run = new StreamsRun(parts);
    } catch (RuntimeException e) {
      start.close();
      throw e;
    }
    new HeapNeed(config.policy().limits(), Runtime.getRuntime().maxMemory())
        .shortfall()
        .ifPresent(LOG::info);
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
    Optional<Health> starting = start.health();
    Optional<String> outage = registry.outage();
    if (outage.isPresent()) {
      return new Health(
          starting.map(Health::live).orElse(true),
          false,
          "waiting for the schema registry: " + outage.get());
    }
    if (starting.isPresent()) {
      return starting.get();
    }
    ProgressWatch.Finding finding = run.finding();
    if (!finding.brokerAnswers()) {
      return new Health(true, false, "waiting for the broker");
    }
    if (finding.stalled()) {
      return new Health(false, false, "stalled: records wait and none is being committed");
    }
    return switch (run.streams().state()) {
      case RUNNING -> new Health(true, true, "running");
      case CREATED -> new Health(true, false, "starting");
      case REBALANCING -> new Health(true, false, "joining the group or restoring state");
      // A failure was answered above, so Kafka Streams has made way for new partitions.
      case PENDING_SHUTDOWN, NOT_RUNNING, PENDING_ERROR, ERROR ->
          new Health(true, false, "restarting");
    };
  }

  @Override
  public long lag() {
    return run.finding().lag();
  }

  @Override
  public long lostRecords() {
    return losses.total();
  }

  @Override
  public KafkaStreams streams() {
    return run.streams();
  }

  @Override
  public TopicPartition home(String networkId) {
    Homes homes = run.homes();
    return new TopicPartition(homes.input(), homes.of(networkId.getBytes(UTF_8)));
  }

  /**
   * Commits what is finished and leaves the group. The other solves are given up, to be done again.
   */
  @Override
  public void close() {
    synchronized (this) {
      if (closing.getAndSet(true)) {
        return;
      }
    }
    registry.stop();
    supervisor.interrupt();
    run.stop();
    start.close();
    parts.admin().close(Duration.ZERO);
    folder.close();
  }

  private void supervise() {
    try {
      start.waitFor("the schema registry");
      // Later outages then matter only to a record of a schema that was never seen.
      registry.until(parts.encoder()::resolveSchemas);
      while (serve()) {
        LOG.info("{} has gained partitions; the state is laid out anew", run.homes().input());
        start.waitFor("the work in hand to end, since the input has gained partitions");
        run.stop();
        run.awaitEnd();
        renew();
      }
    } catch (InterruptedException closed) {
      Thread.currentThread().interrupt();
    } catch (RuntimeException e) {
      fail(e);
    }
  }

  /** Returns true when the input has gained partitions, and false at the end. */
  private boolean serve() throws InterruptedException {
    start.progress();
    start.waitFor("the offsets of the group " + parts.config().applicationId());
    new StateMover(parts.config(), parts.settings(), parts.admin(), start, run.homes().partitions())
        .run();
    start.progress();
    run.start();
    while (!closing.get() && !failed.get()) {
      Thread.sleep(LOOK_INTERVAL.toMillis());
      try {
        if (run.isOutgrown()) {
          return true;
        }
      } catch (OutOfMemoryError anotherThreadsDoing) {
        LOG.debug("No heap for a look at the progress");
      }
    }
    return false;
  }

  private void renew() {
    StreamsRun next = new StreamsRun(parts);
    synchronized (this) {
      if (!closing.get()) {
        run = next;
        return;
      }
    }
    next.stop();
    throw new StoppedException();
  }

  private void fail(RuntimeException cause) {
    if (!closing.get() && !failed.getAndSet(true)) {
      onFailure.accept(cause);
    }
  }
}
