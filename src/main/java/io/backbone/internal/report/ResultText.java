package io.backbone.internal.report;

import io.backbone.internal.graph.Provenance;
import io.backbone.internal.message.Numbers;
import io.backbone.internal.message.UserText;
import io.backbone.internal.read.text.Cells;
import io.backbone.internal.result.Certification;
import io.backbone.internal.result.Coverage;
import io.backbone.internal.result.SolveResult;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** A result in words. IDs are escaped, so the text is safe on a terminal and in a log. */
public final class ResultText {
  private ResultText() {}

  /** One line, such as {@code plant-7: 3 of 12 nodes (20 links), optimal (checked), +1 -0}. */
  public static String line(SolveResult result) {
    Certification claims = result.certification();
    int size = result.dominatingSet().size();
    StringJoiner line = new StringJoiner(", ");
    line.add(
        "%s: %s of %s (%s)"
            .formatted(
                snapshot(result.networkId(), result.timestamp()),
                size,
                count(result.nodeCount(), "node"),
                count(result.linkCount(), "link")));
    if (claims.cost() != size) {
      line.add("cost " + Numbers.readable(claims.cost()));
    }
    Coverage coverage = claims.coverage();
    line.add(coverage == null || result.leftOut().isEmpty() ? verdict(claims) : verdict(coverage));
    if (coverage != null && coverage.additions() > 0) {
      line.add("given the current members and at most %d more".formatted(coverage.additions()));
    }
    line.add("+" + result.added().size() + " -" + result.removed().size());
    if (!result.isolatedMembers().isEmpty()) {
      line.add(count(result.isolatedMembers().size(), "member") + " with no link");
    }
    if (!result.uncovered().isEmpty()) {
      line.add(result.uncovered().size() + " uncovered");
    }
    if (!result.leftOut().isEmpty()) {
      line.add(result.leftOut().size() + " left out");
    }
    if (!result.belowRedundancy().isEmpty()) {
      line.add(result.belowRedundancy().size() + " below redundancy");
    }
    if (result.parts() != null) {
      line.add(result.parts() == 1 ? "connected" : count(result.parts(), "connected part"));
    }
    if (result.withheld()) {
      line.add("NOT CERTIFIED within a factor of 2");
    }
    return line.toString();
  }

  /** What did not count, such as {@code offline nodes (15), tunnels (174)}; empty if all did. */
  public static String omitted(Provenance provenance) {
    StringJoiner causes = new StringJoiner(", ");
    provenance
        .omitted()
        .forEach((cause, count) -> causes.add(UserText.escape(cause) + " (" + count + ")"));
    return causes.toString();
  }

  /** The input options as they are typed; empty if there were none. */
  public static String inputOptions(Provenance provenance) {
    return UserText.escape(String.join(" ", provenance.inputOptions()));
  }

  /** Both of those, each with its label, or neither where there is nothing to say. */
  public static List<String> remarks(Provenance provenance) {
    List<String> remarks = new ArrayList<>();
    if (!provenance.omitted().isEmpty()) {
      remarks.add("left out of the input: " + omitted(provenance));
    }
    if (!provenance.inputOptions().isEmpty()) {
      remarks.add("input options: " + inputOptions(provenance));
    }
    return remarks;
  }

  /** A snapshot by its network and, if it has one, its time. */
  public static String snapshot(String networkId, @Nullable Instant timestamp) {
    return UserText.escape(networkId) + (timestamp == null ? "" : " at " + timestamp);
  }

  /** A count with its noun, such as "1 link" or "2 links". */
  public static String count(long count, String noun) {
    return count + " " + noun + (count == 1 ? "" : "s");
  }

  /** In quotes where spaces alone would not tell it from the next. */
  public static String id(String id) {
    String shown = UserText.escape(id);
    boolean plain = shown.chars().noneMatch(c -> c == '"' || Cells.isBlank((char) c));
    return plain ? shown : '"' + shown.replace("\"", "\\\"") + '"';
  }

  /** A ratio to three places, rounded up so that it claims no more than was proved. */
  public static String ratio(double ratio) {
    return BigDecimal.valueOf(ratio).setScale(3, RoundingMode.CEILING).toPlainString();
  }

  private static String verdict(Certification claims) {
    Double ratio = claims.ratio();
    if (ratio == null) {
      return "no bound proved";
    }
    String bound = Numbers.readable(claims.lowerBound());
    String trust =
        trust(
            claims.checkedBound() >= claims.lowerBound(), Numbers.readable(claims.checkedBound()));
    return claims.optimal()
        ? "optimal (%s)".formatted(trust)
        : "at most %s x optimal (bound %s, %s)".formatted(ratio(ratio), bound, trust);
  }

  private static String verdict(Coverage coverage) {
    String trust =
        trust(
            coverage.checkedBound() <= coverage.upperBound(),
            Integer.toString(coverage.checkedBound()));
    return "serves %d where no such set serves more than %d (%s)"
        .formatted(coverage.covered(), coverage.upperBound(), trust);
  }

  private static String trust(boolean checked, String checkedBound) {
    return checked ? "checked" : "on the solver's word; the checked bound is " + checkedBound;
  }
}
