package io.backbone.internal.replay.summary;

import static io.backbone.internal.report.ResultText.count;

import io.backbone.internal.kafka.Position;
import io.backbone.internal.replay.compare.Agreement;
import io.backbone.internal.replay.compare.Comparison;
import io.backbone.internal.replay.compare.Figures;
import io.backbone.internal.replay.compare.Measure;
import io.backbone.internal.replay.compare.Tally;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;

/** How one trial stands to the live results, in sentences. */
final class Verdict {
  private Verdict() {}

  /** Each line is a label, a colon and a finding. Only the given measures are spoken of. */
  static List<String> of(Comparison comparison, List<Measure> measures) {
    Tally total = comparison.total();
    long compared = total.live().outcomes().total();
    if (compared == 0) {
      return List.of();
    }
    List<String> lines = new ArrayList<>();
    Position first = comparison.firstDifference();
    lines.add(
        "identical: %s of %s%s"
            .formatted(
                total.count(Agreement.IDENTICAL),
                count(compared, "outcome"),
                first == null ? "" : "; the first that differs is of " + first));
    if (first != null) {
      lines.add("different: " + differences(total));
      lines.add("gained: " + changes(total, measures, true));
      lines.add("lost: " + changes(total, measures, false));
    }
    Comparison.ServiceLoss worst = comparison.worstLoss();
    if (worst != null) {
      lines.add(
          "served fewer nodes: in %s; at worst %s of %s go without, against %s live (%s, %s)"
              .formatted(
                  count(comparison.losses(), "snapshot"),
                  worst.unserved(),
                  worst.nodes(),
                  worst.live(),
                  SummaryTable.name(worst.networkId()),
                  worst.source()));
    }
    return lines;
  }

  static Optional<String> notCompared(Tally total) {
    long alone = total.replay().outcomes().total() - total.live().outcomes().total();
    return alone == 0
        ? Optional.empty()
        : Optional.of(
            "not compared: " + count(alone, "record") + " without one whole live outcome");
  }

  private static String differences(Tally total) {
    StringJoiner kinds = new StringJoiner(", ");
    for (Agreement agreement : Agreement.values()) {
      if (agreement != Agreement.IDENTICAL && total.count(agreement) > 0) {
        kinds.add(total.count(agreement) + " " + words(agreement));
      }
    }
    return kinds.toString();
  }

  private static String words(Agreement agreement) {
    return switch (agreement) {
      case IDENTICAL -> "identical";
      case OTHER_CERTIFICATE -> "with the same set but another certificate";
      case OTHER_SET -> "with another set";
      case SAME_REFUSAL -> "refused alike but in other words";
      case OTHER_OUTCOME -> "with another kind of outcome";
    };
  }

  /** Measures are taken over the records for which both sides have a set. */
  private static String changes(Tally total, List<Measure> measures, boolean gains) {
    StringJoiner changes = new StringJoiner(", ").setEmptyValue("nothing");
    long sets = gains ? total.setsGained() : total.setsLost();
    if (sets > 0) {
      changes.add(count(sets, "set") + (gains ? " where live has none" : " that live has"));
    }
    Figures live = total.live().paired();
    Figures replay = total.replay().paired();
    boolean anyMeasure = false;
    for (Measure measure : measures) {
      Double then = live.get(measure);
      Double now = replay.get(measure);
      String from = SummaryTable.cell(measure, live);
      String to = SummaryTable.cell(measure, replay);
      if (then != null && now != null && !from.equals(to)) {
        boolean better = measure.moreIsBetter() ? now > then : now < then;
        if (better == gains) {
          changes.add(measure.words() + " " + from + " to " + to);
          anyMeasure = true;
        }
      }
    }
    boolean overFewer =
        live.sets() < Math.max(total.live().all().sets(), total.replay().all().sets());
    return changes
        + (overFewer && anyMeasure
            ? " (over the " + count(live.sets(), "set") + " that both have)"
            : "");
  }
}
