// The marks that nodes are drawn with, and the grades of links.

/**
 * @typedef {(pen: CanvasRenderingContext2D, x: number, y: number, r: number) => void} Trace
 * @typedef {{label: string, trace: Trace, size: number, colour: string, solid: boolean}} Mark
 * @typedef {{label: string, colour: string, dash: number[]}} Ring
 */

/** @type {(...corners: number[][]) => Trace} */
const polygon =
  (...corners) =>
  (pen, x, y, r) => {
    corners.forEach(([dx, dy], i) => pen[i ? "lineTo" : "moveTo"](x + dx * r, y + dy * r));
    pen.closePath();
  };

/** @type {Trace} */
export const circle = (pen, x, y, r) => {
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
const star = polygon(
  ...d3.range(10).map((i) => d3.pointRadial((i * Math.PI) / 5, i % 2 ? 0.5 : 1.1)),
);

/** @type {(solid: boolean) => (label: string, trace: Trace, size: number, colour: string) => Mark} */
const marks = (solid) => (label, trace, size, colour) => ({ label, trace, size, colour, solid });
const [solid, hollow] = [marks(true), marks(false)];

/**
 * Bottom to top. No two differ by colour alone: members are solid, and the shapes tell the rest.
 * @type {Record<string, Mark>}
 */
export const MARKS = {
  covered: hollow("Other node", circle, 0.42, "node"),
  excluded: hollow("May not be chosen", square, 0.38, "node"),
  site: hollow("Site not in use", up, 0.55, "node"),
  sometimes: hollow("Not always served", square, 0.8, "left"),
  short: hollow("Short of redundancy", diamond, 1.05, "left"),
  alone: solid("Member with no link", diamond, 1, "member"),
  member: solid("Member", circle, 1, "member"),
  pinned: solid("Pinned", square, 1, "member"),
  gateway: solid("Gateway", star, 1.7, "ink"),
  left: hollow("Just left", down, 1.1, "left"),
  joined: solid("Just joined", up, 1.5, "joined"),
  remove: hollow("To remove", down, 1.1, "left"),
  install: solid("To install", up, 1.5, "joined"),
  leftOut: hollow("Left out", cross, 1, "fault"),
  uncovered: solid("Uncovered", cross, 1.15, "fault"),
};

/**
 * Changes and faults have the large marks, and stay visible however far out the view is.
 * @param {Mark} mark
 */
export const isUrgent = (mark) => mark.size > 1;

export const LOW_PERCENT = 20;

/** @type {Record<"critical" | "stranded" | "weak", Ring>} */
export const RINGS = {
  critical: { label: "Single point of failure", colour: "ink", dash: [3, 2.5] },
  stranded: { label: "Stranded if it fails", colour: "fault", dash: [] },
  weak: { label: `Battery at ${LOW_PERCENT}% or less`, colour: "left", dash: [1, 2] },
};

export const GRADES = { good: 0.8, fair: 0.5, poor: 0 };

/** @param {number | null} quality */
export const gradeOf = (quality) =>
  Object.entries(GRADES).find(([, least]) => quality !== null && quality >= least)?.[0];
