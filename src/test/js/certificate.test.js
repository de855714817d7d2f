import assert from "node:assert/strict";
import { test } from "node:test";
import { explain, whyNoReplacement } from "../../main/resources/web/view/certificate.js";
import { result } from "./samples.js";

function words(cost, lowerBound, checkedBound, changes = {}, hasCapacities = false) {
  const ratio = cost / lowerBound;
  const claims = { cost, lowerBound, ratio, optimal: ratio === 1, twoApproximation: ratio <= 2 };
  const certification = { ...claims, provedBy: ["witness", "branch-and-bound"] };
  const { text, paragraphs } = explain(
    result({ checkedBound, certification, ...changes }),
    true,
    hasCapacities,
  );
  return [text, ...paragraphs].join(" ");
}

test("it claims no more than is proved", () => {
  const claimed = words(3001, 3000, 2900);
  assert.match(claimed, /^Within 0.1% of the best, on the solver's word/);
  assert.match(
    claimed,
    /check a bound of 2,900, which puts the backbone within 3.5%.*exhaustive search/,
  );
  assert.doesNotMatch(claimed, /optimal/);
  assert.match(words(4, 3, 3), /^Proved within 33.4%.*Anyone can check this/);
  assert.match(words(4, 4, 3), /^Optimal, on the solver's word/);
  assert.match(words(7, 3, 3), /^Not proved within a factor of 2/);
  assert.doesNotMatch(words(7, 3, 3, { withheld: true }), /Every node/);
});

test("it states every rule of a combination", () => {
  const settings = { maxHops: 3, redundancy: 2, capacity: 8 };
  assert.match(
    words(4, 4, 4, { settings, parts: 1, leftOut: ["a"] }, true),
    /1 node is left out, because members have only so much room.*within 3 links, and has at least 2 members.*at most 8 other nodes.*is connected/,
  );
});

test("a member that nothing can replace is told from one that nothing need", () => {
  assert.equal(whyNoReplacement({}, {}, { needed: true }), "no single node");
  assert.match(whyNoReplacement({}, {}, { needed: false }), /^none is needed/);
});
