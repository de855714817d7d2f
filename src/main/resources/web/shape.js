// Gives one connected group of nodes a shape: Pivot MDS (Brandes and Pich, 2006) for the outline,
// then d3-force for the detail. Long jobs are generators, so that the caller can let the page breathe.
"use strict";
var Backbone = Backbone || {};

Backbone.shape = (() => {
  const LINK_LENGTH = 30;
  const PIVOTS = 24;

  function hopsFrom(start, group, slots) {
    const hops = new Float64Array(group.length).fill(-1);
    hops[start] = 0;
    const queue = [start];
    for (const at of queue) {
      for (const neighbour of group[at].neighbours) {
        const slot = slots.get(neighbour);
        if (hops[slot] < 0) {
          hops[slot] = hops[at] + 1;
          queue.push(slot);
        }
      }
    }
    return hops;
  }

  /** Double-centred squared distances from each of a few pivots that lie far apart. */
  function* pivotColumns(group) {
    const slots = new Map(group.map((node, slot) => [node, slot]));
    const nearest = new Float64Array(group.length).fill(Infinity);
    const columns = [];
    while (columns.length < Math.min(PIVOTS, group.length)) {
      const hops = hopsFrom(d3.maxIndex(nearest), group, slots);
      hops.forEach((distance, slot) => (nearest[slot] = Math.min(nearest[slot], distance)));
      const squares = hops.map((distance) => distance * distance);
      const mean = d3.mean(squares);
      columns.push(squares.map((square) => square - mean));
      yield;
    }
    for (let slot = 0; slot < group.length; slot++) {
      const mean = d3.mean(columns, (column) => column[slot]);
      for (const column of columns) column[slot] -= mean;
    }
    return columns;
  }

  function dot(a, b) {
    let sum = 0;
    for (let i = 0; i < a.length; i++) sum += a[i] * b[i];
    return sum;
  }

  /** The two main axes of the columns by power iteration, as one coordinate a node on each. */
  function mainAxes(columns, random) {
    const products = columns.map((a) => columns.map((b) => dot(a, b)));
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

  /** Moves the free nodes to where their links pull them. Their other neighbours stay put. */
  function* relax(free) {
    const bodies = new Map(free.map((node) => [node, { x: node.x, y: node.y }]));
    const springs = [];
    for (const node of free) {
      for (const other of node.neighbours) {
        if (!bodies.has(other)) bodies.set(other, { fx: other.x, fy: other.y });
        const [source, target] = [bodies.get(node), bodies.get(other)];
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
    for (const node of free) [node.x, node.y] = [bodies.get(node).x, bodies.get(node).y];
  }

  /** Lays out a whole component around the origin. The same graph always gets the same shape. */
  function* arrange(group) {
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

  return { LINK_LENGTH, arrange, relax };
})();
