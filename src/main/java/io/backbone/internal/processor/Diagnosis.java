package io.backbone.internal.processor;

import io.backbone.internal.kafka.ClusterException;
import io.backbone.internal.kafka.Topics;
import io.backbone.internal.message.Failures;
import org.apache.kafka.clients.consumer.InvalidOffsetException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupAuthorizationException;
import org.apache.kafka.common.errors.RecordTooLargeException;
import org.apache.kafka.common.errors.TopicAuthorizationException;
import org.apache.kafka.common.errors.TransactionalIdAuthorizationException;
import org.apache.kafka.streams.errors.MissingSourceTopicException;
import org.jspecify.annotations.Nullable;

/** Finds the faults of the cluster among the causes of a stream thread's death. */
final class Diagnosis {
  private Diagnosis() {}

  /** The advice for what ended a stream thread, or null if trying again may be enough. */
  static @Nullable ClusterException of(Throwable failure, ProcessorConfig config) {
    for (Throwable cause : Failures.causes(failure)) {
      String advice = advice(cause, config);
      if (advice != null) {
        return new ClusterException(advice, failure);
      }
    }
    return null;
  }

  private static @Nullable String advice(Throwable cause, ProcessorConfig config) {
    Topics topics = config.topics();
    if (cause instanceof TopicAuthorizationException denied) {
      return "no right to use the topics %s; grant Read on %s, Write on %s, %s and %s, and both on %s and %s"
          .formatted(
              denied.unauthorizedTopics(),
              topics.snapshots(),
              topics.sets(),
              topics.certifications(),
              topics.rejections(),
              config.changelog(),
              config.detour());
    }
    if (cause instanceof GroupAuthorizationException) {
      return "no right to join the group; grant Read on the group " + config.applicationId();
    }
    if (cause instanceof TransactionalIdAuthorizationException) {
      return "no right to transactions; grant Write on the transactional IDs with the prefix "
          + config.applicationId()
          + "-";
    }
    if (cause instanceof AuthenticationException || cause instanceof AuthorizationException) {
      return "the broker refused this client: " + cause.getMessage();
    }
    if (cause instanceof MissingSourceTopicException) {
      return "the topic " + topics.snapshots() + " is gone; create it, or start Backbone again";
    }
    if (cause instanceof InvalidOffsetException lost) {
      return "the group has no valid offset in %s; set one, or change auto.offset.reset"
          .formatted(lost.partitions());
    }
    if (cause instanceof RecordTooLargeException) {
      return "a record was too large to send; start Backbone again, so that it reads the topics'"
          + " max.message.bytes anew, or lower max-record-bytes";
    }
    return cause instanceof ConfigException ? cause.getMessage() : null;
  }
}
