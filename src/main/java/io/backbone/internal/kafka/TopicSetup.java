package io.backbone.internal.kafka;

import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_COMPACT;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.CLEANUP_POLICY_DELETE;
import static org.apache.kafka.common.config.TopicConfig.DELETE_RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MAX_MESSAGE_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_BYTES_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.RETENTION_MS_CONFIG;
import static org.apache.kafka.common.config.TopicConfig.SEGMENT_BYTES_CONFIG;

import io.backbone.internal.problem.StreamPolicy;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletionException;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.common.KafkaFuture;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Creates the topics that are missing, and checks those that someone else created.
 *
 * <p>Retention goes by record timestamps, which a producer of old history may set years back. So
 * the broker stamps the input topic, and the processor stamps its outputs.
 */
public final class TopicSetup {
  private static final Logger LOG = LoggerFactory.getLogger(TopicSetup.class);
  private static final Duration DEFAULT_TOMBSTONE_LIFE = Duration.ofDays(1);
  private static final Duration METADATA_PAUSE = Duration.ofMillis(100);
  private static final int METADATA_TRIES = 300;

  /** Only closed segments are compacted or deleted, and a restore reads all that is not. */
  private static final int SEGMENT_BYTES = 64 << 20;

  private final Admin admin;
  private final TopicLayout layout;
  private final StreamPolicy policy;
  private final TopicCreator creator;

  public TopicSetup(Admin admin, TopicLayout layout, StreamPolicy policy) {
    this.admin = admin;
    this.layout = layout;
    this.policy = policy;
    this.creator = new TopicCreator(admin);
  }

  /**
   * What a processor must know of its topics.
   *
   * @param policy with records no larger than the topics take
   * @param partitions of the input; the changelog and the detour may have yet to follow
   * @param detourBytes the largest record that the detour takes
   * @param brokerTime whether the broker sets the input's timestamps
   * @param tombstoneLife how long the changelog is sure to remember a retirement
   */
  public record Prepared(
      StreamPolicy policy,
      int partitions,
      int setPartitions,
      int certificationPartitions,
      int detourBytes,
      boolean brokerTime,
      Duration tombstoneLife) {}

  /** Readies every topic of a processor. */
  public Prepared prepare(Topics topics, String changelog, String detour, ChangelogSettings asked) {
    int partitions = ensureInput(topics.snapshots());
    List<String> outputs = List.of(topics.sets(), topics.certifications(), topics.rejections());
    int sets = ensure(logPlan(topics.sets(), true)).partitions().size();
    int certifications = ensure(logPlan(topics.certifications(), true)).partitions().size();
    ensureOutput(topics.rejections());
    TopicDescription state = ensure(changelogPlan(changelog, partitions, asked));
    for (TopicDescription own : List.of(state, ensure(detourPlan(detour, partitions, asked)))) {
      if (own.partitions().size() > partitions) {
        throw new ClusterException(
            "%s has %d partitions, more than the %d of %s; raise that to as many"
                .formatted(own.name(), own.partitions().size(), partitions, topics.snapshots()),
            null);
      }
    }
    for (String topic : topics.all()) {
      warn(
          topic,
          TopicRetention.warnings(configOf(topic), layout.retention(), topics.holdsResults(topic)));
    }
    Map<String, String> detourConfig = configOf(detour);
    warn(detour, TopicWarnings.ofSnapshots(detourConfig));
    Map<String, String> inputConfig = configOf(topics.snapshots());
    warn(topics.snapshots(), TopicWarnings.ofInput(inputConfig, policy.limits().maxBytes()));
    outputs.forEach(topic -> warn(topic, TopicWarnings.ofLog(configOf(topic))));
    if (TopicWarnings.compacts(configOf(topics.rejections()))) {
      throw new ClusterException(
          topics.rejections()
              + " is compacted, so it would refuse a record without a key;"
              + " set its cleanup.policy to delete",
          null);
    }
    Map<String, String> stateConfig = configOf(changelog);
    int replicas = state.partitions().get(0).replicas().size();
    warn(changelog, TopicWarnings.ofChangelog(stateConfig, replicas, asked));
    List<String> written = new ArrayList<>(outputs);
    written.add(changelog);
    String life = stateConfig.get(DELETE_RETENTION_MS_CONFIG);
    return new Prepared(
        policyFor(written).withInputExpiring(TopicRetention.losesLastRecords(inputConfig)),
        partitions,
        sets,
        certifications,
        Integer.parseInt(
            detourConfig.getOrDefault(MAX_MESSAGE_BYTES_CONFIG, "" + Integer.MAX_VALUE)),
        TopicWarnings.BROKER_TIME.equals(inputConfig.get(MESSAGE_TIMESTAMP_TYPE_CONFIG)),
        life == null ? DEFAULT_TOMBSTONE_LIFE : Duration.ofMillis(Long.parseLong(life)));
  }

  /** A record past max-bytes should reach us, so that it is rejected with a reason. */
  public static int largestInput(StreamPolicy policy) {
    return (int)
        Math.min(
            Integer.MAX_VALUE,
            Math.max(policy.maxRecordBytes(), policy.limits().maxBytes() + (1L << 20)));
  }

  /** Creates the input topic if need be, and returns the number of its partitions. */
  public int ensureInput(String topic) {
    TopicCreator.Plan plan = logPlan(topic, false);
    plan.preferred().put(MAX_MESSAGE_BYTES_CONFIG, String.valueOf(largestInput(policy)));
    plan.preferred().put(MESSAGE_TIMESTAMP_TYPE_CONFIG, TopicWarnings.BROKER_TIME);
    return ensure(plan).partitions().size();
  }

  /**
   * Gives the layout's retention to those of the topics that exist, for a cluster that is
   * Backbone's alone. Without one they keep theirs, but no longer let current roles expire with it.
   */
  public void applyRetention(Topics topics) {
    for (String topic : topics.all()) {
      if (describe(topic) == null) {
        continue;
      }
      Map<String, String> changes =
          TopicRetention.changes(configOf(topic), layout.retention(), topics.holdsResults(topic));
      if (!changes.isEmpty()) {
        List<AlterConfigOp> settings =
            changes.entrySet().stream()
                .map(
                    change ->
                        new AlterConfigOp(
                            new ConfigEntry(change.getKey(), change.getValue()),
                            AlterConfigOp.OpType.SET))
                .toList();
        try {
          await(
              admin
                  .incrementalAlterConfigs(
                      Map.of(new ConfigResource(ConfigResource.Type.TOPIC, topic), settings))
                  .all());
        } catch (CompletionException e) {
          throw failure("change the retention of", topic, "AlterConfigs on it", e);
        }
        for (int i = 0;
            i < METADATA_TRIES && !configOf(topic).entrySet().containsAll(changes.entrySet());
            i++) {
          LockSupport.parkNanos(METADATA_PAUSE.toNanos());
        }
        LOG.info("{} now has {}", topic, changes);
      }
    }
  }

  /** Creates an output topic if need be. */
  public void ensureOutput(String topic) {
    ensure(logPlan(topic, false));
  }

  /** The policy, with records no larger than all of these topics take. */
  public StreamPolicy policyFor(List<String> topics) {
    StreamPolicy allowed = policy;
    for (String topic : topics) {
      String limit = configOf(topic).get(MAX_MESSAGE_BYTES_CONFIG);
      if (limit != null && Integer.parseInt(limit) < allowed.maxRecordBytes()) {
        LOG.info(
            "{} takes {} bytes at most (max.message.bytes), which limits results", topic, limit);
        allowed = allowed.within(Integer.parseInt(limit));
      }
    }
    return allowed;
  }

  private TopicCreator.Plan logPlan(String topic, boolean results) {
    Duration retention = layout.retention();
    Map<String, String> required =
        retention == null
            ? Map.of(CLEANUP_POLICY_CONFIG, CLEANUP_POLICY_DELETE)
            : TopicRetention.required(retention, results);
    Map<String, String> preferred = new TreeMap<>();
    if (retention != null) {
      preferred.putAll(TopicRetention.preferred(retention, results));
    }
    preferred.put(RETENTION_MS_CONFIG, TopicWarnings.UNLIMITED);
    preferred.put(RETENTION_BYTES_CONFIG, TopicWarnings.UNLIMITED);
    preferred.put(MAX_MESSAGE_BYTES_CONFIG, String.valueOf(policy.maxRecordBytes()));
    return new TopicCreator.Plan(
        topic, layout.partitions(), layout.replicationFactor(), required, preferred);
  }

  /** A record must outlast any outage here, since the input's offset is past it. */
  private TopicCreator.Plan detourPlan(String topic, int partitions, ChangelogSettings asked) {
    int largest = largestInput(policy);
    Map<String, String> preferred =
        Map.of(
            RETENTION_MS_CONFIG,
            TopicWarnings.UNLIMITED,
            RETENTION_BYTES_CONFIG,
            TopicWarnings.UNLIMITED,
            MAX_MESSAGE_BYTES_CONFIG,
            String.valueOf(largest),
            SEGMENT_BYTES_CONFIG,
            String.valueOf(Math.max(SEGMENT_BYTES, largest)));
    Map<String, String> required = new TreeMap<>(asked.config());
    required.keySet().retainAll(Set.of(MIN_IN_SYNC_REPLICAS_CONFIG));
    required.put(CLEANUP_POLICY_CONFIG, CLEANUP_POLICY_DELETE);
    return new TopicCreator.Plan(topic, partitions, replicas(asked), required, preferred);
  }

  private @Nullable Short replicas(ChangelogSettings asked) {
    return asked.replicas() == null ? layout.replicationFactor() : asked.replicas();
  }

  private TopicCreator.Plan changelogPlan(String topic, int partitions, ChangelogSettings asked) {
    Map<String, String> required = new TreeMap<>(asked.config());
    required.put(CLEANUP_POLICY_CONFIG, CLEANUP_POLICY_COMPACT);
    int largest = policy.maxRecordBytes();
    Map<String, String> preferred =
        Map.of(
            MAX_MESSAGE_BYTES_CONFIG, String.valueOf(largest),
            SEGMENT_BYTES_CONFIG, String.valueOf(Math.max(SEGMENT_BYTES, largest)));
    return new TopicCreator.Plan(topic, partitions, replicas(asked), required, preferred);
  }

  private TopicDescription ensure(TopicCreator.Plan plan) {
    String topic = plan.name();
    TopicDescription existing = describe(topic);
    if (existing != null) {
      return existing;
    }
    String recipe = "create it with %d partitions and %s".formatted(plan.partitions(), plan.all());
    if (!layout.create()) {
      throw new ClusterException("the topic " + topic + " does not exist; " + recipe, null);
    }
    try {
      creator.create(plan);
      LOG.debug("Created the topic {}", topic);
    } catch (CompletionException e) {
      if (e.getCause() instanceof AuthorizationException) {
        throw failure("create", topic, "Create on it, or " + recipe, e);
      } else if (!(e.getCause() instanceof TopicExistsException)) {
        throw new ClusterException(
            ("cannot create the topic %s (%s); change --partitions, --replication-factor, --topic-retention,"
                    + " --max-record-bytes or the Kafka setting at fault, or %s as far as the cluster allows")
                .formatted(topic, Objects.requireNonNullElse(e.getCause(), e).getMessage(), recipe),
            e.getCause());
      }
    }
    // The brokers learn of a new topic a little after the controller has answered.
    for (int i = 0; i < METADATA_TRIES; i++) {
      TopicDescription created = describe(topic);
      if (created != null) {
        return created;
      }
      LockSupport.parkNanos(METADATA_PAUSE.toNanos());
    }
    throw new ClusterException("the topic " + topic + " was created, but does not appear", null);
  }

  private @Nullable TopicDescription describe(String topic) {
    try {
      return await(admin.describeTopics(List.of(topic)).allTopicNames()).get(topic);
    } catch (CompletionException e) {
      if (e.getCause() instanceof UnknownTopicOrPartitionException) {
        return null;
      }
      throw failure("look up", topic, "Describe on it", e);
    }
  }

  private Map<String, String> configOf(String topic) {
    List<ConfigResource> resource = List.of(new ConfigResource(ConfigResource.Type.TOPIC, topic));
    Map<String, String> values = new HashMap<>();
    for (int tries = 1; ; tries++) {
      try {
        await(admin.describeConfigs(resource).all()).values().stream()
            .flatMap(config -> config.entries().stream())
            .forEach((ConfigEntry entry) -> values.put(entry.name(), entry.value()));
        return values;
      } catch (CompletionException e) {
        if (!(e.getCause() instanceof UnknownTopicOrPartitionException)
            || tries == METADATA_TRIES) {
          throw failure("read the settings of", topic, "DescribeConfigs on it", e);
        }
        LockSupport.parkNanos(METADATA_PAUSE.toNanos());
      }
    }
  }

  private static void warn(String topic, List<String> warnings) {
    warnings.forEach(warning -> LOG.warn("{} {}", topic, warning));
  }

  static <T> T await(KafkaFuture<T> future) {
    return future.toCompletionStage().toCompletableFuture().join();
  }

  private static ClusterException failure(
      String action, String topic, String grant, CompletionException wrapper) {
    Throwable cause = wrapper.getCause() == null ? wrapper : wrapper.getCause();
    return new ClusterException(
        cause instanceof AuthorizationException
            ? "no right to %s the topic %s; grant %s".formatted(action, topic, grant)
            : "cannot %s the topic %s: %s".formatted(action, topic, cause.getMessage()),
        cause);
  }
}
