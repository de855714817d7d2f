package io.backbone.internal.check.bound;

import io.backbone.internal.check.fault.Fault;
import io.backbone.internal.check.fault.Faults;
import io.backbone.internal.check.rule.Needs;
import io.backbone.internal.check.rule.RuleCheck;
import io.backbone.internal.result.Certification;
import io.backbone.internal.result.Coverage;
import io.backbone.internal.result.Proof;
import io.backbone.internal.result.Witness;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Checks that a result's witness, proof and coverage each prove the bound that they state. */
public final class BoundCheck {
  /** Beyond this, the sums of a coverage's prices could overflow. */
  private static final long LARGEST_COVERAGE_SCALE = 1_000_000_000;

  private final RuleCheck rules;
  private final Needs needs;
  private final Faults faults;

  public BoundCheck(RuleCheck rules, Faults faults) {
    this.rules = rules;
    this.needs = rules.needs;
    this.faults = faults;
  }

  /** A set that leaves out nodes which could be served owes nothing to any. */
  public void checkCost(Certification claim, boolean servesAll) {
    int count = needs.nodeCount();
    Needs.Promise promise =
        servesAll
            ? rules.promiseToAll()
            : new Needs.Promise(new int[count], new boolean[count], false);
    boolean[] forced = servesAll ? rules.forced() : new boolean[count];
    Witness witness = claim.witness();
    checkCost(
        "the witness",
        new Proof(witness.bound(), witness.scale(), witness.prices(), List.of(), null),
        promise,
        forced);
    Proof proof = claim.proof();
    if (proof != null && !servesAll && proof.tree() != null) {
      faults.add("the proof has a tree, but the set need not be connected and serve all");
    } else if (proof != null) {
      checkCost("the proof", proof, promise, forced);
    }
  }

  private void checkCost(String name, Proof proof, Needs.Promise promise, boolean[] forced) {
    withinLimits(
        name,
        () -> {
          double proved = Math.max(0, new PricedRows(rules, promise, proof).leastCost(forced));
          if (!(proof.bound() >= 0 && proof.bound() <= proved)) {
            faults.add(name + " states the bound " + proof.bound() + " but proves " + proved);
          }
        });
  }

  public void checkCoverage(Coverage claim, int served) {
    faults.expect("covered", claim.covered(), served);
    if (claim.upperBound() < served || claim.upperBound() > claim.checkedBound()) {
      faults
          .in("upperBound")
          .add(
              "upperBound is %d, which is not between the %d nodes served and the checked bound %d"
                  .formatted(claim.upperBound(), served, claim.checkedBound()));
    }
    Needs.Promise promise = rules.promiseToTheServed();
    Proof stated = claim.proof();
    Proof proof = stated != null ? stated : asProof(claim);
    if (proof.scale() > LARGEST_COVERAGE_SCALE) {
      faults.add("the coverage has the scale " + proof.scale() + ", which is not from 1 to 10^9");
      return;
    }
    withinLimits(
        "the coverage",
        () -> {
          long leftOut = Math.max(0, new PricedRows(rules, promise, proof).leastLeftOut());
          long proved = RuleCheck.count(promise.certain()) - leftOut;
          if (claim.checkedBound() < proved || !(proof.bound() <= (double) leftOut)) {
            faults.add(
                "the coverage states the bound " + claim.checkedBound() + " but proves " + proved);
          }
        });
  }

  /** Prices alone stand for the nodes' rows or, where members are linked, for their entries. */
  private Proof asProof(Coverage claim) {
    if (!needs.joinsMembers() && !needs.settings.rooted()) {
      return new Proof(0, claim.scale(), claim.prices(), List.of(), null);
    }
    List<Proof.Entry> entries = new ArrayList<>();
    claim.prices().forEach((id, price) -> entries.add(new Proof.Entry(List.of(id), price)));
    return new Proof(
        0, claim.scale(), Map.of(), List.of(), new Proof.Tree(List.of(), entries, List.of()));
  }

  private void withinLimits(String name, Runnable check) {
    try {
      check.run();
    } catch (ProofReader.BadProof bad) {
      faults.add(name + " " + bad.getMessage());
    } catch (ArithmeticException pastLimits) {
      faults.add(
          name.equals("the witness")
              ? name + " has too large numbers to be checked"
              : Fault.PROOF_PAST_LIMITS.sentence());
    }
  }
}
