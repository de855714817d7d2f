package io.backbone.internal.source;

import dev.failsafe.Failsafe;
import dev.failsafe.FailsafeException;
import dev.failsafe.FailsafeExecutor;
import io.backbone.avro.GraphSnapshot;
import io.backbone.internal.client.SnapshotSender;
import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.endpoint.Pauses;
import io.backbone.internal.kafka.ClientSettings;
import io.backbone.internal.kafka.KafkaAdvice;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.message.Failures;
import io.backbone.internal.message.UserText;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.record.OutputDecoder;
import io.backbone.internal.record.OutputEvent;
import io.backbone.internal.record.Reason;
import io.backbone.internal.thread.Daemons;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.common.serialization.Serde;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends to the input topic, and follows the rejections. Only they tell whether a snapshot was held
 * back: that depends on the processor's settings and state.
 */
final class KafkaOutlet implements Outlet, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(KafkaOutlet.class);
  private static final Duration POLL = Duration.ofSeconds(1);

  /** How long an added partition may be overlooked. */
  private static final int METADATA_MILLIS = 10_000;

  /** A denial comes with the answer to a fetch, which may take more than one poll. */
  private static final int POLLS_TO_TRUST = 3;

  private final Serde<GraphSnapshot> serde;
  private final SnapshotSender sender;
  private final String topic;
  private final Consumer<byte[], byte[]> rejections;
  private final Thread follower = Daemons.thread("backbone-rejections", this::follow);
  private final Map<String, EndpointHealth> sourceByNetwork = new ConcurrentHashMap<>();
  private final Map<String, Position> lastSuspect = new ConcurrentHashMap<>();
  private final Map<String, Position> lastSentBlind = new ConcurrentHashMap<>();
  private volatile boolean blind;

  KafkaOutlet(Sources.Cluster cluster) {
    Map<String, Object> producing = new HashMap<>(cluster.producerSettings());
    // Each send is waited for, so there is nothing to gather.
    producing.putIfAbsent(ProducerConfig.LINGER_MS_CONFIG, 0);
    Map<String, Object> consuming = ClientSettings.consumer(cluster.consumerSettings());
    consuming.putIfAbsent(ConsumerConfig.CLIENT_ID_CONFIG, "backbone-sources");
    consuming.putIfAbsent(ConsumerConfig.METADATA_MAX_AGE_CONFIG, METADATA_MILLIS);
    serde = cluster.serdes().create(GraphSnapshot.class);
    sender =
        new SnapshotSender(producing, cluster.topics().snapshots(), serde.serializer(), LOG::warn);
    rejections = ClientSettings.open(consuming);
    topic = cluster.topics().rejections();
    try {
      assign();
    } catch (KafkaException e) {
      goBlind(e);
    }
    follower.start();
  }

  @Override
  public Position send(Snapshot snapshot, EndpointHealth source) throws InterruptedException {
    EndpointHealth other = sourceByNetwork.put(snapshot.networkId(), source);
    if (other != null && !other.equals(source)) {
      source.note(
          "%s gives the network %s too, and each replaces the other; name them apart with NETWORK=URL"
              .formatted(other.status().name(), UserText.quote(snapshot.networkId())));
    }
    boolean unseen = blind;
    Position sent = sender.sendAndWait(snapshot);
    if (unseen) {
      lastSentBlind.put(snapshot.networkId(), sent);
    }
    return sent;
  }

  @Override
  public boolean isHeldBack(String networkId, Position sent) {
    return sent.equals(lastSuspect.get(networkId));
  }

  @Override
  public boolean mayBeHeldBack(String networkId, Position sent) {
    return blind || sent.equals(lastSentBlind.get(networkId)) || isHeldBack(networkId, sent);
  }

  @Override
  public void close() {
    follower.interrupt();
    Daemons.awaitEnd(follower);
    sender.close();
    serde.close();
  }

  private void follow() {
    FailsafeExecutor<Object> retrying =
        Failsafe.with(Pauses.betweenTries().abortOn(InterruptException.class).build());
    try {
      while (!Thread.currentThread().isInterrupted()) {
        retrying.run(this::listen);
      }
    } catch (FailsafeException | InterruptException closing) {
      // Only the closing interrupts.
    }
    Thread.interrupted();
    rejections.close(CloseOptions.timeout(Duration.ZERO));
  }

  private void listen() {
    try {
      assign();
      for (int i = 0; i < POLLS_TO_TRUST; i++) {
        rejections.poll(POLL).forEach(this::hear);
      }
    } catch (KafkaException e) {
      if (!(e instanceof InterruptException)) {
        goBlind(e);
      }
      throw e;
    }
    if (blind) {
      blind = false;
      LOG.info("Rejections can be read again");
    }
  }

  /** The first partitions are read from their end, and those that are added from the beginning. */
  private void assign() {
    Set<TopicPartition> partitions =
        rejections.partitionsFor(topic).stream()
            .map(partition -> new TopicPartition(topic, partition.partition()))
            .collect(Collectors.toSet());
    if (partitions.isEmpty()) {
      throw new KafkaException("the topic " + topic + " does not exist");
    } else if (!partitions.equals(rejections.assignment())) {
      Map<TopicPartition, Long> starts =
          rejections.assignment().isEmpty() ? rejections.endOffsets(partitions) : Map.of();
      rejections.assign(partitions);
      starts.forEach(rejections::seek);
    }
  }

  private void hear(ConsumerRecord<byte[], byte[]> record) {
    String network = OutputDecoder.networkId(record);
    EndpointHealth source = network == null ? null : sourceByNetwork.get(network);
    OutputEvent.Rejected rejected = OutputEvent.Rejected.of(record.headers());
    if (network != null && source != null && rejected.answer() == null) {
      source.note(
          "a snapshot of %s was rejected (%s): %s"
              .formatted(UserText.quote(network), rejected.reason(), rejected.message()));
      if (Reason.SUSPECT.code().equals(rejected.reason())) {
        lastSuspect.put(network, rejected.source());
      }
    }
  }

  private void goBlind(KafkaException cause) {
    if (!blind) {
      LOG.warn(
          "Rejections cannot be read, so unchanged content is published twice, in case the first"
              + " was held back: {}",
          Failures.describe(KafkaAdvice.failure(cause, "Read")));
    }
    blind = true;
  }
}
