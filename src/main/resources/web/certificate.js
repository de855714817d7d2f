// Says in plain words what a result proves, and nothing more.
"use strict";
var Backbone = Backbone || {};

Backbone.certificate = (() => {
  const { number, count, bound, roundUp } = Backbone.text;

  const MEANS = {
    witness: "node prices",
    reductions: "safe reductions",
    dp: "exact dynamic programming",
    "branch-and-bound": "exhaustive search",
    "component-prices": "prices rounded up in each part",
    regions: "exact solves of regions",
    baker: "Baker's scheme",
    connectivity: "what it takes to stay connected",
  };

  function verdict({ optimal, twoApproximation, ratio }) {
    if (optimal) return { grade: "best", text: "Proved optimal" };
    if (!twoApproximation) return { grade: "unproved", text: "Not proved within a factor of 2" };
    return {
      grade: "near",
      text: `Proved within ${number(Math.max(0.1, roundUp((ratio - 1) * 100, 10)))}% of the best`,
    };
  }

  function coverage(result) {
    const { redundancy, connected, minQuality } = result.settings;
    const [uncovered, short] = [result.uncovered.length, result.belowRedundancy.length];
    const whom = uncovered || short ? "Every other node" : "Every node";
    const sentences = [];
    if (uncovered) {
      sentences.push(
        `${count(uncovered, "node")} cannot be covered: nothing in reach may be chosen.`,
      );
    }
    if (short)
      sentences.push(
        `${count(short, "node")} cannot have ${redundancy} members in reach, and ${short === 1 ? "has" : "have"} as many as possible.`,
      );
    sentences.push(
      redundancy > 1
        ? `${whom} has at least ${redundancy} members within one link, counting itself.`
        : `${whom} is in the backbone or one link away from it.`,
    );
    if (connected && result.parts > 0) {
      sentences.push(
        result.parts === 1
          ? "The backbone is connected."
          : `The backbone is in ${result.parts} parts that cannot be joined.`,
      );
    }
    if (minQuality > 0) {
      const held = result.heldLinks?.length;
      const exception = held ? `, except ${number(held)} that the margin kept` : "";
      sentences.push(`Links below quality ${number(minQuality)} do not count${exception}.`);
    }
    return sentences.join(" ");
  }

  function quality({ cost, lowerBound, optimal }, byCount) {
    const mine = byCount ? `It has ${count(cost, "node")}` : `It costs ${number(cost)}`;
    if (optimal)
      return `${mine}, and no backbone under the same rules ${byCount ? "has fewer" : "costs less"}.`;
    const floor = byCount
      ? `has fewer than ${bound(lowerBound)}`
      : `costs less than ${bound(lowerBound)}`;
    return `${mine}, and no backbone under the same rules ${floor}. Whether a better one exists is not proved.`;
  }

  function evidence({ lowerBound, witness, provedBy }) {
    if (lowerBound === 0) return null;
    if (witness.bound >= lowerBound)
      return "Anyone can check this bound in one pass, from the prices in the certificate.";
    const means = provedBy.filter((name) => name !== "witness").map((name) => MEANS[name] ?? name);
    const by = means.length ? `: ${new Intl.ListFormat("en-GB").format(means)}` : "";
    return `Anyone can check a bound of ${bound(witness.bound)} in one pass, from the prices in the certificate. The rest is the solver's own proof${by}.`;
  }

  /** byCount says that every node is known to cost 1, so that a cost is a number of nodes. */
  function explain(result, byCount) {
    const { certification, withheld } = result;
    const paragraphs = [
      withheld
        ? "A backbone was found but not published, because --consistency asks for a proved factor of 2."
        : coverage(result),
      quality(certification, byCount),
      evidence(certification),
    ];
    return { ...verdict(certification), paragraphs: paragraphs.filter(Boolean) };
  }

  return { explain };
})();
