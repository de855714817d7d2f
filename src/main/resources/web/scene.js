// Turns a result and its graph into the nodes and links that are drawn, each with its mark.
"use strict";
var Backbone = Backbone || {};

Backbone.scene = (() => {
  const { visible, count, number } = Backbone.text;

  // Beyond this, a position is a marker for "unknown", and sums of such would overflow.
  const FARTHEST = 1e15;

  const polygon =
    (...corners) =>
    (pen, x, y, r) => {
      corners.forEach(([dx, dy], i) => pen[i ? "lineTo" : "moveTo"](x + dx * r, y + dy * r));
      pen.closePath();
    };
  const circle = (pen, x, y, r) => {
    pen.moveTo(x + r, y);
    pen.arc(x, y, r, 0, 2 * Math.PI);
  };
  const square = polygon([-1, -1], [1, -1], [1, 1], [-1, 1]);
  const diamond = polygon([0, -1], [1, 0], [0, 1], [-1, 0]);
  const up = polygon([0, -1.1], [1, 0.7], [-1, 0.7]);
  const down = polygon([0, 1.1], [1, -0.7], [-1, -0.7]);
  const arm = [
    [0.4, 0],
    [1, 0.6],
    [0.6, 1],
  ];
  const cross = polygon(
    ...arm,
    ...arm.map(([x, y]) => [-y, x]),
    ...arm.map(([x, y]) => [-x, -y]),
    ...arm.map(([x, y]) => [y, -x]),
  );

  // Bottom to top. No two differ by colour alone: members are solid, and the shapes tell the rest.
  const MARKS = {
    covered: { label: "Other node", trace: circle, size: 0.42, colour: "node", solid: false },
    excluded: {
      label: "May not be chosen",
      trace: square,
      size: 0.38,
      colour: "node",
      solid: false,
    },
    short: {
      label: "Short of redundancy",
      trace: diamond,
      size: 1.05,
      colour: "left",
      solid: false,
    },
    member: { label: "Backbone", trace: circle, size: 1, colour: "member", solid: true },
    pinned: { label: "Pinned", trace: square, size: 1, colour: "member", solid: true },
    left: { label: "Just left", trace: down, size: 1.1, colour: "left", solid: false },
    joined: { label: "Just joined", trace: up, size: 1.5, colour: "joined", solid: true },
    uncovered: { label: "Uncovered", trace: cross, size: 1.15, colour: "fault", solid: true },
  };

  /** A network's first result adds every member, which is no change worth marking. */
  const isFirst = (result) =>
    result.churn === 0 &&
    result.removed.length === 0 &&
    result.added.length === result.dominatingSet.length;

  function markOf(node, sets) {
    if (sets.uncovered.has(node.id)) return "uncovered";
    if (sets.joined.has(node.id)) return "joined";
    if (node.member) return node.role === "pinned" ? "pinned" : "member";
    if (sets.left.has(node.id)) return "left";
    if (node.short) return "short";
    return node.role === "excluded" ? "excluded" : "covered";
  }

  function build(result) {
    const { graph } = result;
    const members = new Set(result.dominatingSet);
    const short = new Set(result.belowRedundancy);
    const sets = {
      uncovered: new Set(result.uncovered),
      joined: new Set(isFirst(result) ? [] : result.added),
      left: new Set(result.removed),
    };
    const nodes = (graph?.nodes ?? []).map((given, index) => ({
      index,
      id: given.id,
      name: given.name,
      role: given.role,
      cost: given.cost,
      position: Math.hypot(given.x, given.y) < FARTHEST ? [given.x, given.y] : null,
      member: members.has(given.id),
      short: short.has(given.id),
      neighbours: [],
      x: undefined,
      y: undefined,
    }));
    for (const node of nodes) node.mark = markOf(node, sets);
    const links = { ignored: [], plain: [], serving: [], backbone: [] };
    for (const [i, j] of graph?.links ?? []) {
      const [a, b] = [nodes[i], nodes[j]];
      a.neighbours.push(b);
      b.neighbours.push(a);
      links[["plain", "serving", "backbone"][a.member + b.member]].push([a, b]);
    }
    links.ignored = (graph?.ignoredLinks ?? []).map(([i, j]) => [nodes[i], nodes[j]]);
    return {
      nodes,
      links,
      linkCount: d3.sum(Object.values(links), (kind) => kind.length),
      byId: new Map(nodes.map((node) => [node.id, node])),
      byMark: d3.group(nodes, (node) => node.mark),
      assignments: new Map(Object.entries(result.assignments ?? {})),
    };
  }

  const label = (node) => visible(node.name || node.id);

  /** One node in words, for the pointer, the keyboard and screen readers alike. */
  function describe(node, scene) {
    const facts = [node.member ? "in the backbone" : "not in the backbone"];
    if (["joined", "left", "uncovered"].includes(node.mark))
      facts.push(MARKS[node.mark].label.toLowerCase());
    if (node.role) facts.push(node.role);
    if (node.short) facts.push("short of redundancy");
    if (node.cost !== undefined) facts.push(`cost ${number(node.cost)}`);
    facts.push(count(node.neighbours.length, "link"));
    const server = scene.byId.get(scene.assignments.get(node.id));
    const inReach = node.neighbours.filter((other) => other.member);
    if (server && server !== node) facts.push(`served by ${label(server)}`);
    else if (!node.member && inReach.length) {
      facts.push(
        `covered by ${inReach.slice(0, 3).map(label).join(", ")}${inReach.length > 3 ? " and more" : ""}`,
      );
    }
    return `${label(node)}${node.name && node.name !== node.id ? ` (${visible(node.id)})` : ""}: ${facts.join(", ")}`;
  }

  return { MARKS, isFirst, build, label, describe };
})();
