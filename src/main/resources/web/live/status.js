// In a line each: whether the page is up to date, and what ails a network.
import { count, number, those } from "../text.js";
import { time } from "../time.js";

const FAR_BEHIND = 10_000;

/** @type {(state: State) => {text: string, trouble: boolean}} */
export function status({ networks, network, paused }) {
  const { value, error, late } = networks;
  // With nothing to show, the view itself tells of the fault.
  const fault = error ?? (network.value && network.error);
  const since = value ? ` since ${time(value.now.replace(/\.\d+/, ""))}` : "";
  if (paused && value) return { text: `Paused${since}`, trouble: false };
  if (late) return { text: `Not up to date: the server has not answered${since}.`, trouble: true };
  if (fault) return { text: `Not up to date: ${fault.message}. Trying again.`, trouble: true };
  if (!value) return { text: "Loading…", trouble: false };
  const { problem, behind, lookingBack, full, unindexed } = value.feed;
  if (problem) return { text: `Not up to date: ${problem}.`, trouble: true };
  const notes = those([
    behind > FAR_BEHIND ? `Catching up, ${number(behind)} records behind` : "Live",
    (lookingBack || unindexed > FAR_BEHIND) && "still reading earlier results",
    full && "only the most recent networks are listed (--max-watched-networks)",
  ]);
  return { text: notes.join(" · "), trouble: false };
}

/**
 * Why a network needs attention.
 * @param {NetworkRow} network
 */
export function flags(network) {
  const { rejection, uncovered, leftOut, belowRedundancy, singlePointsOfFailure, parts } = network;
  const unproved = network.twoApproximation === false && !leftOut;
  return those([
    rejection && (network.size === null ? "only rejected" : "newest snapshot rejected"),
    network.deferral && "stored settings wait",
    uncovered && `${number(uncovered)} uncovered`,
    leftOut && `${number(leftOut)} left out`,
    belowRedundancy && `${number(belowRedundancy)} short of redundancy`,
    singlePointsOfFailure && count(singlePointsOfFailure, "single point") + " of failure",
    parts && parts > 1 && `in ${number(parts)} parts`,
    unproved && (network.withheld ? "withheld" : "not certified"),
  ]).join(", ");
}
