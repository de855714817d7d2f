package io.backbone.internal.cli.command;

import io.backbone.internal.cli.console.StopSignal;
import io.backbone.internal.cli.option.ServiceOptions;
import io.backbone.internal.embedded.EmbeddedCluster;
import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.kafka.TopicSetup;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.monitor.Monitor;
import io.backbone.internal.processor.Processor;
import io.backbone.internal.processor.ProcessorConfig;
import io.backbone.internal.processor.ProcessorListener;
import io.backbone.internal.processor.StreamsSettings;
import io.backbone.internal.processor.health.ProcessorStatus.Health;
import io.backbone.internal.processor.health.StartWatch;
import io.backbone.internal.record.SnapshotDecoder;
import io.backbone.internal.registry.SerdeFactory;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicReference;
import org.apache.kafka.clients.admin.Admin;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The running whole: monitor, embedded cluster unless one is named, topics and processor. It ends
 * on Ctrl-C or SIGTERM, or when the processor fails.
 */
final class RunningService implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(RunningService.class);

  private final ServiceOptions options;
  private final StopSignal stop = StopSignal.listen();
  private final Deque<Runnable> closers = new ArrayDeque<>();
  private final AtomicReference<RuntimeException> failure = new AtomicReference<>();
  private @Nullable Monitor monitor;
  private @Nullable EmbeddedCluster embedded;

  private RunningService(ServiceOptions options) {
    this.options = options;
    closers.push(stop::close);
  }

  /** Returns when the topics exist. The listener hears of each record after the monitor. */
  static RunningService start(ServiceOptions options, ProcessorListener listener) {
    RunningService service = new RunningService(options);
    try {
      service.open(listener);
      return service;
    } catch (RuntimeException | Error e) {
      service.close();
      throw e;
    }
  }

  private void open(ProcessorListener listener) {
    // Refuse a senseless setting before seconds are spent on a broker.
    StartWatch start = new StartWatch(new StreamsSettings(config()).stallTimeout());
    closers.push(start::close);
    serdes();
    Monitor started = Monitor.start(options.monitor.config());
    closers.push(started::close);
    monitor = started;
    started.watchStart(() -> start.health().orElse(new Health(true, false, "starting")));
    if (options.cluster.isGiven()) {
      start.waitFor("the broker");
      options.cluster.requireBroker();
    } else {
      start.waitFor("the embedded broker to open " + options.embedded.dataDir());
      embedded = options.embedded.start();
      closers.push(embedded::close);
      options.cluster.use(embedded);
      LOG.info(
          "Embedded broker at {}, schema registry at {}, data in {}",
          embedded.bootstrapServers(),
          embedded.registryUrl(),
          options.embedded.dataDir());
    }
    start.progress();
    start.waitFor("the topics");
    ProcessorConfig config = config();
    if (embedded != null) {
      try (Admin admin = Admin.create(options.cluster.adminSettings())) {
        new TopicSetup(admin, config.layout(), config.policy()).applyRetention(config.topics());
      }
    }
    SerdeFactory serdes = serdes();
    Processor processor = Processor.create(config, serdes, started.andThen(listener));
    // The page reads from the broker, so it must stop before an embedded one does.
    closers.push(started::close);
    closers.push(processor::close);
    started.watch(processor);
    start.close();
    started.follow(
        config.topics(),
        options.cluster.consumerSettings(),
        serdes,
        new SnapshotDecoder(serdes, config.policy()),
        config.stateDir());
    processor.start(
        cause -> {
          failure.set(cause);
          stop.request();
        });
  }

  private ProcessorConfig config() {
    return options.processor.config(options.cluster.kafkaSettings(), options.embedded.dataDir());
  }

  /** The address of the page, with a slash at the end. */
  String url() {
    return Objects.requireNonNull(monitor).url();
  }

  /** Only for a service that was given no cluster. */
  EmbeddedCluster embedded() {
    return Objects.requireNonNull(embedded);
  }

  /** Shows these sources or targets in the metrics and on the page. */
  void watch(List<EndpointHealth> endpoints) {
    Objects.requireNonNull(monitor).watchEndpoints(endpoints);
  }

  Topics topics() {
    return options.processor.topics();
  }

  Map<String, Object> producerSettings() {
    return options.cluster.producerSettings();
  }

  SerdeFactory serdes() {
    return options.cluster.serdes();
  }

  /** Waits for the end, and throws the processor's failure if that was the cause. */
  void await() throws InterruptedException {
    stop.await();
    RuntimeException cause = failure.get();
    if (cause != null) {
      throw cause;
    }
  }

  /** Waits at most so long, and says whether the service has ended. */
  boolean await(Duration longest) throws InterruptedException {
    return stop.await(longest);
  }

  /** Stops the parts in the reverse order of their start, each whatever became of the last. */
  @Override
  public void close() {
    while (!closers.isEmpty()) {
      try {
        closers.pop().run();
      } catch (RuntimeException e) {
        LOG.warn("A part did not stop cleanly: {}", e.toString());
      }
    }
  }
}
