package io.backbone.internal.source;

import io.backbone.internal.endpoint.Address;
import io.backbone.internal.endpoint.Digest;
import io.backbone.internal.endpoint.EndpointException;
import io.backbone.internal.endpoint.mqtt.MqttConnection;
import io.backbone.internal.endpoint.mqtt.MqttMessage;
import io.backbone.internal.endpoint.mqtt.MqttSession;
import io.backbone.internal.endpoint.mqtt.MqttTopics;
import io.backbone.internal.folder.FolderLock;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * An MQTT topic, in a lasting session. A message is acknowledged only once it has been dealt with,
 * so the broker keeps it through a crash or an outage of the cluster.
 */
final class Subscription extends LoopingInlet {
  /**
   * How the networks are named that nothing else names.
   *
   * @param whole for the topic as a whole
   * @param prefix begins the names that wildcards give
   */
  record Naming(Origin origin, String whole, String prefix) {}

  private static final Duration TICK = Duration.ofMillis(100);
  private static final Duration BETWEEN_LOOKS = Duration.ofMillis(500);

  private final Naming naming;
  private final Address address;
  private final SourceSettings settings;
  private final boolean shared;

  /** What had come, and was not yet taken, when the last connection ended. */
  private final Deque<MqttMessage> unread = new ArrayDeque<>();

  private @Nullable TopicMessages messages;
  private @Nullable Asking asking;
  private @Nullable MqttSession session;
  private volatile @Nullable FolderLock seat;

  /** Connects to nothing yet. */
  Subscription(Naming naming, SourceSettings settings) {
    this.naming = naming;
    this.address = naming.origin().address();
    this.settings = settings;
    this.shared = MqttTopics.isShared(address.topic());
  }

  /** The last level that is no wildcard, or else the host. */
  static String shortName(Address address) {
    return MqttTopics.levels(address.topic()).stream()
        .filter(level -> !level.matches("[+#]?"))
        .reduce((earlier, later) -> later)
        .orElse(address.authority());
  }

  @Override
  public void open(Intake intake) {
    messages =
        intake.options().window() == null
            ? new MapMessages(naming, settings, intake)
            : new Gathering(
                address.toString(),
                () -> naming.origin().naming(intake.options(), naming.whole()),
                settings.channelKeys(),
                intake);
    SourceSettings.Question question = settings.question();
    asking = question == null ? null : new Asking(question, settings, intake);
    // The last two names of the state's path are digests of the input topic and of the source.
    Path state = intake.statePath("session").toAbsolutePath();
    String identity = state.subpath(state.getNameCount() - 2, state.getNameCount()).toString();
    session = MqttSession.lasting(shared ? identity + seat(intake) : identity, settings.maxBytes());
  }

  @Override
  void serve(Intake intake) throws IOException, InterruptedException {
    MqttConnection connection;
    try {
      connection = MqttConnection.open(address, settings.access(), Objects.requireNonNull(session));
    } catch (EndpointException e) {
      intake.keepUpToDate(Objects.requireNonNull(messages)::reread);
      throw e;
    }
    try (connection) {
      // Taking those that the broker sends again would take them twice, and out of order.
      unread.removeIf(message -> message.assured() && connection.isResumed());
      while (!unread.isEmpty()) {
        take(unread.removeFirst(), intake);
      }
      listen(connection, intake);
    } finally {
      unread.addAll(connection.unread());
    }
  }

  @Override
  public void close() {
    super.close();
    FolderLock held = seat;
    if (held != null) {
      held.close();
    }
  }

  /** The members of a shared subscription each need a session of their own. */
  private String seat(Intake intake) {
    String fresh = Digest.of(UUID.randomUUID().toString());
    try {
      FolderLock.Slot slot = FolderLock.firstFree(intake.statePath("seats"));
      seat = slot.lock();
      Ledger ledger = new Ledger(slot.folder().resolve("seat.v1"), intake.health()::note);
      String name = Objects.requireNonNullElse(ledger.get("seat"), fresh);
      ledger.put("seat", name);
      return name;
    } catch (IOException e) {
      intake
          .health()
          .note("a restart will begin a new session, since --source-state cannot be used");
      return fresh;
    }
  }

  private void listen(MqttConnection connection, Intake intake)
      throws IOException, InterruptedException {
    TopicMessages topic = Objects.requireNonNull(messages);
    topic.subscribed(Instant.now());
    if (asking != null) {
      asking.connected();
    }
    // The broker's answers may queue behind messages, so nothing waits for them.
    CompletableFuture<?> answer = connection.subscribe(List.of(address.topic()));
    Instant lastSign = Instant.now();
    Instant nextLook = Instant.MIN;
    boolean subscribed = false;
    boolean heard = false;
    while (connection.isOpen()) {
      checkOpen();
      if (answer != null && answer.isDone()) {
        connection.await(answer);
        if (!subscribed && !heard) {
          intake.health().recovered();
        }
        answer = null;
        subscribed = true;
      }
      MqttMessage message = connection.poll(TICK);
      if (message != null) {
        if (!subscribed && !heard) {
          intake.health().recovered();
        }
        heard = true;
        take(message, intake);
        message.acknowledgement().run();
      }
      Instant now = Instant.now();
      if (answer == null || message != null) {
        lastSign = now;
      } else if (now.isAfter(lastSign.plus(settings.access().timeout())) && !answer.isDone()) {
        throw settings.access().timedOut();
      }
      if (now.isAfter(nextLook)) {
        nextLook = now.plus(BETWEEN_LOOKS);
        intake.keepUpToDate(topic::reread);
      }
      if (subscribed && connection.isOpen()) {
        topic.tick(message == null ? now : message.received());
        if (asking != null && answer == null && message == null) {
          answer = asking.tick(connection, now);
        }
      }
    }
    throw MqttConnection.lost();
  }

  private void take(MqttMessage message, Intake intake) throws InterruptedException {
    byte[] payload = message.payload();
    TopicMessages.Heard heard = TopicMessages.Heard.BAD;
    if (payload == null) {
      String name = address.origin() + "/" + message.topic();
      intake.health().failed(name + ": " + Contents.tooLarge(settings.maxBytes()));
    } else {
      heard = Objects.requireNonNull(messages).take(message, payload);
    }
    if (asking != null && heard != TopicMessages.Heard.NOTHING_NEW) {
      asking.heard(heard == TopicMessages.Heard.GOOD, message.received());
    }
  }
}
