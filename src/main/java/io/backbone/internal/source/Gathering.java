package io.backbone.internal.source;

import io.backbone.internal.endpoint.mqtt.MqttMessage;
import io.backbone.internal.read.ReportWindow;
import io.backbone.internal.read.draft.ReadOptions;
import io.backbone.internal.read.neighbour.ChannelKey;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * MQTT messages that are single nodes' reports. They make a snapshot only after a whole window has
 * been listened to: half a window would look like a network that has lost half its nodes.
 */
final class Gathering implements TopicMessages {
  /**
   * A gap of more than this part of the window begins it again. Else a daily blip could starve it.
   */
  private static final int GAP_DIVISOR = 20;

  /** How long it may hear nothing but messages that are of no use. */
  private static final Duration USELESS = Duration.ofMinutes(1);

  /** When it says that no link has been heard of, though some nodes report only every few hours. */
  private static final Duration LINKLESS = Duration.ofMinutes(5);

  private final Contents found = new Contents();
  private final Supplier<ReadOptions> options;
  private final Intake intake;
  private final ReportWindow reports;
  private final Duration window;
  private final Duration step;
  private @Nullable Instant lastTick;
  private Instant due = Instant.MAX;
  private boolean windowIsWhole;
  private boolean outdated;
  private boolean saidUseless;
  private Instant lastUsable = Instant.MIN;
  private Instant uselessAt = Instant.MAX;
  private Instant linklessAt = Instant.MAX;
  private @Nullable String lastFault;

  Gathering(String name, Supplier<ReadOptions> options, List<ChannelKey> keys, Intake intake) {
    this.options = options;
    this.intake = intake;
    window = Objects.requireNonNull(options.get().window());
    step = Objects.requireNonNullElse(options.get().step(), window);
    reports = new ReportWindow(name, options.get(), keys, found);
  }

  /** There has been a gap since the last {@link #tick}, if there was one. */
  @Override
  public void subscribed(Instant now) {
    if (lastTick == null
        || Duration.between(lastTick, now).compareTo(window.dividedBy(GAP_DIVISOR)) > 0) {
      due = now.plus(window);
      windowIsWhole = false;
    }
    lastTick = now;
  }

  /** Junk on a shared channel is noted, and is an outage only if there is nothing else. */
  @Override
  public Heard take(MqttMessage message, byte[] payload) {
    if (payload.length == 0) {
      return Heard.NOTHING_NEW;
    }
    Instant now = message.received();
    long usable = reports.usable();
    boolean reported = reports.add(payload, now);
    Contents remarks = found.drain();
    remarks.notes().forEach(intake.health()::note);
    remarks.faults().forEach(intake.health()::note);
    if (reports.usable() > usable) {
      linklessAt = usable == 0 ? now.plus(LINKLESS) : linklessAt;
      lastUsable = now;
      uselessAt = Instant.MAX;
      lastFault = null;
      if (saidUseless) {
        saidUseless = false;
        intake.health().recovered();
      }
    } else if (lastUsable.isBefore(now.minus(window))) {
      uselessAt = uselessAt.equals(Instant.MAX) ? now.plus(USELESS) : uselessAt;
      remarks.faults().forEach(fault -> lastFault = fault);
    }
    return reported ? Heard.GOOD : Heard.NOTHING_NEW;
  }

  @Override
  public void tick(Instant now) throws InterruptedException {
    lastTick = now;
    warnEarly(now);
    if (!now.isBefore(due)) {
      Instant from = due.minus(window);
      due = now.plus(step);
      windowIsWhole = true;
      publish(from, now);
    } else if (outdated && windowIsWhole) {
      publish(now.minus(window), now);
    }
  }

  @Override
  public void reread() {
    outdated = true;
  }

  private void warnEarly(Instant now) {
    if (!now.isBefore(uselessAt)) {
      uselessAt = Instant.MAX;
      saidUseless = true;
      intake
          .health()
          .failed(
              "it hears only messages that it cannot use: "
                  + Objects.requireNonNullElse(
                      lastFault, "none tells of a node's neighbours, name or position"));
    }
    if (!now.isBefore(linklessAt)) {
      linklessAt = Instant.MAX;
      if (!reports.hasLinks(now.minus(window))) {
        intake.health().note("nodes are heard, but so far no list of neighbours and no traceroute");
      }
    }
  }

  private void publish(Instant from, Instant now) throws InterruptedException {
    outdated = false;
    reports.publish(from, now.truncatedTo(ChronoUnit.MILLIS), options.get());
    Contents contents = found.drain();
    if (contents.snapshots().isEmpty() && contents.faults().isEmpty()) {
      intake.health().failed("no node has reported its neighbours in the last --window");
    } else {
      intake.takeSurely(contents, Intake.Occasion.NEW);
    }
  }
}
