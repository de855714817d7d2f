// Decides where each node of one network is drawn, and keeps it there from snapshot to snapshot.
import { cellOf, extent, Floor, GOLDEN_ANGLE, spiral } from "./floor.js";
import { arrange, LINK_LENGTH, relax } from "./shape.js";

/** @typedef {SceneNode & {position: Point}} Located */

/** @param {SceneNode} node */
const isPlaced = (node) => !Number.isNaN(node.x);

/**
 * The nodes that have a position, less those so far out that they would shrink the rest to a dot.
 * @param {SceneNode[]} nodes
 */
function wellPositioned(nodes) {
  const given = /** @type {Located[]} */ (nodes.filter((node) => node.position));
  const [x = 0, y = 0] = [0, 1].map((axis) => d3.median(given, (node) => node.position[axis]));
  /** @param {Located} node */
  const distance = ({ position }) => Math.hypot(position[0] - x, position[1] - y);
  const reach = 4 * (d3.quantile(given, 0.75, distance) ?? 0);
  return given.length > 1 && reach > 0 ? given.filter((node) => distance(node) <= reach) : [];
}

/** @param {Located} node */
const fitsOnEarth = ({ position: [x, y] }) => Math.abs(x) <= 180 && Math.abs(y) <= 85;

/**
 * Web Mercator, as tile servers draw the earth: from 0, 0 in the north-west to 1, 1.
 * @param {Point} position
 */
const mercator = ([longitude, latitude]) => [
  0.5 + longitude / 360,
  0.5 - Math.asinh(Math.tan((latitude * Math.PI) / 180)) / (2 * Math.PI),
];

/**
 * Maps positions to drawing units, north up, with about a link's length between nodes.
 * @param {Located[]} nodes
 * @param {boolean} geographic
 */
function frameFor(nodes, geographic) {
  /** @param {Located} node */
  const flatten = ({ position }) => (geographic ? mercator(position) : [position[0], -position[1]]);
  const flat = nodes.map(flatten);
  const [[left, right], [top, bottom]] = [0, 1].map((axis) => extent(flat.map((p) => p[axis])));
  const side = 1.4 * LINK_LENGTH * Math.sqrt(nodes.length);
  const scale = side / Math.max(right - left, bottom - top);
  /** @type {(node: Located) => Point} */
  const project = (node) => {
    const [x, y] = flatten(node);
    return [(x - left) * scale, (y - top) * scale];
  };
  /** @type {Earth | null} */
  const earth = geographic ? { corner: [-left * scale, -top * scale], side: scale } : null;
  /** @param {Located[]} others */
  const suits = (others) => {
    const points = others.map(project);
    const extents = [0, 1].map((axis) => extent(points.map((point) => point[axis])));
    const widest = Math.max(...extents.map(([low, high]) => high - low));
    return widest > side / 3 && extents.flat().every((edge) => Math.abs(edge) < 3 * side);
  };
  return { project, suits, earth };
}

/**
 * Positions make the better picture when most nodes have one and few lie on top of each other.
 * @type {(nodes: SceneNode[], positioned: Located[], geographic: boolean) => boolean}
 */
function readsWellOnAMap(nodes, positioned, geographic) {
  if (positioned.length < 0.8 * nodes.length || positioned.length === 0) return false;
  const { project } = frameFor(positioned, geographic);
  const cells = new Set(positioned.map((node) => cellOf(...project(node), LINK_LENGTH / 3)));
  return cells.size >= 0.7 * positioned.length;
}

/**
 * Nodes at the very same position, such as the radios on one roof, are fanned out a little.
 * @type {(positioned: Located[], project: (node: Located) => Point) => void}
 */
function placeOnMap(positioned, project) {
  for (const roof of d3.group(positioned, (node) => String(node.position)).values()) {
    const [x, y] = project(roof[0]);
    roof.forEach((node, i) => {
      const [dx, dy] = spiral(i, LINK_LENGTH / 4);
      [node.x, node.y] = [x + dx, y + dy];
    });
  }
}

/**
 * Puts each node that is linked to a placed one beside it. Returns the nodes it placed.
 * @param {SceneNode[]} nodes
 */
function growOutwards(nodes) {
  const queue = nodes.filter(isPlaced);
  const placedBefore = queue.length;
  for (const node of queue) {
    for (const next of node.neighbours) {
      if (isPlaced(next)) continue;
      const anchors = next.neighbours.filter(isPlaced);
      const angle = next.index * GOLDEN_ANGLE;
      next.x = (d3.mean(anchors, ({ x }) => x) ?? 0) + (LINK_LENGTH / 2) * Math.cos(angle);
      next.y = (d3.mean(anchors, ({ y }) => y) ?? 0) + (LINK_LENGTH / 2) * Math.sin(angle);
      queue.push(next);
    }
  }
  return queue.slice(placedBefore);
}

/** @param {SceneNode[]} nodes */
function components(nodes) {
  const seen = new Set();
  const groups = [];
  for (const start of nodes) {
    if (seen.has(start)) continue;
    const group = new Set([start]);
    for (const node of group) for (const next of node.neighbours) group.add(next);
    for (const node of group) seen.add(node);
    groups.push([...group]);
  }
  return groups.sort((a, b) => b.length - a.length);
}

/**
 * Puts what is left, which is nodes without links, in rows under the rest.
 * @param {SceneNode[]} nodes
 */
function lineUpBelow(nodes) {
  const lone = nodes.filter((node) => !isPlaced(node));
  const [left, right] = extent(nodes.map((node) => node.x));
  const top = (d3.max(nodes, (node) => node.y) ?? 0) + 1.5 * LINK_LENGTH;
  const inRow = Math.min(
    lone.length,
    Math.ceil(Math.max((right - left) / LINK_LENGTH, Math.sqrt(lone.length))),
  );
  lone.forEach((node, i) => {
    node.x = (left + right) / 2 + ((i % inRow) - (inRow - 1) / 2) * LINK_LENGTH;
    node.y = top + Math.floor(i / inRow) * LINK_LENGTH;
  });
}

export class Layout {
  /** @type {Placing["mode"] | null} the mode that suits the first snapshot */
  #usual = null;
  /** @type {ReturnType<typeof frameFor> | null} */
  #frame = null;
  /** @type {Record<Placing["mode"], Map<string, Point>>} */
  #remembered = { positions: new Map(), links: new Map() };

  /** Has the next arrangement by links start afresh. */
  forget() {
    this.#remembered.links.clear();
  }

  /**
   * Sets x and y of every node, in the user's mode if there is one.
   * @param {Scene} scene
   * @param {string | undefined} chosen
   * @param {boolean} hasTiles
   * @returns {Generator<void, Placing>}
   */
  *place({ nodes, result }, chosen, hasTiles) {
    const guess = Boolean(result.graph?.geographic);
    const positioned = wellPositioned(nodes);
    const hasPositions = positioned.length > 0;
    const canMap = hasTiles && hasPositions && (guess || positioned.every(fitsOnEarth));
    const geographic = canMap && chosen ? chosen === "map" : guess;
    if (this.#usual === null && nodes.length) {
      const map = (geographic && hasTiles) || readsWellOnAMap(nodes, positioned, geographic);
      this.#usual = map ? "positions" : "links";
    }
    const onMap = (chosen ?? this.#usual) !== "links" && hasPositions;
    const mode = onMap ? "positions" : "links";
    const remembered = this.#remembered[mode];
    const fresh = onMap
      ? !this.#frame?.suits(positioned) || Boolean(this.#frame.earth) !== geographic
      : !nodes.some((node) => remembered.has(node.id));
    if (fresh) remembered.clear();
    if (fresh && onMap) this.#frame = frameFor(positioned, geographic);
    const frame = onMap ? this.#frame : null;
    for (const node of nodes) [node.x, node.y] = remembered.get(node.id) ?? [NaN, NaN];
    if (frame) placeOnMap(positioned, frame.project);

    const grown = growOutwards(nodes);
    if (grown.length) yield* relax(grown);
    let floor;
    const unplaced = nodes.filter((node) => !isPlaced(node) && (!fresh || node.neighbours.length));
    for (const group of components(unplaced)) {
      floor ??= new Floor(nodes.filter(isPlaced), onMap);
      yield* arrange(group);
      yield* floor.put(group);
    }
    lineUpBelow(nodes);

    // Absent nodes keep their place for a while, since they often come back.
    if (remembered.size > 2 * nodes.length + 1000) remembered.clear();
    for (const node of nodes) remembered.set(node.id, [node.x, node.y]);
    const offMap = onMap ? nodes.length - positioned.length : 0;
    return { mode, fresh, hasPositions, canMap, offMap, earth: frame?.earth ?? null };
  }
}
