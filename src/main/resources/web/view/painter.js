// Paints a scene: links, then marks, then as many names as fit.
import { colour } from "../screen.js";
import { placeLabels } from "./labels.js";
import { circle, gradeOf, isUrgent, MARKS, RINGS } from "./marks.js";

/**
 * @import { Mark, Ring } from "./marks.js"
 * @typedef {CanvasRenderingContext2D} Pen
 * @typedef {{selected: SceneNode | null, byQuality: boolean, stranded: string[]}} Style
 * @typedef {Style & {points: Point[], radius: number, width: number, height: number}} View
 */

// Canvas is slow on one huge path, and slow on very many small ones.
const BATCH = 100;
// By quality, colour is taken, and width and strength alone tell the kinds apart.
const LINKS = /** @type {const} */ ([
  { kind: "ignored", colour: "link", width: 0.9, dash: [2, 4], strength: 0.4 },
  { kind: "plain", colour: "link", width: 0.8, dash: [], strength: 0.35 },
  { kind: "serving", colour: "serving", width: 1.2, dash: [], strength: 0.8 },
  { kind: "backbone", colour: "member", width: 2.6, dash: [], strength: 1 },
]);

/** @type {<T>(pen: Pen, items: T[], trace: (item: T) => void, filled?: boolean) => void} */
function inBatches(pen, items, trace, filled = false) {
  for (let from = 0; from < items.length; from += BATCH) {
    pen.beginPath();
    items.slice(from, from + BATCH).forEach(trace);
    pen.stroke();
    if (filled) pen.fill();
  }
}

/** @type {(pen: Pen, mark: Mark, points: Point[], radius: number) => void} */
function paintMarks(pen, mark, points, radius) {
  pen.fillStyle = colour(mark.solid ? mark.colour : "surface");
  pen.strokeStyle = colour(mark.solid ? "surface" : mark.colour);
  pen.lineWidth = Math.min(1, radius / 5) * (mark.solid || mark.size < 1 ? 2.2 : 4);
  pen.lineJoin = "round";
  inBatches(pen, points, ([x, y]) => mark.trace(pen, x, y, radius * mark.size), true);
}

/** @type {(pen: Pen, ring: Ring, points: Point[], radius: number) => void} */
function paintRings(pen, ring, points, radius) {
  pen.strokeStyle = colour(ring.colour);
  pen.lineWidth = 1.5;
  pen.setLineDash(ring.dash);
  inBatches(pen, points, ([x, y]) => circle(pen, x, y, radius));
  pen.setLineDash([]);
}

/** @type {(pen: Pen, scene: Scene, view: View) => void} */
function paintLinks(pen, scene, { points, radius, selected, byQuality, width, height }) {
  /** @param {SceneLink} link */
  const mayShow = ([a, b]) =>
    [width, height].every((edge, axis) => {
      const [from, to] = [points[a.index][axis], points[b.index][axis]];
      return Math.max(from, to) >= 0 && Math.min(from, to) <= edge;
    });
  /** @type {(links: SceneLink[], plain: string, strength: number) => void} */
  const stroke = (links, plain, strength) => {
    for (const [grade, ofGrade] of d3.group(links, (link) => byQuality && gradeOf(link[2]))) {
      pen.strokeStyle = colour(grade || plain);
      pen.globalAlpha = grade ? strength : 1;
      inBatches(pen, ofGrade, ([a, b]) => {
        pen.moveTo(...points[a.index]);
        pen.lineTo(...points[b.index]);
      });
    }
    pen.globalAlpha = 1;
  };
  for (const style of LINKS) {
    pen.lineWidth = style.width * Math.min(1, radius / 6);
    pen.setLineDash(style.dash);
    stroke(scene.links[style.kind].filter(mayShow), style.colour, style.strength);
  }
  if (selected) {
    pen.lineWidth = byQuality ? 3 : 1.5;
    /** @type {SceneLink[]} */
    const own = selected.links.filter((l) => l.counts).map((l) => [selected, l.other, l.quality]);
    stroke(own, "ink", 1);
    const ring = { ...MARKS.member, colour: "ink", solid: false };
    paintMarks(pen, ring, [points[selected.index]], 1.5 * radius + 4);
  }
}

/**
 * Returns the nodes in view, topmost first.
 * @type {(pen: Pen, scene: Scene, view: View) => SceneNode[]}
 */
function paintNodes(pen, scene, { points, radius, width, height }) {
  /** @param {Point} point */
  const inView = ([x, y]) => x > -12 && y > -12 && x < width + 12 && y < height + 12;
  const layers = Object.entries(MARKS).map(([name, mark]) => {
    const nodes = (scene.byMark.get(name) ?? []).filter((node) => inView(points[node.index]));
    const places = nodes.map((node) => points[node.index]);
    paintMarks(pen, mark, places, isUrgent(mark) ? Math.max(4, radius) : radius);
    return nodes;
  });
  return layers.reverse().flat();
}

/** @type {(pen: Pen, shown: SceneNode[], view: View) => void} */
function paintLabels(pen, shown, view) {
  pen.font = `11px ${getComputedStyle(pen.canvas).fontFamily}`;
  pen.textBaseline = "middle";
  pen.lineWidth = 3;
  pen.strokeStyle = colour("surface");
  pen.fillStyle = colour("ink");
  for (const { text, x, y } of placeLabels(shown, view, (name) => pen.measureText(name).width)) {
    pen.strokeText(text, x, y);
    pen.fillText(text, x, y);
  }
}

/** @type {(pen: Pen, scene: Scene, style: Style, transform: d3.ZoomTransform) => void} */
export function paint(pen, scene, style, transform) {
  const points = scene.nodes.map((node) => transform.apply([node.x, node.y]));
  const radius = Math.max(2.2, Math.min(8, 8 * transform.k ** 0.7));
  const { clientWidth: width, clientHeight: height } = pen.canvas;
  const view = { ...style, points, radius, width, height };
  const critical = scene.nodes.filter((node) => node.critical);
  const stranded = style.stranded.flatMap((id) => scene.byId.get(id) ?? []);
  const weak = scene.nodes.filter((node) => node.weak);
  const [criticalAt, strandedAt, weakAt] = [critical, stranded, weak].map((all) =>
    all.map((n) => points[n.index]),
  );
  paintLinks(pen, scene, view);
  const shown = paintNodes(pen, scene, view);
  paintRings(pen, RINGS.weak, weakAt, radius + 3.5);
  paintRings(pen, RINGS.critical, criticalAt, radius + 5);
  paintRings(pen, RINGS.stranded, strandedAt, radius + 2);
  paintLabels(pen, shown, view);
}

/** @param {HTMLCanvasElement} canvas */
export const penOf = (canvas) => /** @type {Pen} */ (canvas.getContext("2d"));

/**
 * A small canvas with one mark or ring on it, for the legend.
 * @param {Mark | Ring} mark
 */
export function sample(mark) {
  const canvas = Object.assign(document.createElement("canvas"), { width: 40, height: 40 });
  const pen = penOf(canvas);
  pen.scale(2, 2);
  if ("trace" in mark) paintMarks(pen, mark, [[10, 10]], Math.min(5.5, 8 / mark.size));
  else paintRings(pen, mark, [[10, 10]], 7);
  return canvas;
}
