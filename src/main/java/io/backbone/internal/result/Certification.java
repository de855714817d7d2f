package io.backbone.internal.result;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The claims about one published set.
 *
 * @param lowerBound no valid set costs less
 * @param ratio cost over lowerBound; 1 when both are 0, and null when only the bound is
 * @param provedBy the {@link BoundSource} labels that lowerBound rests on
 * @param bakerFactor 1 + epsilon when the kernel is planar and that factor is proved, else null
 * @param coverage null unless there is a budget of members
 */
public record Certification(
    double cost,
    double lowerBound,
    @Nullable Double ratio,
    boolean optimal,
    boolean twoApproximation,
    List<String> provedBy,
    @Nullable Double bakerFactor,
    Witness witness,
    PaperReport paper,
    DpReport dp,
    @Nullable Proof proof,
    @Nullable Coverage coverage) {

  /**
   * The part of the lower bound that anyone can check from the record. The rest is the solver's
   * word.
   */
  public double checkedBound() {
    return checkedBound(lowerBound, provedBy, statedBound());
  }

  /** The same from the parts of a record. */
  public static double checkedBound(double lowerBound, List<String> provedBy, double statedBound) {
    // The lower bound may be the stated one rounded up to a whole number of the costs' last digit.
    boolean whole = !provedBy.isEmpty() && provedBy.stream().allMatch(BoundSource::isCheckable);
    return whole ? lowerBound : statedBound;
  }

  /** The higher of the bounds that the witness and the proof state. */
  public double statedBound() {
    return proof == null ? witness.bound() : Math.max(witness.bound(), proof.bound());
  }

  public boolean checkedOptimal() {
    return cost <= checkedBound();
  }

  /** The same claims, with what the proofs showed left to the solver's word. */
  Certification withoutProof(int leftOut) {
    List<String> rest = provedBy;
    if (proof != null && provedBy.contains(BoundSource.PROOF.label())) {
      boolean hasPaths = proof.tree() != null || !proof.separators().isEmpty();
      rest = List.of(BoundSource.ofProof(hasPaths, !proof.crowds().isEmpty()).label());
    }
    return with(
        rest, null, coverage == null ? null : coverage.withoutProof(coverage.covered() + leftOut));
  }

  /** See {@link Coverage#additions}. */
  public int additions() {
    return coverage == null ? 0 : coverage.additions();
  }

  Certification ofAdditions(int most) {
    return with(provedBy, proof, Objects.requireNonNull(coverage).ofAdditions(most));
  }

  private Certification with(List<String> means, @Nullable Proof shown, @Nullable Coverage served) {
    return new Certification(
        cost,
        lowerBound,
        ratio,
        optimal,
        twoApproximation,
        means,
        bakerFactor,
        witness,
        paper,
        dp,
        shown,
        served);
  }

  /**
   * Whether the cost is proved within a factor of 2 or, where nodes must be left out, those served
   * are.
   */
  boolean isWithinTwo(boolean leavesOut) {
    return (coverage != null && leavesOut)
        ? coverage.upperBound() <= 2L * coverage.covered()
        : twoApproximation;
  }
}
