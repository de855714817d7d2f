// Says in plain words what a result proves, and what of that anyone can check.
import { bound, count, number, roundUp, those } from "../text.js";

const ON_TRUST = ", on the solver's word";

/** @type {Record<string, string>} */
const MEANS = {
  reductions: "safe reductions",
  dp: "exact dynamic programming",
  "branch-and-bound": "exhaustive search",
  "component-prices": "rounding up in each part",
  regions: "exact solves of regions",
  baker: "Baker's scheme",
  connectivity: "what it takes to stay connected",
  cuts: "cutting planes",
};

/** @param {number} ratio */
const excess = (ratio) => `${number(Math.max(0.1, roundUp((ratio - 1) * 100, 10)))}%`;

/** @param {Result} result */
function verdict({
  certification: { optimal, twoApproximation, ratio, lowerBound },
  checkedBound,
}) {
  const checked = checkedBound >= lowerBound;
  if (!twoApproximation) return { grade: "unproved", text: "Not proved within a factor of 2" };
  if (!checked) {
    const claim = optimal ? "Optimal" : `Within ${excess(ratio ?? Infinity)} of the best`;
    return { grade: "claimed", text: claim + ON_TRUST };
  }
  return optimal
    ? { grade: "best", text: "Proved optimal" }
    : { grade: "near", text: `Proved within ${excess(ratio ?? Infinity)} of the best` };
}

/** @param {Settings} settings */
function service({ redundancy, toGateway, maxHops }) {
  const needs = those([
    maxHops
      ? `reaches a gateway through members, within ${count(maxHops, "link")}`
      : toGateway && "reaches a gateway through members",
    redundancy > 1 && `has at least ${redundancy} members within one link, counting itself`,
  ]);
  return needs.join(", and ") || "is a member or one link away from one";
}

/** @param {Across} across */
const howOften = ({ share }) =>
  share < 1
    ? `, in at least ${Number((100 * share).toPrecision(12))}% of the snapshots that have it`
    : ", in every snapshot that has it";

/** @type {(result: Result, hasCapacities: boolean) => string[]} */
function coverage({ settings, uncovered, belowRedundancy, leftOut, across }, hasCapacities) {
  const { redundancy, toGateway, maxHops, maxMembers, capacity } = settings;
  const short = belowRedundancy.length;
  const whyUncovered =
    toGateway || maxHops
      ? `no choice of members leads to a gateway${maxHops ? " in so few links" : ""}`
      : `${across ? "too often, " : ""}nothing in reach may be chosen`;
  const whyLeftOut = those([
    maxMembers && `the budget is ${count(maxMembers, "member")}`,
    (hasCapacities || !maxMembers) && "members have only so much room",
  ]).join(" and ");
  const exceptions = those([
    uncovered.length && `${count(uncovered.length, "node")} cannot be covered: ${whyUncovered}.`,
    leftOut.length &&
      `${count(leftOut.length, "node is", "nodes are")} left out, because ${whyLeftOut}.`,
    short &&
      `${count(short, "node")} cannot have ${redundancy} members in reach, and ${short === 1 ? "has" : "have"} as many as possible.`,
  ]);
  return those([
    ...exceptions,
    `Every ${exceptions.length ? "other " : ""}node ${service(settings)}${across ? howOften(across) : ""}.`,
    across && "The drawing has every link that counted in any snapshot.",
    capacity
      ? `A member serves at most ${count(capacity, "other node")}, unless it has a capacity of its own.`
      : hasCapacities && "No member serves more nodes than its capacity.",
  ]);
}

/** @param {Result} result */
function structure({ settings, parts, singlePointsOfFailure, heldLinks }) {
  const sentences = [];
  if (parts) {
    sentences.push(
      parts === 1
        ? "The backbone is connected."
        : `The backbone is in ${parts} parts that cannot be joined.`,
    );
  }
  if (settings.survivable) {
    const weak = singlePointsOfFailure.length;
    sentences.push(
      weak
        ? `The backbone survives the failure of any one node, except for ${count(weak, "node")} whose failure no choice of members could make up for.`
        : "The backbone survives the failure of any one node.",
    );
  }
  if (settings.minQuality > 0) {
    const held = heldLinks.length;
    const exception = held ? `, except ${number(held)} that the margin kept` : "";
    sentences.push(`Links below quality ${number(settings.minQuality)} do not count${exception}.`);
  }
  return sentences;
}

/** @type {(claims: Certification, byCount: boolean) => string} */
function quality({ cost, lowerBound, optimal }, byCount) {
  const mine = `The backbone ${byCount ? `has ${count(cost, "member")}` : `costs ${number(cost)}`}`;
  const less = byCount ? "has fewer" : "costs less";
  return optimal
    ? `${mine}, and none under the same rules ${less}.`
    : `${mine}, and none under the same rules ${less} than ${bound(lowerBound)}. Whether a better one exists is not proved.`;
}

/** @param {Result} result */
function evidence({ certification: { cost, lowerBound, provedBy }, checkedBound }) {
  if (lowerBound === 0) return null;
  if (checkedBound >= lowerBound) return "Anyone can check this without trusting the solver.";
  const means = provedBy
    .filter((name) => name !== "witness" && name !== "proof")
    .map((name) => MEANS[name] ?? name);
  const by = means.length ? `, from ${new Intl.ListFormat("en-GB").format(means)}` : "";
  const within =
    checkedBound > 0
      ? `, which puts the backbone within ${excess(cost / checkedBound)} of the best`
      : "";
  return `Anyone can check a bound of ${bound(checkedBound)}${within}. The rest is the solver's word${by}.`;
}

/**
 * When not all can be served, what counts is how many are.
 * @param {Coverage} coverage
 */
function budget({ covered, upperBound, checkedBound }) {
  const checked = checkedBound <= upperBound;
  const best = covered >= upperBound;
  const claim = best
    ? "Serves as many as the rules allow"
    : `Serves ${count(covered, "node")} of at most ${number(upperBound)} possible`;
  return {
    grade: checked ? (best ? "best" : "near") : "claimed",
    text: checked ? claim : claim + ON_TRUST,
    paragraphs: [
      `The backbone serves ${count(covered, "node")}, and none under the same rules serves more than ${number(upperBound)}.`,
      checked
        ? "Anyone can check this without trusting the solver."
        : `Anyone can check that none serves more than ${number(checkedBound)}. The rest is the solver's word.`,
    ],
  };
}

/**
 * @param {Result} result
 * @param {boolean} byCount whether a cost is a number of members
 * @param {boolean} hasCapacities
 */
export function explain(result, byCount, hasCapacities) {
  const { certification, leftOut } = result;
  const claims =
    leftOut.length && certification.coverage
      ? budget(certification.coverage)
      : { ...verdict(result), paragraphs: [quality(certification, byCount), evidence(result)] };
  const served = result.withheld
    ? "A backbone was found but not published, because --consistency asks for a proved factor of 2."
    : [...coverage(result, hasCapacities), ...structure(result)].join(" ");
  const additions = certification.coverage?.additions;
  const given =
    additions &&
    `Every claim is about the backbones that keep the current members, and add at most ${number(additions)}.`;
  const costs =
    result.settings.spareBatteries &&
    "Batteries are spared, so the costs are those that follow from the nodes' charges.";
  return { ...claims, paragraphs: those([served, given, costs, ...claims.paragraphs]) };
}

/**
 * A member has no replacements both when nothing could stand in, and when nothing need.
 * @type {(node: SceneNode, scene: Scene, explanation: Explanation) => string}
 */
export function whyNoReplacement(node, { rooted }, { needed }) {
  if (node.role === "gateway" && rooted) return "nothing, as it is a gateway";
  return needed ? "no single node" : "none is needed, as other members do its work";
}
