// Which nodes "Find a node" has found: those that are drawn, and those that only the server knows.
import { count, fold, number } from "../text.js";

/** @type {WeakMap<Scene, {node: GivenNode, texts: string[]}[]>} */
const folded = new WeakMap();

/**
 * A report of a network that is too large to draw has only the nodes that its result lists.
 * @param {Scene} scene
 */
function searchable(scene) {
  const { graph, dominatingSet, uncovered, leftOut, removed } = scene.result;
  const listed = new Set(graph ? removed : [dominatingSet, uncovered, leftOut, removed].flat());
  const others = [...listed].filter((id) => !scene.byId.has(id)).map(scene.lookUp);
  return [...scene.nodes, ...others].map((node) => ({
    node,
    texts: [fold(node.id), fold(node.name ?? "")],
  }));
}

/**
 * Exact matches come first. The total also counts those that the server did not list.
 * @param {string} typed
 * @param {Scene} scene
 * @param {FoundNodes | null} found the server's answer for this text
 */
export function matches(typed, scene, found) {
  const wanted = fold(typed.trim());
  if (!folded.has(scene)) folded.set(scene, searchable(scene));
  const here = (folded.get(scene) ?? []).filter(({ texts }) =>
    texts.some((t) => t.includes(wanted)),
  );
  const known = new Set(here.map(({ node }) => node.id));
  const there = (found?.nodes ?? [])
    .filter(({ id }) => !known.has(id))
    .map((node) => ({ node, texts: [fold(node.id), fold(node.name ?? "")] }));
  /** @type {GivenNode[]} */
  const nodes = d3
    .sort([...here, ...there], ({ texts }) => !texts.includes(wanted))
    .map(({ node }) => node);
  return { nodes, total: Math.max(nodes.length, found?.matched ?? 0) };
}

/** @type {(found: ReturnType<typeof matches>, selected?: string) => string} */
export function tally({ nodes, total }, selected) {
  const at = nodes.findIndex(({ id }) => id === selected);
  if (total === 0) return "No node has that in its ID or name";
  return (at < 0 ? "" : `${number(at + 1)} of `) + count(total, "match", "matches");
}
