// A network's backbone and lower bound over time.
"use strict";
var Backbone = Backbone || {};

Backbone.HistoryChart = (() => {
  const { element, number, bound, time } = Backbone.text;
  const HEIGHT = 150;
  const WHOLE_STEPS = d3.range(16).flatMap((power) => [1, 2, 5].map((step) => step * 10 ** power));
  const colour = (name) => () => Backbone.theme.colour(name);

  return class HistoryChart {
    #title = element("h3");
    #area = element("div", { class: "chart", role: "img" });
    #plot = null;
    /** What the plot was built for; null has it built anew. */
    #weighted = null;
    card = element("section", { class: "card" }, this.#title, this.#area);

    constructor() {
      new ResizeObserver(() => this.#plot?.setSize(this.#size())).observe(this.#area);
      Backbone.theme.onChange(() => (this.#weighted = null));
    }

    /** The bound is one on cost, so where costs are not all 1 the cost is drawn too. */
    show(history) {
      const points = d3.sort(history, (point) => Date.parse(point.time));
      const weighted = points.some((point) => point.cost !== point.size);
      if (weighted !== this.#weighted) {
        this.#plot?.destroy();
        this.#weighted = weighted;
        this.#plot = new uPlot(this.#options(), [], this.#area);
      }
      const fields = ["size", "lowerBound", ...(weighted ? ["cost"] : [])];
      const times = points.map((point) => Date.parse(point.time) / 1000);
      this.#plot.setData([times, ...fields.map((field) => points.map((point) => point[field]))]);
      const range = (field) =>
        d3
          .extent(points, (point) => point[field])
          .map(number)
          .join(" to ");
      Backbone.text.set(
        this.#title,
        weighted ? "Size, cost and bound over time" : "Size and bound over time",
      );
      const summary = () =>
        `Since ${time(points[0].time)}: size ${range("size")}, lower bound ${range("lowerBound")}`;
      this.#area.setAttribute("aria-label", points.length ? summary() : "No history");
    }

    #size() {
      return { width: this.#area.clientWidth || 280, height: HEIGHT };
    }

    #options() {
      const line = (label, name, format, style) => ({
        label,
        stroke: colour(name),
        width: 2,
        paths: uPlot.paths.stepped({ align: 1 }),
        points: {
          show: (plot) => plot.data[0]?.length === 1,
          size: 8,
          fill: colour(name === "ink" ? "surface" : name),
        },
        value: (plot, value, series) => {
          const shown = value ?? plot.data[series]?.at(-1);
          return shown == null ? "" : format(shown);
        },
        ...style,
      });
      const axis = {
        stroke: colour("muted"),
        font: "11px sans-serif",
        ticks: { show: false },
        grid: { stroke: colour("line"), width: 1 },
      };
      const tick = (plot, seconds) => {
        const span = plot.scales.x.max - plot.scales.x.min;
        const [from, to] = span > 3 * 86400 ? [0, 10] : [11, span > 300 ? 16 : 19];
        return new Date(seconds * 1000).toISOString().slice(from, to);
      };
      return {
        ...this.#size(),
        padding: [8, 24, 0, 0],
        cursor: { y: false, drag: { x: false } },
        tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), "Etc/UTC"),
        scales: {
          x: {
            range: (plot, from, to) =>
              plot.data[0]?.length === 1
                ? [plot.data[0][0] - 30, plot.data[0][0] + 30]
                : [from, to],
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
            size: 24,
            space: 76,
            values: (plot, ticks) => ticks.map((seconds) => tick(plot, seconds)),
          },
          {
            ...axis,
            size: 40,
            space: 24,
            incrs: WHOLE_STEPS,
            values: (plot, ticks) => ticks.map(d3.format("~s")),
          },
        ],
        series: [
          { class: "unseen" },
          line("Size", "member", number),
          line("Bound", "ink", bound, { dash: [4, 4], width: 1.5 }),
          ...(this.#weighted
            ? [line("Cost", "left", number, { dash: [1, 4], cap: "round", width: 2.5 })]
            : []),
        ],
        legend: {
          markers: { dash: (plot, series) => ["solid", "solid", "dashed", "dotted"][series] },
        },
      };
    }
  };
})();
