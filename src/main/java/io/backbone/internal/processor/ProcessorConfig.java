package io.backbone.internal.processor;

import io.backbone.internal.kafka.TopicLayout;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import io.backbone.internal.problem.StreamPolicy;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * How one instance of the processor runs.
 *
 * @param applicationId the consumer group; instances that share it share the work
 * @param kafka settings for Kafka Streams and its clients, which win over derived ones
 * @param stateDir where the local copy of the state is kept
 * @param storeMemoryBytes the budget of all stores off the heap
 * @param solverThreads the most threads for one snapshot
 * @param streamThreads snapshots decided at once, as far as the heap allows
 * @param stallTimeout how long lag without progress is borne; null derives it from the work budget
 */
public record ProcessorConfig(
    String applicationId,
    Topics topics,
    TopicLayout layout,
    StreamPolicy policy,
    Map<String, Object> kafka,
    Path stateDir,
    long storeMemoryBytes,
    int solverThreads,
    int streamThreads,
    @Nullable Duration stallTimeout) {

  public static final String DEFAULT_APPLICATION_ID = "backbone";

  public ProcessorConfig {
    if (!applicationId.matches("[a-zA-Z0-9][a-zA-Z0-9._-]{0,199}")) {
      throw InputException.impossible(
          UserText.quote(applicationId)
              + " is no application-id; use up to 200 letters, digits, '.', '_' and '-'");
    }
    if (topics.all().contains(detour(applicationId))) {
      throw InputException.impossible(
          "the topic "
              + detour(applicationId)
              + " is the processor's own; choose another name, or another application-id");
    }
    kafka = Map.copyOf(kafka);
  }

  /** The topic in which Kafka Streams keeps the state of an application. */
  public static String changelog(String applicationId) {
    return applicationId + "-" + BackboneTopology.STORE + "-changelog";
  }

  public String changelog() {
    return changelog(applicationId);
  }

  /** The topic through which records reach the partition that has their network's state. */
  public static String detour(String applicationId) {
    return applicationId + "-detour";
  }

  public String detour() {
    return detour(applicationId);
  }

  /** Leaves out the Kafka settings, which may hold secrets. */
  @Override
  public String toString() {
    return "processor " + applicationId;
  }
}
