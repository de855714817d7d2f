package io.backbone.internal.delivery;

import dev.failsafe.Failsafe;
import dev.failsafe.FailsafeException;
import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.endpoint.Pauses;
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
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Executor;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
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

/**
 * The threads and the consumers of one target, which it shares with nothing that it could delay.
 */
final class Route {
  private static final Logger LOG = LoggerFactory.getLogger(Route.class);
  private static final long SHELF_BYTES = 16 << 20;
  private static final Duration IDLE = Duration.ofMillis(200);

  /** How long the group waits for a member that was killed, or overlooks an added partition. */
  private static final Duration SESSION = Duration.ofSeconds(10);

  private static final Duration GOODBYE = Duration.ofSeconds(2);

  private final Target target;
  private final String group;
  private final Duration timeout;
  private final EndpointHealth health;
  private volatile boolean stopping;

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
    stopping = true;
  }

  private void run(Targets.Results results) {
    ExecutorService threads = Executors.newCachedThreadPool(Daemons.named("backbone-delivery"));
    try (target;
        OutputDecoder decoder = new OutputDecoder(results.topics(), results.serdes())) {
      while (!stopping) {
        Failsafe.with(Pauses.betweenTries().build()).run(() -> serve(results, decoder, threads));
      }
    } catch (FailsafeException interrupted) {
      // Only the closing interrupts.
    } finally {
      threads.shutdownNow();
    }
  }

  /** Throws if it fails before it has delivered anything, so that the next pause is longer. */
  private void serve(Targets.Results results, OutputDecoder decoder, Executor threads)
      throws InterruptedException {
    long delivered = health.status().messages();
    try {
      if (!stopping) {
        carry(results, decoder, threads);
      }
    } catch (RebalanceInProgressException anotherInstanceJoined) {
      // The next courier joins with it.
    } catch (RuntimeException | OutOfMemoryError e) {
      if (!stopping) {
        health.failed(explain(e));
        if (health.status().messages() == delivered) {
          throw e;
        }
      }
    }
  }

  private void carry(Targets.Results results, OutputDecoder decoder, Executor threads)
      throws InterruptedException {
    List<String> networks = results.networks();
    Consumer<byte[], byte[]> consumer = ClientSettings.open(memberSettings(results));
    try (Consumer<byte[], byte[]> again = ClientSettings.open(settings(results, "-again"))) {
      Courier courier =
          new Courier(
              new Courier.Reading(
                  consumer,
                  new Rereader(again),
                  network -> networks.isEmpty() || networks.contains(network),
                  new Shelf(SHELF_BYTES)),
              target,
              new Dispatcher(
                  new Attempts(target, (attempt, work) -> threads.execute(work)),
                  record -> unpack(record, decoder),
                  health,
                  System::nanoTime),
              health,
              System::nanoTime);
      try {
        consumer.subscribe(List.of(results.topics().sets()), courier);
        while (!stopping) {
          courier.step(IDLE);
        }
        courier.finish();
      } finally {
        courier.abandon();
      }
    } finally {
      consumer.close(CloseOptions.timeout(GOODBYE));
    }
  }

  private Optional<Delivery> unpack(ConsumerRecord<byte[], byte[]> record, OutputDecoder decoder) {
    String network = Objects.requireNonNull(OutputDecoder.networkId(record));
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

  private Map<String, Object> settings(Targets.Results results, String suffix) {
    Map<String, Object> settings = ClientSettings.consumer(results.consumerSettings());
    settings.put(ConsumerConfig.CLIENT_ID_CONFIG, group + suffix);
    // A seek waits for the fetch that is under way.
    settings.putIfAbsent(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 100);
    return settings;
  }

  private Map<String, Object> memberSettings(Targets.Results results) {
    Map<String, Object> settings = settings(results, "");
    settings.put(ConsumerConfig.GROUP_ID_CONFIG, group);
    // A step may connect in each version of MQTT and subscribe, as slowly as is allowed.
    long longestStep = timeout.multipliedBy(4).plusMinutes(5).toMillis();
    settings.put(
        ConsumerConfig.MAX_POLL_INTERVAL_MS_CONFIG, (int) Math.min(longestStep, Integer.MAX_VALUE));
    settings.putIfAbsent(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, (int) SESSION.toMillis());
    settings.putIfAbsent(ConsumerConfig.METADATA_MAX_AGE_CONFIG, (int) SESSION.toMillis());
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
