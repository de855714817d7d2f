// Turns a result and its graph into nodes and links, each node with all that the result says of it.
import { count, number, those, visible } from "../text.js";
import { LOW_PERCENT, MARKS } from "./marks.js";

// Beyond this, a position is a marker for "unknown", and sums of such would overflow.
const FARTHEST = 1e15;

/**
 * A network's first result adds every member, which is no change worth marking.
 * @param {Result} result
 */
export const isFirst = (result) =>
  result.churn === 0 &&
  result.removed.length === 0 &&
  result.added.length === result.dominatingSet.length;

/**
 * @param {Result} result
 * @param {Map<string, string>} assignments
 * @returns {(given: GivenNode, index: number) => SceneNode}
 */
function nodeMaker(result, assignments) {
  const [members, short, critical, alone, uncovered, leftOut, joined, left] = [
    result.dominatingSet,
    result.belowRedundancy,
    result.singlePointsOfFailure,
    result.isolatedMembers,
    result.uncovered,
    result.leftOut,
    isFirst(result) && !result.plan ? [] : result.added,
    result.removed,
  ].map((ids) => new Set(ids));
  const costs = new Map(Object.entries(result.costs ?? {}));
  const presences = new Map(Object.entries(result.across?.sometimesUnserved ?? {}));
  const loads = d3.rollup(
    [...assignments].filter(([id]) => !members.has(id)),
    (served) => served.length,
    ([, server]) => server,
  );

  /** @param {GivenNode} node */
  function markOf({ id, role }) {
    if (uncovered.has(id)) return "uncovered";
    if (leftOut.has(id)) return "leftOut";
    if (role === "gateway") return "gateway";
    if (joined.has(id)) return result.plan ? "install" : "joined";
    if (members.has(id)) return alone.has(id) ? "alone" : role === "pinned" ? "pinned" : "member";
    if (left.has(id)) return result.plan ? "remove" : "left";
    if (short.has(id)) return "short";
    if (presences.has(id)) return "sometimes";
    return role === "excluded" || role === "site" ? role : "covered";
  }

  return (given, index) => {
    const { id, x = NaN, y = NaN, battery = NaN } = given;
    // Without the graph, a node's own capacity is not known.
    const usual = (index >= 0 && result.settings.capacity) || undefined;
    return {
      ...given,
      index,
      x: NaN,
      y: NaN,
      position: Math.hypot(x, y) < FARTHEST ? [x, y] : null,
      mark: markOf(given),
      member: members.has(id),
      short: short.has(id),
      served: !uncovered.has(id) && !leftOut.has(id) && given.role !== "site",
      critical: critical.has(id),
      weak: battery >= 0 && battery <= LOW_PERCENT / 100,
      cost: costs.get(id) ?? given.cost,
      presence: presences.get(id),
      alone: alone.has(id),
      capacity: given.capacity ?? usual,
      load: loads.get(id) ?? 0,
      neighbours: [],
      links: [],
    };
  };
}

/** @type {(result: Result) => Scene} */
export function build(result) {
  const { graph, settings } = result;
  const assignments = new Map(Object.entries(result.assignments ?? {}));
  const makeNode = nodeMaker(result, assignments);
  const nodes = (graph?.nodes ?? []).map(makeNode);
  /** @type {Scene["links"]} */
  const links = { ignored: [], plain: [], serving: [], backbone: [] };
  /** @type {(ends: number[], quality: number | null, counts: boolean) => void} */
  const add = ([i, j], quality, counts) => {
    const [a, b] = [nodes[i], nodes[j]];
    a.links.push({ other: b, quality, counts });
    b.links.push({ other: a, quality, counts });
    if (counts) {
      a.neighbours.push(b);
      b.neighbours.push(a);
    }
    const kind = a.member && b.member ? "backbone" : a.member || b.member ? "serving" : "plain";
    links[counts ? kind : "ignored"].push([a, b, quality]);
  };
  graph?.links.forEach((ends, i) => add(ends, graph.qualities?.[i] ?? null, true));
  graph?.ignoredLinks.forEach((ends, i) => add(ends, graph.ignoredQualities?.[i] ?? null, false));
  const byId = new Map(nodes.map((node) => [node.id, node]));
  const names = new Map(Object.entries(result.names));
  return {
    result,
    nodes,
    links,
    linkCount: d3.sum(Object.values(links), (kind) => kind.length),
    rooted: Boolean(settings.toGateway || settings.maxHops),
    hasCapacities: Boolean(settings.capacity) || nodes.some((node) => node.capacity !== undefined),
    byId,
    byMark: d3.group(nodes, (node) => node.mark),
    assignments,
    backups: new Map(Object.entries(result.backups ?? {})),
    lookUp: (id) => byId.get(id) ?? makeNode({ id, name: names.get(id) }, -1),
  };
}

/** @param {SceneNode} node */
export const isDrawn = (node) => node.index >= 0;

/**
 * The nearest gateway that a node reaches through members, and over how many links.
 * @param {SceneNode} start
 */
export function wayOut(start) {
  const hops = new Map([[start, 0]]);
  for (const [node, far] of hops) {
    if (node.role === "gateway") return { gateway: node, hops: far };
    for (const next of node.neighbours) if (next.member && !hops.has(next)) hops.set(next, far + 1);
  }
  return null;
}

/** @param {GivenNode} node */
export const label = (node) => visible(node.name || node.id);

/** @param {GivenNode} node */
export const isNamed = (node) => Boolean(node.name) && node.name !== node.id;

/**
 * A member's load against its capacity, if it has one.
 * @param {SceneNode} node
 */
export const loadOf = ({ member, load, capacity }) =>
  member && capacity !== undefined ? `serves ${number(load)} of at most ${number(capacity)}` : "";

/**
 * What a node is in this result, as a list of phrases.
 * @param {SceneNode} node
 */
export const standing = (node) =>
  those([
    node.member ? "in the backbone" : "not in the backbone",
    ["joined", "left", "install", "remove", "uncovered", "leftOut"].includes(node.mark) &&
      MARKS[node.mark].label.toLowerCase(),
    node.role === "excluded" ? "may not be chosen" : node.role,
    node.alone && "with no link at all",
    node.short && "short of redundancy",
    node.presence &&
      `served in ${number(node.presence.served)} of its ${count(node.presence.present, "snapshot")}`,
    node.critical && "a single point of failure",
    node.battery !== undefined && node.battery >= 0 && `battery ${Math.round(100 * node.battery)}%`,
    node.cost !== undefined && `cost ${number(node.cost)}`,
    loadOf(node) || (node.capacity !== undefined && `capacity ${number(node.capacity)}`),
  ]);

/**
 * One node in a line, for the pointer, the keyboard and screen readers alike.
 * @param {SceneNode} node
 */
export function describe(node) {
  const facts = those([...standing(node), !node.alone && count(node.neighbours.length, "link")]);
  return `${label(node)}${isNamed(node) ? ` (${visible(node.id)})` : ""}: ${facts.join(", ")}`;
}
