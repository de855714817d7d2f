package io.backbone.internal.delivery;

import io.backbone.internal.endpoint.Backoff;
import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.kafka.ClientSettings;
import io.backbone.internal.kafka.KafkaAdvice;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.message.Failures;
import io.backbone.internal.record.OutputDecoder;
import io.backbone.internal.record.OutputEvent;
import io.backbone.internal.registry.BadRecordException;
import io.backbone.internal.thread.Daemons;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.GroupAuthorizationException;
import org.apache.kafka.common.errors.RebalanceInProgressException;
import org.apache.kafka.common.errors.SerializationException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The thread and the consumer of one target, which it shares with nothing that it could delay. */
final class Route {
  private static final Logger LOG = LoggerFactory.getLogger(Route.class);
  private static final int BATCH = 20;

  /** How long the group waits for a member that was killed. */
  private static final Duration SESSION = Duration.ofSeconds(10);

  private static final Duration GOODBYE = Duration.ofSeconds(2);

  private final Target target;
  private final String group;
  private final Duration timeout;
  private final EndpointHealth health;
  private final CountDownLatch stop = new CountDownLatch(1);

  Route(Target target, String group, Duration timeout, EndpointHealth health) {
    this.target = target;
    this.group = group;
    this.timeout = timeout;
    this.health = health;
  }

  EndpointHealth health() {
    return health;
  }

  Thread start(Targets.Results results) {
    LOG.info("Delivering to {}; the group {} keeps its place", health.status().name(), group);
    Thread thread = Daemons.thread("backbone-target", () -> run(results));
    thread.start();
    return thread;
  }

  void stop() {
    stop.countDown();
  }

  private boolean isStopping() {
    return stop.getCount() == 0;
  }

  private void run(Targets.Results results) {
    Backoff restarts = new Backoff();
    try (target;
        OutputDecoder decoder = new OutputDecoder(results.topics(), results.serdes())) {
      do {
        try {
          serve(results, decoder, restarts);
        } catch (RebalanceInProgressException anotherInstanceJoined) {
          restarts.reset();
        } catch (RuntimeException | OutOfMemoryError e) {
          if (!isStopping()) {
            health.failed(explain(e));
          }
        }
      } while (!stop.await(restarts.fail().toNanos(), TimeUnit.NANOSECONDS));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void serve(Targets.Results results, OutputDecoder decoder, Backoff restarts)
      throws InterruptedException {
    Consumer<byte[], byte[]> consumer = ClientSettings.open(settings(results));
    try {
      Courier courier =
          new Courier(
              consumer,
              record -> unpack(record, decoder, results.networks()),
              target,
              health,
              new Backoff(),
              this::isStopping);
      consumer.subscribe(List.of(results.topics().sets()), courier);
      long delivered = health.status().messages();
      while (!isStopping()) {
        courier.step();
        if (health.status().messages() > delivered) {
          restarts.reset();
        }
      }
    } finally {
      consumer.close(CloseOptions.timeout(GOODBYE));
    }
  }

  private Optional<Delivery> unpack(
      ConsumerRecord<byte[], byte[]> record, OutputDecoder decoder, List<String> networks) {
    String network = OutputDecoder.networkId(record);
    if (network == null || !(networks.isEmpty() || networks.contains(network))) {
      return Optional.empty();
    }
    try {
      return Optional.of(
          decoder.decode(record) instanceof OutputEvent.OfSet published
              ? Delivery.of(network, published.set())
              : Delivery.ofRetirement(network));
    } catch (BadRecordException e) {
      health.note("skipped " + Position.of(record) + ": " + e.getMessage());
      return Optional.empty();
    }
  }

  private Map<String, Object> settings(Targets.Results results) {
    Map<String, Object> settings = ClientSettings.consumer(results.consumerSettings());
    settings.put(ConsumerConfig.GROUP_ID_CONFIG, group);
    settings.put(ConsumerConfig.CLIENT_ID_CONFIG, group);
    settings.put(ConsumerConfig.MAX_POLL_RECORDS_CONFIG, BATCH);
    // A step may connect, deliver a batch and retry one, each as slowly as is allowed.
    long longestStep = timeout.multipliedBy(BATCH + 2).plusMinutes(5).toMillis();
    settings.put(
        ConsumerConfig.MAX_POLL_INTERVAL_MS_CONFIG, (int) Math.min(longestStep, Integer.MAX_VALUE));
    settings.putIfAbsent(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, (int) SESSION.toMillis());
    // A seek waits for the fetch that is under way.
    settings.putIfAbsent(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 100);
    return settings;
  }

  private String explain(Throwable failure) {
    if (Failures.rootCause(failure) instanceof GroupAuthorizationException) {
      return "the broker denies access; grant Read on the group " + group;
    }
    return Failures.describe(
        failure instanceof KafkaException kafka && !(failure instanceof SerializationException)
            ? KafkaAdvice.failure(kafka, "Read")
            : failure);
  }
}
