package io.backbone.internal.cli.command;

import static io.backbone.internal.message.UserText.quote;
import static io.backbone.internal.report.ResultText.count;

import io.backbone.avro.GraphSnapshot;
import io.backbone.internal.cli.console.ExitStatus;
import io.backbone.internal.cli.console.InputLog;
import io.backbone.internal.client.Forecast;
import io.backbone.internal.client.SnapshotSender;
import io.backbone.internal.graph.Attribute;
import io.backbone.internal.message.CommandFailure;
import io.backbone.internal.message.UserText;
import io.backbone.internal.problem.Snapshot;
import io.backbone.internal.source.Contents;
import io.backbone.internal.source.Downloader;
import io.backbone.internal.source.Origin;
import io.backbone.internal.source.SourceSettings;
import io.backbone.internal.source.Sources;
import java.io.IOException;
import java.io.PrintWriter;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.common.serialization.Serializer;

/**
 * The part of {@code publish} that has an end: retirements, files, and URLs that are fetched once.
 */
final class PublishOnce {
  private static final int MOST_WARNINGS = 10;

  private final SnapshotSender sender;
  private final Forecast forecast;
  private final String topic;
  private final PrintWriter err;
  private final Set<String> warned = new HashSet<>();
  private final Set<String> started = new HashSet<>();
  private final AtomicLong stale = new AtomicLong();
  private final AtomicLong neverExisted = new AtomicLong();
  private final AtomicInteger status = new AtomicInteger(ExitStatus.DONE);

  PublishOnce(
      Map<String, Object> producerSettings,
      String topic,
      Serializer<GraphSnapshot> serializer,
      Forecast forecast,
      PrintWriter err) {
    this.forecast = forecast;
    this.topic = topic;
    this.err = err;
    this.sender =
        new SnapshotSender(
            producerSettings, topic, serializer, reason -> refuse(reason, ExitStatus.BAD_INPUT));
  }

  /** Returns the exit status, once the broker has acknowledged it all. */
  int run(List<String> retired, List<Sources.Given> inputs, CompletableFuture<?> stopped) {
    boolean complete;
    try (sender) {
      complete =
          sender.sendUntil(
              stopped,
              () -> {
                retired.forEach(this::retire);
                sendAll(inputs);
              });
    } finally {
      summarize();
    }
    if (sender.failure().isDone()) {
      throw sender.failure().join();
    }
    // Standard input may have no end but Ctrl-C.
    if (!complete && inputs.stream().noneMatch(input -> input.text().equals("-"))) {
      throw new CommandFailure("stopped before everything was sent");
    }
    return status.get();
  }

  /** The tombstone goes in any case: the processor's state can outlive the topics' retention. */
  private void retire(String networkId) {
    if (!forecast.retire(networkId)) {
      neverExisted.incrementAndGet();
      err.println("note: there is no network " + quote(networkId) + " to retire");
    }
    sender.retire(networkId);
  }

  /** Files that follow each other under the same options are read together, for --merge. */
  private void sendAll(List<Sources.Given> inputs) {
    List<Sources.Given> files = new ArrayList<>();
    for (Sources.Given input : inputs) {
      Origin origin = Origin.of(input.text());
      if (origin != null
          || (!files.isEmpty() && !files.get(0).settings().equals(input.settings()))) {
        sendFiles(files);
        files.clear();
      }
      if (origin == null) {
        files.add(input);
      } else {
        fetch(origin, input.settings());
      }
    }
    sendFiles(files);
  }

  private void sendFiles(List<Sources.Given> files) {
    if (!files.isEmpty()) {
      SourceSettings settings = files.get(0).settings();
      InputLog log = new InputLog(err);
      log.read(
          files.stream().map(Sources.Given::text).toList(),
          settings.reading().get(),
          (snapshot, file) -> send(settings.withOverrides(snapshot), file));
      if (log.sawFault()) {
        status.set(ExitStatus.BAD_INPUT);
      }
    }
  }

  private void fetch(Origin origin, SourceSettings settings) {
    String name = origin.address().toString();
    try (Downloader downloader = new Downloader(settings.access())) {
      Contents contents = downloader.read(origin, settings);
      contents.notes().forEach(new InputLog(err)::note);
      contents.faults().forEach(fault -> refuse(fault, ExitStatus.BAD_INPUT));
      contents.snapshots().forEach(snapshot -> send(settings.withOverrides(snapshot), name));
    } catch (IOException e) {
      refuse(UserText.escape(name + ": " + e.getMessage()), ExitStatus.FAILED);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void send(Snapshot snapshot, String file) {
    if (snapshot.network().nodeCount() == 0) {
      refuse(UserText.escape(file) + ": " + Snapshot.NO_NODES, ExitStatus.BAD_INPUT);
      return;
    }
    String id = snapshot.networkId();
    if (snapshot.network().has(Attribute.CURRENT_MEMBER)
        && started.add(id)
        && forecast.mayExist(id)) {
      err.println(
          "note: if %s has a result already, changes count from that; --retire starts it anew from its current members"
              .formatted(quote(id)));
    }
    forecast.publish(snapshot).ifPresent(last -> warnOfStale(snapshot, last));
    sender.send(snapshot, file);
  }

  private void warnOfStale(Snapshot snapshot, Instant last) {
    stale.incrementAndGet();
    if (warned.size() < MOST_WARNINGS && warned.add(snapshot.networkId())) {
      err.println(
          ("warning: the snapshot of %1$s at %2$s is older than its last one, at %3$s, so it will be"
                  + " rejected as stale and the live roles stay as they are. To solve it in its"
                  + " place in history: backbone replay --order snapshot --network %1$s")
              .formatted(quote(snapshot.networkId()), snapshot.timestamp(), last));
    }
  }

  private void refuse(String reason, int withStatus) {
    status.accumulateAndGet(withStatus, Math::max);
    err.println("backbone: " + reason);
  }

  private void summarize() {
    long retirements = sender.retirementsAcknowledged() - neverExisted.get();
    if (retirements > 0) {
      err.println("retired " + count(retirements, "network"));
    }
    if (sender.snapshotsAcknowledged() > 0) {
      err.println(
          "published %s to %s%s"
              .formatted(
                  count(sender.snapshotsAcknowledged(), "snapshot"),
                  topic,
                  stale.get() == 0 ? "" : "; " + stale + " will be rejected as stale"));
    }
  }
}
