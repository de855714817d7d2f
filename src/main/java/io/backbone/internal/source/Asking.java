package io.backbone.internal.source;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.endpoint.mqtt.MqttConnection;
import java.time.Duration;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * Sends {@code --ask}, and again if no good answer comes. Each question may start a scan of the
 * radio network, so the waits double, and begin at twice what the last answer took.
 */
final class Asking {
  /** A longer wait for an answer says more of an outage than of the gateway's speed. */
  private static final Duration SLOWEST_ANSWER = Duration.ofMinutes(10);

  private static final String ANSWER_MILLIS = "answer";

  private final SourceSettings.Question question;
  private final SourceSettings settings;
  private final EndpointHealth health;
  private final Ledger learned;
  private Instant due = Instant.MIN;
  private Instant lastAsked = Instant.MIN;
  private @Nullable Instant firstUnanswered;
  private boolean heardAnything;
  private Duration patience = Duration.ZERO;

  Asking(SourceSettings.Question question, SourceSettings settings, Intake intake) {
    this.question = question;
    this.settings = settings;
    this.health = intake.health();
    this.learned = intake.ledger("asking.v1");
  }

  /** The next {@link #tick} asks, and blames nobody for what went before. */
  void connected() {
    due = Instant.MIN;
    firstUnanswered = null;
  }

  /** Returns the broker's acknowledgement if it has asked. */
  @Nullable CompletableFuture<?> tick(MqttConnection connection, Instant now) {
    if (now.isBefore(due)) {
      return null;
    }
    if (firstUnanswered == null) {
      firstUnanswered = now;
      patience =
          Collections.max(List.of(settings.access().timeout(), lastAnswer().multipliedBy(2)));
    } else {
      if (!heardAnything) {
        health.failed("nothing has answered on " + question.topic() + " (--ask)");
      }
      patience = patience.multipliedBy(2);
    }
    patience = Collections.min(List.of(patience, settings.every()));
    heardAnything = false;
    lastAsked = now;
    due = now.plus(patience);
    return connection.publish(question.topic(), question.payload().getBytes(UTF_8), false);
  }

  /** A bad answer has been reported as such, and the question stays open. */
  void heard(boolean good, Instant received) {
    if (firstUnanswered == null || received.isBefore(firstUnanswered)) {
      return;
    }
    heardAnything = true;
    if (good) {
      Duration took = Duration.between(firstUnanswered, received);
      if (took.compareTo(SLOWEST_ANSWER) < 0) {
        learned.put(ANSWER_MILLIS, Long.toString(took.toMillis()));
      }
      firstUnanswered = null;
      due = lastAsked.plus(settings.every());
    }
  }

  private Duration lastAnswer() {
    String millis = learned.get(ANSWER_MILLIS);
    return Duration.ofMillis(
        millis != null && millis.matches("\\d{1,9}") ? Long.parseLong(millis) : 0);
  }
}
