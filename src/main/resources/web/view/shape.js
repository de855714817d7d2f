// Gives one connected group of nodes a shape: Pivot MDS (Brandes and Pich, 2006) for the outline,
// then d3-force for the detail. Long jobs are generators, so that the caller can let the page breathe.

/** @typedef {Float64Array} Column one number for each node */

export const LINK_LENGTH = 30;
const PIVOTS = 24;

/** @type {(start: number, group: SceneNode[], slots: Map<SceneNode, number>) => Column} */
function hopsFrom(start, group, slots) {
  const hops = new Float64Array(group.length).fill(-1);
  hops[start] = 0;
  const queue = [start];
  for (const at of queue) {
    for (const neighbour of group[at].neighbours) {
      const slot = slots.get(neighbour) ?? 0;
      if (hops[slot] < 0) {
        hops[slot] = hops[at] + 1;
        queue.push(slot);
      }
    }
  }
  return hops;
}

/**
 * Double-centred squared distances from each of a few pivots that lie far apart.
 * @param {SceneNode[]} group
 */
function* pivotColumns(group) {
  const slots = new Map(group.map((node, slot) => [node, slot]));
  const nearest = new Float64Array(group.length).fill(Infinity);
  /** @type {Column[]} */
  const columns = [];
  while (columns.length < Math.min(PIVOTS, group.length)) {
    const hops = hopsFrom(d3.maxIndex(nearest), group, slots);
    hops.forEach((distance, slot) => (nearest[slot] = Math.min(nearest[slot], distance)));
    const squares = hops.map((distance) => distance * distance);
    const mean = d3.mean(squares) ?? 0;
    columns.push(squares.map((square) => square - mean));
    yield;
  }
  for (let slot = 0; slot < group.length; slot++) {
    const mean = d3.mean(columns, (column) => column[slot]) ?? 0;
    for (const column of columns) column[slot] -= mean;
  }
  return columns;
}

/** @type {(a: ArrayLike<number>, b: ArrayLike<number>) => number} */
function dot(a, b) {
  let sum = 0;
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
  return sum;
}

/**
 * The two main axes of the columns by power iteration, as one coordinate a node on each.
 * @type {(columns: Column[], random: () => number) => Column[]}
 */
function mainAxes(columns, random) {
  const products = columns.map((a) => columns.map((b) => dot(a, b)));
  /** @type {number[][]} */
  const found = [];
  return [0, 1].map(() => {
    let axis = columns.map(() => random() - 0.5);
    let value = 1;
    for (let round = 0; round < 50; round++) {
      axis = products.map((row) => dot(row, axis));
      for (const other of found) {
        const overlap = dot(other, axis);
        axis = axis.map((part, i) => part - overlap * other[i]);
      }
      value = Math.hypot(...axis) || 1;
      axis = axis.map((part) => part / value);
    }
    found.push(axis);
    return columns[0].map(
      (_, slot) => d3.sum(columns, (c, i) => c[slot] * axis[i]) / value ** 0.25,
    );
  });
}

/**
 * Moves the free nodes to where their links pull them. Their other neighbours stay put.
 * @param {SceneNode[]} free
 */
export function* relax(free) {
  const moving = free.map(({ x, y }) => ({ x, y }));
  /** @type {Map<SceneNode, d3.SimulationNodeDatum>} */
  const bodies = new Map(free.map((node, i) => [node, moving[i]]));
  const springs = [];
  for (const [i, node] of free.entries()) {
    for (const other of node.neighbours) {
      const [source, target] = [moving[i], bodies.get(other) ?? { fx: other.x, fy: other.y }];
      bodies.set(other, target);
      if ("fx" in target || node.index < other.index) springs.push({ source, target });
    }
  }
  const ticks = Math.max(8, Math.min(160, Math.round(4e6 / (bodies.size * 16 + springs.length))));
  const simulation = d3
    .forceSimulation([...bodies.values()])
    .stop()
    .alpha(0.6)
    .alphaDecay(1 - 0.02 ** (1 / ticks))
    .force("links", d3.forceLink(springs).distance(LINK_LENGTH))
    .force(
      "apart",
      d3
        .forceManyBody()
        .strength(-40)
        .distanceMin(5)
        .distanceMax(8 * LINK_LENGTH),
    );
  for (let tick = 0; tick < ticks; tick++) {
    simulation.tick();
    yield;
  }
  free.forEach((node, i) => ([node.x, node.y] = [moving[i].x, moving[i].y]));
}

/**
 * Lays out a whole component around the origin. The same graph always gets the same shape.
 * @param {SceneNode[]} group
 */
export function* arrange(group) {
  if (group.length <= 2) {
    group.forEach((node, i) => ([node.x, node.y] = [i * LINK_LENGTH, 0]));
    return;
  }
  const random = d3.randomLcg(0.5);
  const [xs, ys] = mainAxes(yield* pivotColumns(group), random);
  group.forEach((node, slot) => ([node.x, node.y] = [xs[slot], ys[slot]]));
  const length = d3.mean(group, (a) =>
    d3.mean(a.neighbours, (b) => Math.hypot(a.x - b.x, a.y - b.y)),
  );
  const scale = LINK_LENGTH / (length || 1);
  for (const node of group) {
    node.x = node.x * scale + (random() - 0.5) * LINK_LENGTH;
    node.y = node.y * scale + (random() - 0.5) * LINK_LENGTH;
  }
  yield* relax(group);
}
