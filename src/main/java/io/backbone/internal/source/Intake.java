package io.backbone.internal.source;

import io.backbone.internal.endpoint.Digest;
import io.backbone.internal.endpoint.EndpointHealth;
import io.backbone.internal.kafka.Position;
import io.backbone.internal.message.Failures;
import io.backbone.internal.message.InputException;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.record.AvroMapping;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.common.utils.Utils;
import org.jspecify.annotations.Nullable;

/**
 * Publishes what is new in one source's documents. One thread at a time.
 *
 * <p>An unchanged snapshot goes again in two cases: once after a start, since the processor's
 * settings may have changed, and once to confirm a loss of links that the processor held back.
 */
final class Intake {
  enum Outcome {
    /** All that was new is published. */
    TAKEN,
    /** The document, or a part of it, is bad. The rest is published. */
    FAULTY,
    /** The cluster did not take it, and it should be offered again. */
    NOT_SENT
  }

  private record Sent(Position position, boolean repeat) {}

  private final SourceSettings settings;
  private final Outlet outlet;
  private final EndpointHealth health;
  private final Path state;
  private final Ledger lastPublished;
  private final Map<String, Sent> sentSinceStart = new HashMap<>();

  /** The source's ledgers are files whose names begin as {@code state} does. */
  Intake(SourceSettings settings, Outlet outlet, EndpointHealth health, Path state) {
    this.settings = settings;
    this.outlet = outlet;
    this.health = health;
    this.state = state;
    this.lastPublished = ledger("networks");
  }

  EndpointHealth health() {
    return health;
  }

  Ledger ledger(String subject) {
    return new Ledger(Path.of(state + "." + subject + ".v1"), health::note);
  }

  /** Whether the same document, if it came again, would confirm a snapshot that is held back. */
  boolean owesConfirmation() {
    return sentSinceStart.keySet().stream().anyMatch(this::isWorthRepeating);
  }

  Outcome take(InputStream document, String name, ReadOptions options) throws InterruptedException {
    return take(Findings.of(document, name, options, settings.maxBytes()));
  }

  Outcome take(Findings findings) throws InterruptedException {
    findings.notes().forEach(health::note);
    Map<String, List<Snapshot>> byNetwork = new LinkedHashMap<>();
    for (Snapshot found : findings.snapshots()) {
      byNetwork
          .computeIfAbsent(found.networkId(), network -> new ArrayList<>())
          .add(settings.withOverrides(found));
    }
    List<String> faults = new ArrayList<>(findings.faults());
    try {
      for (List<Snapshot> history : byNetwork.values()) {
        publishNew(history, faults);
      }
    } catch (RuntimeException | OutOfMemoryError e) {
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
      health.failed("its snapshots cannot be published: " + Failures.describe(e));
      return Outcome.NOT_SENT;
    }
    if (!faults.isEmpty()) {
      health.failed(faults.get(0));
      return Outcome.FAULTY;
    }
    health.succeeded();
    return Outcome.TAKEN;
  }

  /** Of a history that has grown, only what follows the last one published is new. */
  private void publishNew(List<Snapshot> history, List<String> faults) throws InterruptedException {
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
    for (int i = Math.min(known + 1, end); i <= end; i++) {
      Instant time = history.get(i).timestamp();
      if (i < end && time != null && lastTime != null && time.isBefore(lastTime)) {
        continue;
      }
      try {
        Position position = outlet.send(history.get(i), health);
        sentSinceStart.put(
            network, new Sent(position, repeat && sentSinceStart.containsKey(network)));
        lastPublished.put(network, marks.get(i));
        health.countMessage();
      } catch (InputException e) {
        faults.add(String.valueOf(e.getMessage()));
      }
    }
  }

  private boolean isWorthRepeating(String network) {
    Sent sent = sentSinceStart.get(network);
    return sent == null || (!sent.repeat() && outlet.awaitsConfirmation(network, sent.position()));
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
