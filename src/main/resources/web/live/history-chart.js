// A network's backbone and lower bound over time.
import uPlot from "uplot";
import { colour, onThemeChange } from "../screen.js";
import { bound, number } from "../text.js";
import { iso, stamp, time } from "../time.js";

const NEAR_PIXELS = 6;
const WHOLE_STEPS = d3.range(16).flatMap((power) => [1, 2, 5].map((step) => step * 10 ** power));
const HALF_A_MINUTE = 30_000;
const DAY = 86_400_000;

/** @type {(className: string) => HTMLDivElement} */
const div = (className) => Object.assign(document.createElement("div"), { className });

/** @type {(span: number, millis: number) => string} */
function tick(span, millis) {
  if (span > 10 * DAY) return stamp(millis).slice(0, 10);
  return stamp(millis).slice(span > DAY / 2 ? 5 : 11, span > DAY / 72 ? 16 : 19);
}

export class HistoryChart {
  area = div("chart");
  key = div("chart-key");
  /** @type {Past | null} */
  #past = null;
  /** @type {HistoryPoint[]} */
  #points = [];
  #span = [0, 0];
  /** @type {number | null} */
  #marked = null;
  #listeners;
  #plot;

  /**
   * @param {object} listeners
   * @param {(where: {at?: string, snapshot?: string}) => void} listeners.onPick
   * @param {(from: number, to: number) => void} listeners.onRange
   */
  constructor(listeners) {
    this.#listeners = listeners;
    this.area.title = "Click to go back; drag to zoom in";
    this.area.setAttribute("role", "img");
    const plot = (this.#plot = new uPlot(this.#options(), [[], [], [], []], this.area));
    plot.over.addEventListener("click", (event) => this.#pick(event.offsetX));
    new ResizeObserver(
      ([
        {
          contentRect: { width, height },
        },
      ]) => {
        if (width) plot.setSize({ width, height });
      },
    ).observe(this.area);
    onThemeChange(() => plot.redraw());
  }

  /**
   * The bound is one on cost, so where costs are not all 1 the cost is drawn too.
   * @param {Past | null} past
   * @param {number[]} span the first and the last time of the axis
   * @param {boolean} withBound it says nothing of a backbone that leaves nodes out
   * @param {number | null} marked a time to draw a line at
   */
  show(past, span, withBound, marked) {
    const plot = this.#plot;
    if (past === this.#past && marked === this.#marked && withBound === plot.series[2].show) return;
    const points = d3.sort(past?.history ?? [], (point) => Date.parse(point.time));
    [this.#past, this.#points, this.#span, this.#marked] = [past, points, span, marked];
    const [sizes, bounds, costs] = /** @type {const} */ (["size", "lowerBound", "cost"]).map(
      (field) => points.map((point) => point[field]),
    );
    plot.setData([points.map((point) => Date.parse(point.time)), sizes, bounds, costs]);
    [withBound, points.some(({ cost, size }) => cost !== size)].forEach((show, i) => {
      if (show !== plot.series[2 + i].show) plot.setSeries(2 + i, { show });
    });
    const [size, least] = [sizes, bounds].map((all) => d3.extent(all).join(" to "));
    const summary =
      points[0] && `Since ${time(points[0].time)}: size ${size}, lower bound ${least}`;
    this.area.setAttribute("aria-label", summary ?? "No history");
  }

  /** @param {number} left */
  #pick(left) {
    const plot = this.#plot;
    const index = plot.posToIdx(left);
    const point = this.#points[index];
    if (!point) return;
    const onPoint = Math.abs(plot.valToPos(plot.data[0][index], "x") - left) <= NEAR_PIXELS;
    const clicked = plot.posToVal(left, "x");
    if (!onPoint && clicked >= plot.data[0][0]) this.#listeners.onPick({ at: iso(clicked) });
    else this.#listeners.onPick(point.snapshot ? { snapshot: point.snapshot } : { at: point.time });
  }

  /** @param {uPlot} plot */
  #zoom(plot) {
    const { left, width } = plot.select;
    if (width === 0) return;
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    this.#listeners.onRange(plot.posToVal(left, "x"), plot.posToVal(left + width, "x"));
  }

  /** @param {uPlot} plot */
  #drawMark(plot) {
    const { ctx: pen, bbox } = plot;
    const x = this.#marked === null ? NaN : plot.valToPos(this.#marked, "x", true);
    if (!(x >= bbox.left - 1 && x <= bbox.left + bbox.width + 1)) return;
    pen.save();
    pen.fillStyle = colour("left");
    pen.fillRect(x - devicePixelRatio, 0, 2 * devicePixelRatio, bbox.top + bbox.height);
    pen.restore();
  }

  /** @type {(label: string, name: string, format: (value: number) => string) => uPlot.Series} */
  #line(label, name, format) {
    return {
      label,
      class: name,
      stroke: () => colour(name),
      width: 2,
      paths: uPlot.paths.stepped?.({ align: 1 }),
      points: { show: (plot) => plot.data[0].length === 1, size: 7, fill: () => colour(name) },
      value: (plot, value, series) => {
        const marked = d3.bisectRight(plot.data[0], this.#marked ?? Infinity) - 1;
        const shown = value ?? plot.data[series]?.[marked];
        return shown == null ? "" : format(shown);
      },
    };
  }

  /** @returns {uPlot.Options} */
  #options() {
    /** @type {uPlot.Axis} */
    const axis = {
      stroke: () => colour("muted"),
      font: "10px sans-serif",
      gap: 2,
      ticks: { show: false },
      grid: { stroke: () => colour("line"), width: 1 },
    };
    return {
      width: 280,
      height: 60,
      ms: 1,
      padding: [4, 28, 0, 0],
      cursor: { y: false, drag: { x: true, setScale: false, dist: NEAR_PIXELS } },
      hooks: { setSelect: [(plot) => this.#zoom(plot)], draw: [(plot) => this.#drawMark(plot)] },
      tzDate: (millis) => uPlot.tzDate(new Date(millis), "Etc/UTC"),
      scales: {
        x: {
          range: () => {
            const [from, to] = this.#span;
            if (from > to) return [null, null];
            return from < to ? [from, to] : [from - HALF_A_MINUTE, to + HALF_A_MINUTE];
          },
        },
        y: {
          range: (plot, low, high) => [
            Math.max(0, Math.floor(low * 0.9) - 1),
            Math.ceil(high * 1.05) + 1,
          ],
        },
      },
      axes: [
        {
          ...axis,
          size: 16,
          space: 80,
          values: (plot, ticks) => ticks.map((one) => tick(this.#span[1] - this.#span[0], one)),
        },
        {
          ...axis,
          size: 32,
          space: 14,
          incrs: WHOLE_STEPS,
          values: (plot, ticks) => ticks.map(d3.format("~s")),
        },
      ],
      series: [
        { class: "unseen" },
        this.#line("Members", "member", number),
        { ...this.#line("Bound", "ink", bound), dash: [4, 4], width: 1.5 },
        { ...this.#line("Cost", "joined", number), dash: [1, 4], cap: "round", width: 2.5 },
      ],
      legend: {
        mount: (plot, legend) => this.key.append(legend),
        markers: {
          stroke: (plot, series) => `var(--${plot.series[series].class})`,
          dash: (plot, series) => ["solid", "solid", "dashed", "dotted"][series],
        },
      },
    };
  }
}
