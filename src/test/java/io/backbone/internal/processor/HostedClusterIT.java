package io.backbone.internal.processor;

import static io.backbone.internal.processor.TopologyTest.star;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.backbone.internal.fixture.Deployment;
import io.backbone.internal.fixture.Feed;
import io.backbone.internal.fixture.HostedTopicPolicy;
import io.backbone.internal.fixture.Outputs;
import io.backbone.internal.fixture.RunProcess;
import io.backbone.internal.fixture.Wire;
import io.backbone.internal.fixture.WithCluster;
import io.backbone.internal.kafka.ClientSettings;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.kafka.RangeReader;
import io.backbone.internal.kafka.TopicLayout;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.RecordsToDelete;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.StringSerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** A cluster that others run: it limits topics, deletes records, and gains partitions. */
@Execution(ExecutionMode.CONCURRENT)
class HostedClusterIT extends WithCluster {
  private static final TopicLayout ONE_PARTITION = new TopicLayout(true, 1, null, null);

  @Test
  void topicsAndResultsFitWhatTheClusterAllows() throws Exception {
    Deployment deployment = deployment("hosted");
    String cap = String.valueOf(HostedTopicPolicy.LARGEST_RECORD);
    try (Processor processor = processor(deployment, Map.of());
        Feed feed = new Feed(deployment);
        Outputs outputs = new Outputs(deployment)) {
      processor.start(Throwable::printStackTrace);
      // With our headers, its rejection would be over the cap.
      feed.send("noise", new byte[HostedTopicPolicy.LARGEST_RECORD - 100]);
      feed.send("net", feed.encode(star("a", 0)));
      outputs.awaitExactly(feed.finish());
      assertThat(outputs.sets()).hasSize(1);
    }

    for (String topic : deployment.topics().all()) {
      assertThat(ownSettings(topic))
          .containsEntry("max.message.bytes", cap)
          .containsEntry("retention.ms", "-1")
          .containsEntry("retention.bytes", "-1");
    }
    assertThat(ownSettings("hosted-networks-changelog"))
        .isEqualTo(Map.of("cleanup.policy", "compact", "max.message.bytes", cap));
  }

  @Test
  void theChangelogGetsTheOperatorsSettingsOrTheStartFails() throws Exception {
    Deployment deployment = deployment("hosted-asked");

    assertThatThrownBy(() -> processor(deployment, Map.of("replication.factor", "3")))
        .hasMessageContainingAll("hosted-asked-networks-changelog", "replication factor of 3");
    assertThatThrownBy(() -> processor(deployment, Map.of("topic.segment.bytes", "2000000")))
        .hasMessageContainingAll("not on this plan", "the Kafka setting at fault");
    processor(deployment, Map.of("topic.min.insync.replicas", "2")).close();

    assertThat(ownSettings("hosted-asked-networks-changelog"))
        .containsEntry("min.insync.replicas", "2");
  }

  @Test
  void aRetiredNetworkDoesNotComeBackFromAnOldStore() throws Exception {
    Deployment old = deployment("revenant");
    Deployment other =
        new Deployment(old.name(), old.broker(), old.registry(), folder.resolve("2"));
    Map<String, Object> forgetful =
        Map.of(
            "topic.delete.retention.ms", "200",
            "topic.segment.ms", "100",
            "topic.min.cleanable.dirty.ratio", "0");
    Processor first = processor(old, forgetful);
    try (Feed feed = new Feed(old);
        Outputs outputs = new Outputs(old)) {
      try (first) {
        first.start(Throwable::printStackTrace);
        feed.send("gone", feed.encode(star("a", 10)));
        outputs.awaitExactly(feed.finish());
      }
      try (Processor second = processor(other, forgetful)) {
        second.start(Throwable::printStackTrace);
        // Up to release 0.2.0, this is what a retirement left in the changelog.
        try (var producer =
            new KafkaProducer<>(
                Map.<String, Object>of("bootstrap.servers", old.broker()),
                new StringSerializer(),
                new StringSerializer())) {
          producer.send(new ProducerRecord<>(ProcessorConfig.changelog(old.name()), "gone", null));
        }
        await()
            .atMost(RunProcess.PATIENCE)
            .until(
                () -> {
                  feed.send("busy", feed.encode(star("a", 0)));
                  outputs.awaitExactly(feed.finish());
                  return !keysInChangelog(old).contains("gone");
                });
      }
      try (Processor again = processor(old, forgetful)) {
        again.start(Throwable::printStackTrace);
        feed.send("gone", feed.encode(star("b", 0)));
        outputs.awaitExactly(feed.finish());
        assertThat(outputs.reasons()).isEmpty();
      }
    }
  }

  @Test
  void expiredInputIsReportedAndNewPartitionsStopNothing() throws Exception {
    Deployment deployment = deployment("expired");
    String input = deployment.topics().snapshots();
    try (Processor first = deployment.processor()) {
      first.start(Throwable::printStackTrace);
      await()
          .atMost(RunProcess.PATIENCE)
          .until(
              () -> ADMIN.listConsumerGroupOffsets("expired").partitionsToOffsetAndMetadata().get(),
              offsets -> offsets.size() == 6);
    }
    try (Feed feed = new Feed(deployment);
        Outputs outputs = new Outputs(deployment)) {
      for (int i = 0; i < 6; i++) {
        byte[] value = feed.encode(star("a", i));
        feed.send(new ProducerRecord<>(input, i / 4, Wire.utf8("net" + i / 4), value));
      }
      feed.finish();
      // One partition keeps its last record, and the other none.
      ADMIN
          .deleteRecords(
              Map.of(
                  new TopicPartition(input, 0), RecordsToDelete.beforeOffset(3),
                  new TopicPartition(input, 1), RecordsToDelete.beforeOffset(2)))
          .all()
          .get();

      try (RunProcess run = deployment.join(deployment.registry())) {
        outputs.awaitExactly(
            List.of(
                new Position(input, 0, 2), new Position(input, 0, 3), new Position(input, 1, 1)));
        assertThat(outputs.reasons()).containsExactly("expired", "expired");
        assertThat(
                ADMIN
                    .listConsumerGroupOffsets("expired")
                    .partitionsToOffsetAndMetadata()
                    .get()
                    .get(new TopicPartition(input, 1))
                    .offset())
            .isEqualTo(2);
        run.awaitAnswer("/metrics", "backbone_lost_records_total 5.0");
        run.awaitAnswer("/metrics", "backbone_lag_records 0.0");
        assertThat(run.log())
            .contains(input + "-0: up to 3 records, at offsets 0 to 2, expired unread");

        ADMIN.createPartitions(Map.of(input, NewPartitions.increaseTo(4))).all().get();

        await().atMost(RunProcess.PATIENCE).until(() -> run.log().split("Ready").length > 2);
        run.awaitReady();
        assertThat(run.stop()).isZero();
        assertThat(run.log()).doesNotContain("StreamsResetter");
      }
    }
  }

  private static Processor processor(Deployment deployment, Map<String, Object> kafka) {
    ProcessorConfig config = deployment.config(ONE_PARTITION, kafka, null);
    return Processor.create(config, deployment.serdes(), ProcessorListener.NONE);
  }

  private static Map<String, String> ownSettings(String topic) throws Exception {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    Map<String, String> settings = new HashMap<>();
    ADMIN.describeConfigs(List.of(resource)).all().get().get(resource).entries().stream()
        .filter(entry -> entry.source() == ConfigEntry.ConfigSource.DYNAMIC_TOPIC_CONFIG)
        .forEach(entry -> settings.put(entry.name(), entry.value()));
    return settings;
  }

  private static List<String> keysInChangelog(Deployment deployment) {
    Map<String, Object> settings =
        ClientSettings.consumer(
            Map.of("bootstrap.servers", deployment.broker(), "fetch.max.wait.ms", 50));
    ByteArrayDeserializer bytes = new ByteArrayDeserializer();
    List<String> keys = new ArrayList<>();
    try (RangeReader reader = new RangeReader(new KafkaConsumer<>(settings, bytes, bytes))) {
      TopicPartition partition =
          new TopicPartition(ProcessorConfig.changelog(deployment.name()), 0);
      reader.read(
          partition, 0, Long.MAX_VALUE, record -> keys.add(new String(record.key(), UTF_8)));
    }
    return keys;
  }
}
