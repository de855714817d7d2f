package io.backbone.internal.replay.compare;

import static io.backbone.internal.report.ResultText.count;

import io.backbone.internal.decision.Decision;
import io.backbone.internal.record.InputRecord;
import io.backbone.internal.record.Reason;
import io.backbone.internal.replay.history.Outcome;
import io.backbone.internal.result.SolveResult;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** All that a replay has found so far: a comparison for each trial, and what to bear in mind. */
public final class Summary {
  /** The row of the records whose key names no network. No network has this ID. */
  public static final String NO_NETWORK = "";

  private final List<Comparison> comparisons;
  private final OptionsInSnapshots ownOptions;
  private final @Nullable Timelines timelines;
  private final List<String> caveats = new ArrayList<>();
  private final List<String> remarks = new ArrayList<>();
  private long stale;

  /** The timelines, if any, are told of every record too. */
  public Summary(List<Trial> trials, @Nullable Timelines timelines) {
    this.comparisons = trials.stream().map(Comparison::new).toList();
    this.ownOptions = new OptionsInSnapshots(trials.get(0));
    this.timelines = timelines;
  }

  /** Adds a record with the decision of each trial. */
  public void add(InputRecord input, List<Decision> decisions, @Nullable Outcome live) {
    String networkId = Objects.requireNonNullElse(networkOf(decisions.get(0)), NO_NETWORK);
    Measured then = Measured.ofLive(live);
    List<@Nullable SolveResult> sets = new ArrayList<>();
    sets.add(then == null ? null : then.published());
    for (int i = 0; i < decisions.size(); i++) {
      Measured now = Measured.of(decisions.get(i));
      comparisons.get(i).add(input.position(), networkId, now, then);
      sets.add(now.published());
    }
    decisions.stream()
        .filter(Decision.Publish.class::isInstance)
        .findFirst()
        .ifPresent(first -> ownOptions.add(((Decision.Publish) first).solved().snapshot()));
    if (decisions.get(0) instanceof Decision.Reject reject
        && reject.rejection().reason() == Reason.STALE) {
      stale++;
    }
    if (timelines != null) {
      timelines.add(networkId, input.timestamp(), sets);
    }
  }

  /** Adds a reason why outcomes may differ from the live ones, or be missing. */
  public void caveat(String sentence) {
    caveats.add(sentence);
  }

  /** Adds a note that says nothing about the outcomes. */
  public void remark(String sentence) {
    remarks.add(sentence);
  }

  public List<Comparison> comparisons() {
    return comparisons;
  }

  /** In ID order. */
  public Set<String> networkIds() {
    return comparisons.get(0).networks().keySet();
  }

  /** Whether options are compared, and so each trial has a name. */
  public boolean comparesOptions() {
    return !comparisons.get(0).trial().compared().isEmpty();
  }

  /** Whether {@code --consistency} kept back a set of the replay. */
  public boolean anyWithheld() {
    return comparisons.stream().anyMatch(each -> each.total().replay().outcomes().withheld() > 0);
  }

  /** What a reader must know to take the figures rightly. */
  public List<String> notes() {
    Set<String> notes = new LinkedHashSet<>(ownOptions.notes());
    notes.addAll(remarks);
    notes.addAll(caveats);
    for (Comparison comparison : comparisons) {
      String settings = comparison.settingsNote();
      if (settings != null) {
        notes.add(settings);
      }
      if (caveats.isEmpty() && comparison.differsUnderLiveSettings()) {
        notes.add(
            "results differ under the live settings, as they do when another release wrote the live"
                + " ones: it proves other bounds, and may choose other sets");
      }
      long unbounded = comparison.total().replay().all().without(Measure.CHECKED_RATIO);
      if (unbounded > 0) {
        notes.add(
            "%s: the checked ratio leaves out %s with no checked bound"
                .formatted(comparison.trial().label(), count(unbounded, "set")));
      }
    }
    if (stale > 0) {
      notes.add(
          "rejected as stale: %s that arrived late; --order snapshot solves each network in its own order"
              .formatted(count(stale, "snapshot")));
    }
    return List.copyOf(notes);
  }

  private static @Nullable String networkOf(Decision decision) {
    if (decision instanceof Decision.Publish publish) {
      return publish.solved().snapshot().networkId();
    }
    return decision instanceof Decision.Reject reject
        ? reject.rejection().networkId()
        : ((Decision.Retire) decision).networkId();
  }
}
