package io.backbone.internal.processor;

import static io.backbone.internal.processor.TopologyTest.star;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import io.backbone.internal.decision.Decider;
import io.backbone.internal.engine.Engine;
import io.backbone.internal.fixture.Deployment;
import io.backbone.internal.fixture.Feed;
import io.backbone.internal.fixture.MovingMesh;
import io.backbone.internal.fixture.Outputs;
import io.backbone.internal.fixture.RunProcess;
import io.backbone.internal.fixture.Wire;
import io.backbone.internal.fixture.WithCluster;
import io.backbone.internal.kafka.TopicLayout;
import io.backbone.internal.kafka.Topics;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** The processor on a real broker, with slowed solvers and with topics that others made. */
@Execution(ExecutionMode.CONCURRENT)
class ProcessorIT extends WithCluster {
  private static final TopicLayout ONE_PARTITION = new TopicLayout(true, 1, null, null);

  @Test
  void aStartThatMakesNoProgressFailsLivenessAndSaysWhatItWaitsFor() throws Exception {
    Deployment deployment = deployment("held");
    try (Processor first = processor(deployment, ONE_PARTITION, Map.of(), null, Engine::solve)) {
      first.start(Throwable::printStackTrace);
      await().atMost(RunProcess.PATIENCE).until(() -> first.health().ready());
    }
    try (KafkaProducer<byte[], byte[]> holder =
            openTransaction(deployment, ProcessorConfig.changelog("held"));
        Processor processor =
            processor(deployment, ONE_PARTITION, Map.of(), Duration.ofMillis(100), Engine::solve)) {
      processor.start(Throwable::printStackTrace);
      await()
          .atMost(RunProcess.PATIENCE)
          .until(
              processor::health,
              health ->
                  !health.live()
                      && health
                          .reason()
                          .endsWith(
                              "the transaction that is open in held-networks-changelog-0 at offset 0"));

      holder.abortTransaction();
      await()
          .atMost(RunProcess.PATIENCE)
          .until(processor::health, health -> health.live() && health.ready());
    }
  }

  @Test
  void livenessFailsOnLagWithoutProgressButNotOnAbortedRecords() throws Exception {
    Deployment deployment = deployment("stall");
    AtomicBoolean stuck = new AtomicBoolean(true);
    Decider.Solver solver =
        (snapshot, memory, settings, control) -> {
          pauseWhile(stuck::get);
          return Engine.solve(snapshot, memory, settings, control);
        };
    Duration timeout = Duration.ofMillis(100);
    try (Processor processor = processor(deployment, ONE_PARTITION, Map.of(), timeout, solver);
        Feed feed = new Feed(deployment);
        Outputs outputs = new Outputs(deployment)) {
      processor.start(Throwable::printStackTrace);
      await().atMost(RunProcess.PATIENCE).until(() -> processor.health().ready());
      // Each change of the lag shows that the processor has taken another look.
      for (int look = 0; look < 3; look++) {
        long before = processor.lag();
        try (var producer = openTransaction(deployment, deployment.topics().snapshots())) {
          producer.abortTransaction();
        }
        await().atMost(RunProcess.PATIENCE).until(() -> processor.lag() > before);
        assertThat(processor.health().live()).isTrue();
      }

      feed.send("net", feed.encode(star("a", 0)));
      await().atMost(RunProcess.PATIENCE).until(() -> !processor.health().live());
      assertThat(processor.health().reason()).startsWith("stalled");
      stuck.set(false);
      outputs.awaitExactly(feed.finish());
      await().atMost(RunProcess.PATIENCE).until(() -> processor.health().ready());
    }
  }

  @Test
  void aStopGivesUpALongSolveAndTheNextStartFinishesIt() throws Exception {
    Deployment deployment = deployment("stop");
    AtomicBoolean begun = new AtomicBoolean();
    Decider.Solver endless =
        (snapshot, memory, settings, control) -> {
          begun.set(true);
          pauseWhile(() -> !control.stop().getAsBoolean());
          return Engine.solve(snapshot, memory, settings, control);
        };
    Processor first = processor(deployment, ONE_PARTITION, Map.of(), null, endless);
    try (first;
        Feed feed = new Feed(deployment);
        Outputs outputs = new Outputs(deployment)) {
      first.start(Throwable::printStackTrace);
      feed.send("net", feed.encode(star("a", 0)));
      await().atMost(RunProcess.PATIENCE).untilTrue(begun);
      first.close();
      outputs.awaitExactly(List.of());
      try (Processor second = deployment.processor()) {
        second.start(Throwable::printStackTrace);
        outputs.awaitExactly(feed.finish());
        assertThat(outputs.reasons()).isEmpty();
      }
    }
  }

  @Test
  void createdTopicsKeepOldHistory() throws Exception {
    Deployment deployment = deployment("kept");
    deployment.processor().close();
    for (String topic : deployment.topics().all()) {
      assertThat(setting(topic, "retention.ms")).isEqualTo("-1");
    }
    assertThat(setting("kept.network-snapshots", "message.timestamp.type"))
        .isEqualTo("LogAppendTime");
    assertThat(setting("kept-networks-changelog", "cleanup.policy")).isEqualTo("compact");
  }

  @Test
  void smallTopicsThatRefuseOddTimestampsStopNothing() throws Exception {
    Deployment deployment = deployment("small");
    Topics topics = deployment.topics();
    Map<String, String> strict =
        Map.of(
            "max.message.bytes", "20000",
            "message.timestamp.before.max.ms", "3600000",
            "message.timestamp.after.max.ms", "3600000");
    List<NewTopic> made = new ArrayList<>(List.of(new NewTopic(topics.snapshots(), 1, (short) 1)));
    for (String name :
        List.of(
            topics.sets(),
            topics.certifications(),
            topics.rejections(),
            "small-networks-changelog")) {
      made.add(new NewTopic(name, 1, (short) 1).configs(strict));
    }
    ADMIN.createTopics(made).all().get();
    try (Processor processor = deployment.processor();
        Feed feed = new Feed(deployment);
        Outputs outputs = new Outputs(deployment)) {
      processor.start(Throwable::printStackTrace);
      feed.send("large", feed.encode(new MovingMesh("large", 5000, 1).next()));
      for (int size = 19_000; size < 20_100; size += 20) {
        feed.send("noise", new byte[size]);
      }
      byte[] good = feed.encode(star("a", 0));
      RecordHeaders heavy = new RecordHeaders();
      heavy.add("padding", new byte[100_000]);
      long year2099 = 4_070_908_800_000L;
      feed.send(new ProducerRecord<>(topics.snapshots(), 0, year2099, Wire.utf8("a"), good, heavy));
      feed.send("b", good);
      outputs.awaitExactly(feed.finish());
      assertThat(outputs.reasons()).startsWith("result-too-large");
      assertThat(outputs.sets()).hasSize(2);
    }
  }

  @Test
  void aMissingOrUnfitTopicIsNamedWithWhatToDo() throws Exception {
    Deployment deployment = deployment("missing");
    TopicLayout noCreation = new TopicLayout(false, 4, null, null);
    assertThatThrownBy(() -> processor(deployment, noCreation, Map.of(), null, Engine::solve))
        .hasMessageContainingAll("missing.network-snapshots does not exist", "4 partitions");

    ADMIN
        .createTopics(List.of(new NewTopic("missing-networks-changelog", 4, (short) 1)))
        .all()
        .get();
    assertThatThrownBy(() -> deployment.processor())
        .hasMessageContainingAll("has 4 partitions, more than the 3", "raise");
  }

  @Test
  void aMissingRightIsNamedWithWhatToGrant() throws Exception {
    deny(ResourceType.TOPIC, "no-describe.", AclOperation.DESCRIBE_CONFIGS);
    assertThatThrownBy(() -> deployment("no-describe").processor())
        .hasMessageContainingAll("no-describe.network-snapshots", "grant DescribeConfigs");

    deny(ResourceType.GROUP, "no-group", AclOperation.READ);
    assertThat(failureOf("no-group")).contains("grant Read on the group no-group");
    deny(ResourceType.TRANSACTIONAL_ID, "no-transact", AclOperation.WRITE);
    assertThat(failureOf("no-transact")).contains("grant Write on the transactional IDs");
    deny(ResourceType.TOPIC, "no-write.certifications", AclOperation.WRITE);
    assertThat(failureOf("no-write")).contains("[no-write.certifications]", "grant");
  }

  private static Processor processor(
      Deployment deployment,
      TopicLayout layout,
      Map<String, Object> kafka,
      Duration stallTimeout,
      Decider.Solver solver) {
    ProcessorConfig config = deployment.config(layout, kafka, stallTimeout);
    return Processor.create(config, deployment.serdes(), ProcessorListener.NONE, solver);
  }

  private String failureOf(String name) throws Exception {
    Deployment deployment = deployment(name);
    CompletableFuture<RuntimeException> failure = new CompletableFuture<>();
    try (Processor processor = processor(deployment, ONE_PARTITION, Map.of(), null, Engine::solve);
        Feed feed = new Feed(deployment);
        Outputs outputs = new Outputs(deployment)) {
      feed.send("net", feed.encode(star("a", 0)));
      processor.start(failure::complete);
      String message = failure.get(RunProcess.PATIENCE.toSeconds(), TimeUnit.SECONDS).getMessage();
      assertThat(processor.health().live()).isFalse();
      // Half a result is none.
      outputs.awaitExactly(List.of());
      return message;
    }
  }

  private static void deny(ResourceType type, String prefix, AclOperation operation)
      throws Exception {
    ResourcePattern pattern = new ResourcePattern(type, prefix, PatternType.PREFIXED);
    AclBinding allow =
        new AclBinding(
            pattern,
            new AccessControlEntry("User:*", "*", AclOperation.ALL, AclPermissionType.ALLOW));
    AclBinding deny =
        new AclBinding(
            pattern, new AccessControlEntry("User:*", "*", operation, AclPermissionType.DENY));
    ADMIN.createAcls(List.of(allow, deny)).all().get();
    await()
        .atMost(RunProcess.PATIENCE)
        .until(() -> !ADMIN.describeAcls(deny.toFilter()).values().get().isEmpty());
  }

  private static String setting(String topic, String name) throws Exception {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, topic);
    return ADMIN.describeConfigs(List.of(resource)).all().get().get(resource).get(name).value();
  }

  private static KafkaProducer<byte[], byte[]> openTransaction(
      Deployment deployment, String topic) {
    KafkaProducer<byte[], byte[]> producer =
        new KafkaProducer<>(
            Map.of(
                "bootstrap.servers",
                deployment.broker(),
                "transactional.id",
                "other-" + topic,
                "transaction.timeout.ms",
                (int) RunProcess.PATIENCE.toMillis()),
            new ByteArraySerializer(),
            new ByteArraySerializer());
    producer.initTransactions();
    producer.beginTransaction();
    producer.send(new ProducerRecord<>(topic, new byte[1], new byte[1]));
    producer.flush();
    return producer;
  }

  private static void pauseWhile(BooleanSupplier condition) {
    while (condition.getAsBoolean()) {
      LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
    }
  }
}
