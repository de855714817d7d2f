import assert from "node:assert/strict";
import { test } from "node:test";
import { placeLabels } from "../../main/resources/web/view/labels.js";
import { Layout } from "../../main/resources/web/view/layout.js";
import { matches, tally } from "../../main/resources/web/view/matches.js";
import { memberCsv } from "../../main/resources/web/view/member-csv.js";
import { build, describe } from "../../main/resources/web/view/scene.js";
import { result, star } from "./samples.js";

const leaves = (count) => Array.from({ length: count }, (_, i) => ({ id: "leaf" + i }));

function placed(given, layout = new Layout()) {
  const scene = build(given);
  Array.from(layout.place(scene, undefined, false));
  return scene;
}

test("a member's load counts against its own capacity, or else the setting", () => {
  const assigned = {
    assignments: { hub: "hub", leaf0: "hub", leaf1: "hub" },
    settings: { capacity: 5 },
  };
  assert.match(describe(build(star(leaves(2), assigned)).nodes[0]), /serves 2 of at most 5/);
  const own = build(star(leaves(2), assigned, { name: "=1+1", capacity: 2 }));
  assert.match(describe(own.nodes[0]), /serves 2 of at most 2/);
  assert.match(memberCsv(own).text, /,load,capacity\nhub,'=1\+1,candidate,1,2,,,2,2\n/);
});

test("a node has its charge, the cost that it was solved with, and a ring when low", () => {
  const [hub, leaf] = build(star(leaves(2), { costs: { hub: 640 } }, { battery: 0.11 })).nodes;
  assert.match(describe(hub), /battery 11%, cost 640/);
  assert.deepEqual([hub.weak, leaf.weak], [true, false]);
});

test("a member with no link is told from the rest", () => {
  const [alone] = build(star([], { isolatedMembers: ["hub"] })).nodes;
  assert.equal(alone.mark, "alone");
  assert.equal(describe(alone), "hub: in the backbone, with no link at all");
});

test("the hub of a star is named, however many leaves crowd it", () => {
  for (const count of [3, 30, 59, 200]) {
    const { nodes } = placed(star(leaves(count)));
    const points = nodes.map(({ x, y }) => [400 + x / 2, 400 + y / 2]);
    const labels = placeLabels(nodes, { points, radius: 8, selected: null, width: 800 }, () => 90);
    assert.equal(labels[0].text, "hub");
  }
});

test("nodes keep their places from one snapshot to the next", () => {
  const layout = new Layout();
  const [before, after] = [5, 6].map((count) =>
    placed(star(leaves(count)), layout).nodes.map(({ x, y }) => [x, y]),
  );
  assert.deepEqual(after.slice(0, -1), before);
  assert.ok(after.flat().every(Number.isFinite));
});

test("a search ignores case and accents, puts exact matches first, and counts", () => {
  const named = ["Müllerstraße", "MÜLLER", "Łódź"].map((name, i) => ({ id: "n" + i, name }));
  const scene = build(star(named));
  const ids = (typed, found = null) => matches(typed, scene, found).nodes.map(({ id }) => id);
  assert.deepEqual(ids("muller"), ["n1", "n0"]);
  assert.deepEqual(ids("strasse"), ["n0"]);
  assert.deepEqual(ids(" lodz"), ["n2"]);
  const found = { matched: 7, nodes: [{ id: "n1" }, { id: "gone", name: "Müllers Hof" }] };
  assert.deepEqual(ids("muller", found), ["n1", "n0", "gone"]);
  assert.equal(tally(matches("muller", scene, found), "n0"), "2 of 7 matches");
});

test("without a graph, the result's own nodes are found", () => {
  const scene = build(result({ dominatingSet: ["a"], names: { a: "Église" } }));
  assert.equal(matches("eglise", scene, null).nodes[0].member, true);
});
