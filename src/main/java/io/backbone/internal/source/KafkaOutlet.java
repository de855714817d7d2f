package io.backbone.internal.source;

import io.backbone.avro.GraphSnapshot;
import io.backbone.internal.client.SnapshotSender;
import io.backbone.internal.endpoint.Backoff;
import io.backbone.internal.endpoint.EndpointHealth;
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
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.clients.consumer.CloseOptions;
import org.apache.kafka.clients.consumer.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.WakeupException;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.utils.Utils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends to the input topic, and follows the rejections. Only they tell whether a snapshot was held
 * back: that depends on the processor's settings and state.
 */
final class KafkaOutlet implements Outlet, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(KafkaOutlet.class);
  private static final Duration POLL = Duration.ofSeconds(1);

  private final Serde<GraphSnapshot> serde;
  private final SnapshotSender sender;
  private final Consumer<byte[], byte[]> rejections;
  private final Thread follower = Daemons.thread("backbone-rejections", this::follow);
  private final Map<String, EndpointHealth> sourceByNetwork = new ConcurrentHashMap<>();
  private final Map<String, Long> lastSuspect = new ConcurrentHashMap<>();
  private volatile boolean blind;

  KafkaOutlet(Sources.Cluster cluster) {
    Map<String, Object> producing = new HashMap<>(cluster.producerSettings());
    // Each send is waited for, so there is nothing to gather.
    producing.putIfAbsent(ProducerConfig.LINGER_MS_CONFIG, 0);
    Map<String, Object> consuming = ClientSettings.consumer(cluster.consumerSettings());
    consuming.putIfAbsent(ConsumerConfig.CLIENT_ID_CONFIG, "backbone-sources");
    serde = cluster.serdes().create(GraphSnapshot.class);
    sender =
        new SnapshotSender(producing, cluster.topics().snapshots(), serde.serializer(), LOG::warn);
    rejections = ClientSettings.open(consuming);
    String topic = cluster.topics().rejections();
    try {
      List<TopicPartition> partitions =
          rejections.partitionsFor(topic).stream()
              .map(partition -> new TopicPartition(topic, partition.partition()))
              .toList();
      rejections.assign(partitions);
      rejections.endOffsets(partitions).forEach(rejections::seek);
      if (partitions.isEmpty()) {
        goBlind("the topic " + topic + " does not exist");
      }
    } catch (KafkaException e) {
      goBlind(Failures.describe(KafkaAdvice.failure(e, "Read")));
    }
    if (blind) {
      rejections.close(CloseOptions.timeout(Duration.ZERO));
    } else {
      follower.start();
    }
  }

  @Override
  public Position send(Snapshot snapshot, EndpointHealth source) throws InterruptedException {
    EndpointHealth other = sourceByNetwork.put(snapshot.networkId(), source);
    if (other != null && !other.equals(source)) {
      source.note(
          "%s gives the network %s too, and each replaces the other; name them apart with NETWORK=URL"
              .formatted(other.status().name(), UserText.quote(snapshot.networkId())));
    }
    return sender.sendAndWait(snapshot);
  }

  @Override
  public boolean awaitsConfirmation(String networkId, Position sent) {
    return blind || lastSuspect.getOrDefault(networkId, -1L) == sent.offset();
  }

  @Override
  public void close() {
    if (follower.isAlive()) {
      rejections.wakeup();
      Daemons.awaitEnd(follower);
    }
    sender.close();
    serde.close();
  }

  private void follow() {
    Backoff pauses = new Backoff();
    while (true) {
      try {
        rejections.poll(POLL).forEach(this::hear);
        pauses.reset();
      } catch (WakeupException closing) {
        rejections.close(CloseOptions.timeout(Duration.ZERO));
        return;
      } catch (KafkaException e) {
        goBlind(Failures.describe(KafkaAdvice.failure(e, "Read")));
        Utils.sleep(pauses.fail().toMillis());
      }
    }
  }

  private void hear(ConsumerRecord<byte[], byte[]> record) {
    String network = OutputDecoder.networkId(record);
    EndpointHealth source = network == null ? null : sourceByNetwork.get(network);
    if (network != null && source != null) {
      OutputEvent.Rejected rejected = OutputEvent.Rejected.of(record.headers());
      source.note(
          "a snapshot of %s was rejected (%s): %s"
              .formatted(UserText.quote(network), rejected.reason(), rejected.message()));
      if (Reason.SUSPECT.code().equals(rejected.reason())) {
        lastSuspect.put(network, rejected.source().offset());
      }
    }
  }

  private void goBlind(String cause) {
    if (!blind) {
      LOG.warn(
          "Rejections cannot be read, so unchanged content is published twice, in case the first"
              + " was held back: {}",
          cause);
    }
    blind = true;
  }
}
