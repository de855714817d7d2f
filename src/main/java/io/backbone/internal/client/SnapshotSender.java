package io.backbone.internal.client;

import static java.util.Objects.requireNonNull;

import dev.failsafe.Failsafe;
import dev.failsafe.RetryPolicy;
import io.backbone.avro.GraphSnapshot;
import io.backbone.internal.kafka.ClientSettings;
import io.backbone.internal.kafka.KafkaAdvice;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.message.CommandFailure;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.record.AvroMapping;
import io.backbone.internal.record.Payload;
import io.backbone.internal.registry.RegistryUnavailableException;
import io.backbone.internal.thread.Daemons;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.clients.producer.RecordMetadata;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serializer;
import org.jspecify.annotations.Nullable;

/**
 * Sends snapshots to the input topic in order, and counts what the broker acknowledges. A record is
 * stamped with the time of sending, not the snapshot's, so retention cannot take old history early.
 */
public final class SnapshotSender implements AutoCloseable {
  private static final RetryPolicy<byte[]> REGISTRY_RETRIES =
      RetryPolicy.<byte[]>builder()
          .handle(RegistryUnavailableException.class)
          .withMaxAttempts(4)
          .withBackoff(Duration.ofMillis(250), Duration.ofSeconds(1))
          .build();
  private static final Duration LAST_ACKNOWLEDGEMENTS = Duration.ofSeconds(10);
  private static final String TOO_LARGE =
      ", which is too large; raise the topic's max.message.bytes, or the producer's"
          + " max.request.size and buffer.memory";

  private final String topic;
  private final Serializer<GraphSnapshot> serializer;
  private final Producer<byte[], byte[]> producer;
  private final Consumer<String> tooLarge;
  private final AtomicLong snapshots = new AtomicLong();
  private final AtomicLong retirements = new AtomicLong();
  private final CompletableFuture<CommandFailure> failure = new CompletableFuture<>();

  /** A record that is too large is reported to {@code tooLarge}, and the others still go. */
  public SnapshotSender(
      Map<String, Object> settings,
      String topic,
      Serializer<GraphSnapshot> serializer,
      Consumer<String> tooLarge) {
    settings.putIfAbsent(ProducerConfig.CLIENT_ID_CONFIG, "backbone-publish");
    settings.putIfAbsent(ProducerConfig.MAX_REQUEST_SIZE_CONFIG, ClientSettings.MAX_RECORD_BYTES);
    settings.putIfAbsent(ProducerConfig.BUFFER_MEMORY_CONFIG, ClientSettings.MAX_RECORD_BYTES);
    this.topic = topic;
    this.serializer = serializer;
    this.tooLarge = tooLarge;
    this.producer =
        new KafkaProducer<>(settings, new ByteArraySerializer(), new ByteArraySerializer());
  }

  /** Fails with advice if the topic is missing or may not be seen, which a producer is slow to. */
  public static void requireTopic(Map<String, Object> adminSettings, String topic)
      throws InterruptedException {
    try (Admin admin = Admin.create(adminSettings)) {
      KafkaAdvice.partitionsOf(admin, topic, "Write");
    }
  }

  /**
   * Runs the sending until the broker has answered all of it, it fails or it is stopped, and says
   * whether it got to its end. It has a thread of its own, since nothing can wake one that waits
   * for standard input.
   */
  public boolean sendUntil(CompletableFuture<?> stopped, Runnable sending) {
    CompletableFuture<Void> sent =
        CompletableFuture.runAsync(
            () -> {
              sending.run();
              producer.flush();
            },
            Daemons.each("publish-reader"));
    CompletableFuture.anyOf(sent, stopped, failure).join();
    return sent.isDone();
  }

  public void send(Snapshot snapshot, String file) {
    Headers headers = new RecordHeaders();
    byte[] value = serialize(AvroMapping.toAvro(snapshot), headers);
    String name = UserText.escape(file) + ": " + size(snapshot, value);
    send(snapshot.networkId(), value, headers, snapshots, name);
  }

  /**
   * Sends one snapshot by itself, and waits for the broker. A failure ends nothing.
   *
   * @throws InputException if the snapshot is too large
   * @throws CommandFailure if the broker does not take it now
   */
  public Position sendAndWait(Snapshot snapshot) throws InterruptedException {
    Position sent =
        sendAndWait(
            snapshot.networkId(),
            encode(snapshot),
            "a snapshot of " + UserText.quote(snapshot.networkId()));
    snapshots.incrementAndGet();
    return sent;
  }

  /** The same for any record, which a failure calls by this name. */
  Position sendAndWait(String networkId, Payload payload, String name) throws InterruptedException {
    byte[] value = requireNonNull(payload.value());
    try {
      RecordMetadata written = producer.send(record(networkId, value, payload.headers())).get();
      return new Position(topic, written.partition(), written.offset());
    } catch (ExecutionException | KafkaException e) {
      if (e.getCause() instanceof RecordTooLargeException) {
        throw InputException.overLimit(name + " has " + value.length + " bytes" + TOO_LARGE);
      }
      throw KafkaAdvice.failureToWrite(e, topic);
    }
  }

  Payload encode(Snapshot snapshot) {
    Headers headers = new RecordHeaders();
    return new Payload(serialize(AvroMapping.toAvro(snapshot), headers), headers);
  }

  public void retire(String networkId) {
    send(networkId, null, new RecordHeaders(), retirements, UserText.quote(networkId));
  }

  /** Completes with the first failure that ends the publishing. */
  public CompletableFuture<CommandFailure> failure() {
    return failure;
  }

  public long snapshotsAcknowledged() {
    return snapshots.get();
  }

  public long retirementsAcknowledged() {
    return retirements.get();
  }

  @Override
  public void close() {
    producer.close(failure.isDone() ? Duration.ZERO : LAST_ACKNOWLEDGEMENTS);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback has the outcome.
  private void send(
      String networkId, byte @Nullable [] value, Headers headers, AtomicLong count, String name) {
    if (failure.isDone()) {
      throw failure.join();
    }
    try {
      producer.send(
          record(networkId, value, headers),
          (position, error) -> {
            if (error == null) {
              count.incrementAndGet();
            } else if (error instanceof RecordTooLargeException) {
              tooLarge.accept(name + TOO_LARGE);
            } else {
              failure.complete(KafkaAdvice.failureToWrite(error, topic));
            }
          });
    } catch (KafkaException e) {
      throw KafkaAdvice.failureToWrite(e, topic);
    }
  }

  private ProducerRecord<byte[], byte[]> record(
      String networkId, byte @Nullable [] value, Headers headers) {
    return new ProducerRecord<>(
        topic, null, networkId.getBytes(StandardCharsets.UTF_8), value, headers);
  }

  private static String size(Snapshot snapshot, byte[] value) {
    return "a snapshot of %s has %d bytes"
        .formatted(UserText.quote(snapshot.networkId()), value.length);
  }

  private byte[] serialize(GraphSnapshot record, Headers headers) {
    return Failsafe.with(REGISTRY_RETRIES).get(() -> serializer.serialize(topic, headers, record));
  }
}
