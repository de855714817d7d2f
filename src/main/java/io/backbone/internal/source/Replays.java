package io.backbone.internal.source;

import io.backbone.internal.endpoint.mqtt.MqttMessage;
import java.time.Duration;
import java.time.Instant;
import java.util.HashSet;
import java.util.Set;

/**
 * Knows the retained messages that a broker sends again with each subscription. Taken as new, one
 * would undo the messages that came after it, or confirm its own loss of links.
 */
final class Replays {
  enum Verdict {
    NEW,
    /** It is its topic's last message, and has been taken before. */
    REPLAYED,
    /** It has been taken before, and so has a later one. */
    OVERTAKEN
  }

  /** After this long, a retained message has been published again, and is not the broker's copy. */
  private static final Duration AFTER_SUBSCRIBING = Duration.ofSeconds(30);

  /** By topic, the digests of the last message and of the last retained one. */
  private final Ledger taken;

  private final Set<String> retainedTopics = new HashSet<>();
  private Instant subscribed = Instant.EPOCH;

  Replays(Intake intake) {
    taken = intake.ledger("topics.v1");
  }

  void subscribed(Instant now) {
    subscribed = now;
    retainedTopics.clear();
  }

  Verdict judge(MqttMessage message, String digest) {
    String[] known = known(message.topic());
    if (!message.retained()
        || !digest.equals(known[1])
        || message.received().isAfter(subscribed.plus(AFTER_SUBSCRIBING))
        || !retainedTopics.add(message.topic())) {
      return Verdict.NEW;
    }
    return digest.equals(known[0]) ? Verdict.REPLAYED : Verdict.OVERTAKEN;
  }

  void taken(MqttMessage message, String digest) {
    taken.put(
        message.topic(), digest + " " + (message.retained() ? digest : known(message.topic())[1]));
  }

  void cleared(String topic) {
    taken.remove(topic);
  }

  private String[] known(String topic) {
    String entry = taken.get(topic);
    return entry != null && entry.contains(" ")
        ? entry.split(" ", 2)
        : new String[] {Contents.NO_DIGEST, Contents.NO_DIGEST};
  }
}
