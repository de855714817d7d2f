package io.backbone.internal.source;

import dev.failsafe.Failsafe;
import dev.failsafe.FailsafeException;
import io.backbone.internal.endpoint.Digest;
import io.backbone.internal.endpoint.EndpointException;
import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.endpoint.Pauses;
import io.backbone.internal.graph.NetworkGraph;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.message.Failures;
import io.backbone.internal.message.InputException;
import io.backbone.internal.message.UserText;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.record.AvroMapping;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * Publishes what is new in one source's documents. One thread at a time.
 *
 * <p>An unchanged snapshot goes again in two cases: once after a start, since the processor's
 * settings may have changed, and once to confirm a loss of links that the processor held back.
 */
final class Intake {
  /** Why a document is read. */
  enum Occasion {
    /** The source has given it. */
    NEW,
    /** As {@link #NEW}, but its predecessor may have been read under other options. */
    RESUMED,
    /**
     * It has been read before, and settings may have changed. Only its end counts. It is no second
     * witness, so it confirms no loss of links but one that the settings have caused.
     */
    AGAIN
  }

  /** Reads a source's last documents again. */
  interface Rereading {
    void run() throws IOException, InterruptedException;
  }

  private record Sent(Position position, Occasion occasion, boolean repeat) {}

  private static final String NODES_FILE = "--nodes";

  /** So few nodes may really all be out of each other's reach. */
  private static final int MOST_NODES_APART = 4;

  private final SourceSettings settings;
  private final Outlet outlet;
  private final EndpointHealth health;
  private final Path state;
  private final Ledger lastPublished;
  private final Ledger heldBack;
  private final Map<String, Sent> sentSinceStart = new HashMap<>();
  private final Set<String> toConfirm = new HashSet<>();
  private ReadOptions options;
  private @Nullable String optionsProblem;
  private boolean outdated;
  private Set<String> lastNetworks = Set.of();

  /** The source's state is in files whose names begin as {@code state} does. */
  Intake(SourceSettings settings, Outlet outlet, EndpointHealth health, Path state) {
    this.settings = settings;
    this.outlet = outlet;
    this.health = health;
    this.state = state;
    this.lastPublished = ledger("networks.v1");
    this.heldBack = ledger("held.v1");
    this.options = settings.reading().get();
  }

  EndpointHealth health() {
    return health;
  }

  /** They change only in {@link #keepUpToDate}. */
  ReadOptions options() {
    return options;
  }

  Path statePath(String subject) {
    return Path.of(state + "." + subject);
  }

  Ledger ledger(String subject) {
    return new Ledger(statePath(subject), health::note);
  }

  /** Whether the same document, if it came again, would confirm a snapshot that is held back. */
  boolean owesConfirmation() {
    return sentSinceStart.keySet().stream().anyMatch(this::isWorthRepeating);
  }

  /** To be called every few seconds. It runs the rereading if that could change something. */
  void keepUpToDate(Rereading rereading) throws IOException, InterruptedException {
    ReadOptions latest = settings.reading().get();
    outdated |= !latest.equals(options);
    options = latest;
    String problem = settings.reading().problem();
    if (problem == null) {
      health.mended(NODES_FILE);
    } else if (!problem.equals(optionsProblem)) {
      health.failed(NODES_FILE, problem + "; the last good table holds");
    }
    optionsProblem = problem;
    sentSinceStart.replaceAll(this::review);
    if (outdated || !toConfirm.isEmpty()) {
      rereading.run();
      outdated = false;
      toConfirm.clear();
    }
  }

  /**
   * Publishes, and tells the source's health. Says whether the document was good.
   *
   * @throws EndpointException if the cluster did not take it, and it should be offered again
   */
  boolean take(Contents contents, Occasion occasion)
      throws EndpointException, InterruptedException {
    List<String> faults = publish(contents, occasion);
    if (faults.isEmpty()) {
      health.succeeded();
    } else {
      health.failed(faults.get(0));
    }
    return faults.isEmpty();
  }

  /** The source says that its last document still holds. */
  void unchanged() {
    health.heard(lastNetworks);
    health.succeeded();
  }

  /** As {@link #take}, for a document that cannot be had again. It waits for the cluster. */
  boolean takeSurely(Contents contents, Occasion occasion) throws InterruptedException {
    try {
      return Failsafe.with(
              Pauses.<Boolean>betweenTries()
                  .onRetry(
                      tried -> health.failed(String.valueOf(tried.getLastException().getMessage())))
                  .build())
          .get(() -> take(contents, occasion));
    } catch (FailsafeException closing) {
      throw new InterruptedException();
    }
  }

  /** Publishes the good parts, and returns the faults. Throws as {@link #take} does. */
  List<String> publish(Contents contents, Occasion occasion)
      throws EndpointException, InterruptedException {
    contents.notes().forEach(health::note);
    Map<String, List<Snapshot>> byNetwork = new LinkedHashMap<>();
    for (Snapshot found : contents.snapshots()) {
      byNetwork
          .computeIfAbsent(found.networkId(), network -> new ArrayList<>())
          .add(settings.withOverrides(found));
    }
    if (occasion != Occasion.AGAIN) {
      lastNetworks = Set.copyOf(byNetwork.keySet());
      health.heard(lastNetworks);
    }
    List<String> faults = new ArrayList<>(contents.faults());
    try {
      for (List<Snapshot> history : byNetwork.values()) {
        if (occasion == Occasion.AGAIN) {
          publishAgain(history.get(history.size() - 1), faults);
        } else {
          publishNew(history, occasion, faults);
        }
      }
    } catch (RuntimeException | OutOfMemoryError e) {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      throw new EndpointException("its snapshots cannot be published: " + Failures.describe(e));
    }
    return faults;
  }

  private Sent review(String network, Sent sent) {
    if (sent.occasion() != Occasion.AGAIN) {
      if (outlet.isHeldBack(network, sent.position())) {
        heldBack.put(network, "held");
      }
    } else if (isWorthRepeating(network)) {
      toConfirm.add(network);
      return new Sent(sent.position(), sent.occasion(), true);
    }
    return sent;
  }

  /** Of a history that has grown, only what follows the last one published is new. */
  private void publishNew(List<Snapshot> history, Occasion occasion, List<String> faults)
      throws InterruptedException {
    String network = history.get(0).networkId();
    List<String> marks = history.stream().map(Intake::mark).toList();
    String last = lastPublished.get(network);
    int known = last == null ? -1 : marks.lastIndexOf(last);
    int end = history.size() - 1;
    boolean repeat = known == end;
    if (repeat && !isWorthRepeating(network)) {
      return;
    }
    Instant lastTime = timeIn(last);
    // Without times or a known snapshot, nothing tells the new part from the old.
    boolean adrift = occasion == Occasion.RESUMED && last != null && known < 0;
    for (int i = Math.min(known + 1, end); i <= end; i++) {
      Instant time = history.get(i).timestamp();
      boolean old = (time == null || lastTime == null) ? adrift : time.isBefore(lastTime);
      if (i == end || !old) {
        send(history.get(i), marks.get(i), occasion, repeat, faults);
      }
    }
  }

  private void publishAgain(Snapshot snapshot, List<String> faults) throws InterruptedException {
    String network = snapshot.networkId();
    String mark = mark(snapshot);
    boolean repeat = mark.equals(lastPublished.get(network));
    if (heldBack.get(network) == null
        && (!repeat || !sentSinceStart.containsKey(network) || toConfirm.contains(network))) {
      send(snapshot, mark, Occasion.AGAIN, repeat, faults);
    }
  }

  private void send(
      Snapshot snapshot, String mark, Occasion occasion, boolean repeat, List<String> faults)
      throws InterruptedException {
    String network = snapshot.networkId();
    try {
      requireLinks(snapshot);
      Position position = outlet.send(snapshot, health);
      sentSinceStart.put(
          network, new Sent(position, occasion, repeat && sentSinceStart.containsKey(network)));
      toConfirm.remove(network);
      lastPublished.put(network, mark);
      heldBack.remove(network);
      health.countMessage();
    } catch (InputException e) {
      faults.add(Objects.toString(e.getMessage()));
    }
  }

  /** An exporter that has lost its links goes on saying so, which would confirm the loss. */
  private static void requireLinks(Snapshot snapshot) {
    NetworkGraph network = snapshot.network();
    if (network.nodeCount() > MOST_NODES_APART && network.linkCount() == 0) {
      throw InputException.impossible(
          "the map of %s has %d nodes and no link that counts; if that is true, publish it as a file"
              .formatted(UserText.quote(snapshot.networkId()), network.nodeCount()));
    }
  }

  private boolean isWorthRepeating(String network) {
    Sent sent = sentSinceStart.get(network);
    return sent == null || (!sent.repeat() && outlet.mayBeHeldBack(network, sent.position()));
  }

  /** The digest of all that the processor would see, and the time if there is one. */
  private static String mark(Snapshot snapshot) {
    try {
      ByteBuffer avro = AvroMapping.toAvro(snapshot).toByteBuffer();
      String digest = Digest.of(Utils.toArray(avro));
      Instant time = snapshot.timestamp();
      return time == null ? digest : digest + "@" + time.toEpochMilli();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static @Nullable Instant timeIn(@Nullable String mark) {
    return mark != null && mark.matches("\\w+@-?\\d{1,18}")
        ? Instant.ofEpochMilli(Long.parseLong(mark.substring(mark.indexOf('@') + 1)))
        : null;
  }
}
