package io.backbone.internal.delivery.device;

import io.backbone.avro.DominatingSet;
import io.backbone.internal.delivery.device.DeviceRole.Told;
import io.backbone.internal.endpoint.Address;
import io.backbone.internal.endpoint.EndpointException;
import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.endpoint.Pauses;
import io.backbone.internal.endpoint.mqtt.MqttConnection;
import io.backbone.internal.endpoint.mqtt.MqttMessage;
import io.backbone.internal.endpoint.mqtt.MqttTopics;
import io.backbone.internal.message.UserText;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * The topics of one network's devices. The broker's retained messages are the only record of what
 * they were told, so those are read on each connection before anything is sent. Thread-safe.
 */
final class NetworkTopics {
  private static final String DESIRED = "desired";
  private static final String REPORTED = "reported";

  /** Messages that are under way at once, and topics that are asked for at once. */
  private static final int BATCH = 200;

  /** Brokers drop what is past their queue's length, which is seldom shorter than this. */
  private static final int MAY_BE_CUT = 100;

  /** MQTT does not mark the end of the retained messages, so a pause has to. */
  private static final Duration QUIET = Duration.ofMillis(50);

  private final String networkId;
  private final String topic;
  private final boolean awaitsReports;
  private final Handover handover;
  private final EndpointHealth health;
  private final Lock sending = new ReentrantLock();
  private final Map<String, Told> retained = new ConcurrentHashMap<>();
  private final Set<String> listed = ConcurrentHashMap.newKeySet();
  private final Set<String> reporters = ConcurrentHashMap.newKeySet();
  private final AtomicLong replays = new AtomicLong();
  private final AtomicBoolean changed = new AtomicBoolean();
  private volatile @Nullable MqttConnection readOn;
  private volatile boolean released;
  private volatile Instant retryAt = Instant.MIN;
  private boolean failing;

  NetworkTopics(String networkId, String topic, Duration patience, EndpointHealth health) {
    this.networkId = networkId;
    this.topic = topic;
    this.awaitsReports = !patience.isZero();
    this.handover = new Handover(networkId, patience);
    this.health = health;
  }

  /** Returns once the broker has all that may be sent now. No set stands for a retirement. */
  void deliver(MqttConnection broker, @Nullable DominatingSet set)
      throws EndpointException, InterruptedException {
    sending.lockInterruptibly();
    try {
      Map<String, DeviceRole> roles = set == null ? Map.of() : DeviceRole.allIn(set);
      boolean unread = !broker.equals(readOn);
      if (unread) {
        readRoles(broker, roles.keySet());
      }
      handover.want(roles, set == null || set.getAssignments() != null);
      if (unread && awaitsReports) {
        readReports(broker);
      }
      readOn = broker;
      send(broker);
    } finally {
      sending.unlock();
    }
  }

  /** Sends what has become due since the last delivery, unless one is under way. */
  void goOn(MqttConnection broker) throws InterruptedException {
    if (!broker.equals(readOn)
        || handover.isSettled()
        || Instant.now().isBefore(retryAt)
        || !sending.tryLock()) {
      return;
    }
    try {
      send(broker);
      if (failing) {
        health.mended(networkId);
        failing = false;
      }
    } catch (EndpointException e) {
      retryAt = Instant.now().plus(Pauses.LONGEST);
      health.failed(networkId, e.getMessage() + ", for the network " + UserText.quote(networkId));
      failing = true;
    } finally {
      sending.unlock();
    }
  }

  /** Takes a message of the network's own topic, or of {@code NODE/KIND} under it. */
  void hear(MqttMessage message) {
    String[] levels = message.topic().substring(topic.length()).split("/", -1);
    byte[] payload = message.payload();
    boolean cleared = payload != null && payload.length == 0;
    if (message.retained()) {
      replays.incrementAndGet();
    }
    if (levels.length == 1) {
      DeviceRole.nodesIn(payload).forEach(listed::add);
      return;
    }
    String node = Address.decoded(levels[1]);
    boolean ours = MqttTopics.level(node).equals(levels[1]);
    if (levels[2].equals(DESIRED)) {
      if (ours && !cleared) {
        retained.put(node, Told.parse(payload));
      }
      return;
    }
    Boolean member = DeviceRole.reportedIn(payload);
    boolean taken =
        ours && (cleared || member != null) && handover.report(node, member, message.retained());
    if (taken) {
      reporters.add(node);
      changed.set(true);
    } else if (!cleared) {
      health.countIgnoredReport();
      health.note(
          "reports are ignored unless they are {\"member\": true} or {\"member\": false}, from a"
              + " node of "
              + UserText.quote(networkId));
    }
  }

  synchronized void showStatus() {
    if (awaitsReports && !released && changed.getAndSet(false)) {
      health.showRoles(handover.status(Instant.now()));
    }
  }

  /** The network is retired, or another process's to deliver. */
  @SuppressWarnings("FutureReturnValueIgnored") // Reports that still come are dropped.
  synchronized void release() {
    released = true;
    health.hideRoles(networkId);
    health.forget(networkId);
    MqttConnection broker = readOn;
    if (awaitsReports && broker != null && broker.isOpen()) {
      broker.unsubscribe(List.of(topic + "/+/" + REPORTED));
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The account may not be allowed to clear reports.
  private void send(MqttConnection broker) throws EndpointException, InterruptedException {
    while (!released) {
      List<Handover.Change> changes = handover.next(Instant.now());
      if (changes.isEmpty()) {
        return;
      }
      changed.set(true);
      for (List<Handover.Change> batch : batches(changes)) {
        List<CompletableFuture<?>> answers = new ArrayList<>();
        for (Handover.Change change : batch) {
          Told told = change.told();
          byte[] payload = told == null ? new byte[0] : told.bytes();
          answers.add(broker.publish(topicOf(change.node(), DESIRED), payload, true));
        }
        for (int i = 0; i < batch.size(); i++) {
          Handover.Change change = batch.get(i);
          broker.await(answers.get(i));
          handover.sent(change);
          if (change.told() == null && change.hasReported()) {
            broker.publish(topicOf(change.node(), REPORTED), new byte[0], true);
          }
        }
      }
    }
  }

  private void readRoles(MqttConnection broker, Set<String> nodes)
      throws EndpointException, InterruptedException {
    retained.clear();
    listed.clear();
    read(broker, List.of(topic + "/+/" + DESIRED));
    if (retained.size() >= MAY_BE_CUT) {
      read(broker, List.of(topic));
      Set<String> missing = new HashSet<>(nodes);
      missing.addAll(listed);
      missing.addAll(handover.nodes());
      missing.removeAll(retained.keySet());
      readEach(broker, missing, DESIRED);
    }
    handover.found(Map.copyOf(retained), Instant.now());
    retained.clear();
    listed.clear();
    changed.set(true);
  }

  private void readReports(MqttConnection broker) throws EndpointException, InterruptedException {
    reporters.clear();
    long before = replays.get();
    broker.await(broker.subscribe(List.of(topic + "/+/" + REPORTED)));
    awaitQuiet();
    if (replays.get() - before >= MAY_BE_CUT) {
      Set<String> missing = new HashSet<>(handover.nodes());
      missing.removeAll(reporters);
      readEach(broker, missing, REPORTED);
    }
  }

  private void readEach(MqttConnection broker, Collection<String> nodes, String kind)
      throws EndpointException, InterruptedException {
    for (List<String> batch : batches(nodes.stream().map(node -> topicOf(node, kind)).toList())) {
      read(broker, batch);
    }
  }

  private void read(MqttConnection broker, List<String> filters)
      throws EndpointException, InterruptedException {
    broker.await(broker.subscribe(filters));
    awaitQuiet();
    broker.await(broker.unsubscribe(filters));
  }

  private void awaitQuiet() throws InterruptedException {
    long before;
    do {
      before = replays.get();
      Thread.sleep(QUIET.toMillis());
    } while (replays.get() != before);
  }

  private String topicOf(String node, String kind) {
    return topic + "/" + MqttTopics.level(node) + "/" + kind;
  }

  private static <T> List<List<T>> batches(List<T> all) {
    List<List<T>> batches = new ArrayList<>();
    for (int from = 0; from < all.size(); from += BATCH) {
      batches.add(all.subList(from, Math.min(all.size(), from + BATCH)));
    }
    return batches;
  }
}
