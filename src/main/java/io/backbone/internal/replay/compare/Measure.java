package io.backbone.internal.replay.compare;

import io.backbone.internal.result.Certification;
import io.backbone.internal.result.Coverage;
import io.backbone.internal.result.SolveResult;
import java.util.Objects;
import java.util.function.ToDoubleFunction;

/** The table of what sets are compared by. Every form of the summary loops over it. */
public enum Measure {
  SIZE("size", "meanSize", result -> result.dominatingSet().size()),
  COST("cost", "meanCost", result -> result.certification().cost()),
  CHURN("churn", "churn", SolveResult::churn),
  UNCOVERED("uncovered", "meanUncovered", result -> result.uncovered().size()),
  LEFT_OUT("left out", "meanLeftOut", result -> result.leftOut().size()),
  BELOW_REDUNDANCY(
      "below redundancy", "meanBelowRedundancy", result -> result.belowRedundancy().size()),
  PARTS("parts", "meanParts", Measure::parts),
  LINKS("links", "meanLinks", SolveResult::linkCount),
  CLAIMED_RATIO("claimed ratio", "meanRatio", Measure::claimedRatio),
  CHECKED_RATIO("checked ratio", "meanCheckedRatio", Measure::checkedRatio);

  private final String words;
  private final String key;

  @SuppressWarnings("ImmutableEnumChecker") // The functions hold no state.
  private final ToDoubleFunction<SolveResult> function;

  Measure(String words, String key, ToDoubleFunction<SolveResult> function) {
    this.words = words;
    this.key = key;
    this.function = function;
  }

  public String words() {
    return words;
  }

  /** The name in JSON. */
  public String key() {
    return key;
  }

  /** NaN where it does not apply, as a ratio does not without a bound. */
  public double of(SolveResult result) {
    return function.applyAsDouble(result);
  }

  /** Whether it is added up over the sets. All others are averaged. */
  public boolean isTotal() {
    return this == CHURN;
  }

  public boolean isRatio() {
    return this == CLAIMED_RATIO || this == CHECKED_RATIO;
  }

  public boolean moreIsBetter() {
    return this == LINKS;
  }

  private static double parts(SolveResult result) {
    Integer parts = result.parts();
    return parts == null ? Double.NaN : parts;
  }

  private static double claimedRatio(SolveResult result) {
    Coverage coverage = result.certification().coverage();
    return coverage != null && !result.leftOut().isEmpty()
        ? ratio(coverage.upperBound(), coverage.covered())
        : Objects.requireNonNullElse(result.certification().ratio(), Double.NaN);
  }

  /** Where a budget leaves nodes out, what is proved is how many could be served. */
  private static double checkedRatio(SolveResult result) {
    Certification claims = result.certification();
    Coverage coverage = claims.coverage();
    return coverage != null && !result.leftOut().isEmpty()
        ? ratio(coverage.checkedBound(), coverage.covered())
        : ratio(claims.cost(), claims.checkedBound());
  }

  private static double ratio(double higher, double lower) {
    return higher <= lower ? 1 : lower > 0 ? higher / lower : Double.NaN;
  }
}
