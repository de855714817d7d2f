import assert from "node:assert/strict";
import { test } from "node:test";
import { explain } from "../../main/resources/web/view/certificate.js";
import { build, describe } from "../../main/resources/web/view/scene.js";
import { star } from "./samples.js";

const history = star([{ id: "often" }, { id: "constructor" }], {
  across: { share: 0.7, snapshots: 10, sometimesUnserved: { often: { present: 9, served: 7 } } },
  certification: { cost: 1, lowerBound: 1, ratio: 1, optimal: true, twoApproximation: true },
  checkedBound: 1,
});

test("a node that is not always served is marked, and says how often it is", () => {
  const { nodes } = build(history);
  assert.deepEqual(
    nodes.map(({ mark }) => mark),
    ["member", "sometimes", "covered"],
  );
  assert.match(describe(nodes[1]), /served in 7 of its 9 snapshots/);
});

test("the certificate of a history states its share", () => {
  assert.match(explain(history, true, false).paragraphs[0], /in at least 70% of the snapshots/);
});
