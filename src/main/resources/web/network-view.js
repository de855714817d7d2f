// One network: its figures, drawing, latest changes and certificate. The live page and the
// self-contained HTML file both use it: new Backbone.NetworkView(element).show(resultWithGraph).
"use strict";
var Backbone = Backbone || {};

Backbone.NetworkView = (() => {
  const { element, button, set, fill, visible, number, count, bound, ratio, time } = Backbone.text;
  const { MARKS, build, describe, label, isFirst } = Backbone.scene;
  const LAYOUTS_KEPT = 20;
  const NAMES_LISTED = 8;
  const HINT =
    "Point at a node for details. Keys: arrows move, + and − zoom, 0 fits, n and p step through nodes.";

  /** Runs a generator to its end in short slices, so that the page keeps answering. */
  async function inSlices(job, onSlow, isStale) {
    for (let until = performance.now() + 100; ;) {
      const step = job.next();
      if (step.done) return step.value;
      if (performance.now() > until) {
        onSlow();
        await new Promise((resume) => setTimeout(resume));
        if (isStale()) return null;
        until = performance.now() + 25;
      }
    }
  }

  const card = (title, ...children) =>
    element("section", { class: "card" }, element("h3", {}, title), ...children);

  return class NetworkView {
    /** What is on the canvas now. */
    scene = null;
    #data = null;
    #waiting = null;
    #busy = false;
    #refit = false;
    #layouts = new Map();
    #parts;

    /** Extra cards, such as a chart, go above the certificate. */
    constructor(root, ...extraCards) {
      const parts = (this.#parts = {
        title: element("bdi"),
        subtitle: element("p", { class: "muted" }),
        figures: element("dl", { class: "figures" }),
        canvas: element("canvas", {
          class: "graph",
          tabindex: 0,
          role: "application",
          "aria-roledescription": "network drawing",
        }),
        cover: element("p", { class: "cover", role: "status" }),
        legend: element("ul", { class: "legend", "aria-label": "Legend" }),
        detail: element("p", { class: "detail", "aria-hidden": true }),
        spoken: element("p", { class: "unseen", role: "status" }),
        find: element("input", {
          type: "search",
          placeholder: "Find a node",
          "aria-label": "Find a node by ID or name, then press Enter",
        }),
        map: button("Positions", () => this.#relayout((layout) => (layout.mode = "map")), {
          title: "Draw nodes at the positions that the snapshot gives",
        }),
        links: button("Links", () => this.#relayout((layout) => (layout.mode = "links")), {
          title: "Arrange nodes by their links",
        }),
        verdict: element("p", { class: "verdict" }),
        words: element("div", { class: "words" }),
        changes: element("dl", { class: "changes" }),
      });
      this.drawing = new Backbone.Drawing(parts.canvas, {
        onPoint: (node) => this.#tell(node ?? this.drawing.selected),
        onSelect: (node) => set(parts.spoken, this.#tell(node)),
      });
      Backbone.theme.onChange(() => {
        parts.legend.replaceChildren();
        if (this.#data) this.show(this.#waiting ?? this.#data);
      });
      parts.find.addEventListener("keydown", (event) => event.key === "Enter" && this.#findNext());
      parts.modes = element(
        "span",
        { class: "group", role: "group", "aria-label": "Layout" },
        parts.map,
        parts.links,
      );
      const zoom = element(
        "span",
        { class: "group" },
        button("−", () => this.drawing.zoomBy(1 / 1.4), { "aria-label": "Zoom out" }),
        button("+", () => this.drawing.zoomBy(1.4), { "aria-label": "Zoom in" }),
        button("Fit", () => this.drawing.fit()),
      );
      const rearrange = button("Rearrange", () => this.#relayout((layout) => layout.forget()), {
        title: "Forget where nodes were, and lay them out afresh",
      });
      root.classList.add("network-view");
      root.replaceChildren(
        element(
          "header",
          {},
          element("div", {}, element("h2", {}, parts.title), parts.subtitle),
          parts.figures,
        ),
        element(
          "section",
          { class: "card stage", "aria-label": "Drawing" },
          element("div", { class: "tools" }, parts.find, parts.modes, rearrange, zoom),
          element("div", { class: "frame" }, parts.canvas, parts.cover),
          parts.legend,
          parts.detail,
          parts.spoken,
        ),
        element(
          "div",
          { class: "side" },
          ...extraCards,
          card("Certificate", parts.verdict, parts.words),
          card("Latest changes", parts.changes),
        ),
      );
    }

    /** Shows a result. While one is being laid out, only the newest of those that follow waits. */
    async show(data) {
      this.#waiting = data;
      if (this.#busy) return;
      this.#busy = true;
      try {
        while (this.#waiting) {
          const next = this.#waiting;
          this.#waiting = null;
          await this.#present(next);
        }
      } finally {
        this.#busy = false;
      }
    }

    async #present(data) {
      const { networkId } = data;
      const other = networkId !== this.#data?.networkId;
      this.#data = data;
      const scene = build(data);
      if (other) {
        this.#refit = true;
        this.drawing.select(null);
        this.#showWords(data, scene);
      }
      const layout = this.#layoutOf(networkId);
      const fresh = await inSlices(
        layout.place(scene.nodes),
        () =>
          this.#refit && set(this.#parts.cover, `Arranging ${count(scene.nodes.length, "node")}…`),
        () => this.#waiting && this.#waiting.networkId !== networkId,
      );
      if (fresh === null) return;
      this.scene = scene;
      this.drawing.show(scene, fresh || this.#refit);
      this.#refit = false;
      this.#showWords(data, scene);
      this.#showKey(scene, layout);
      set(
        this.#parts.cover,
        data.graph ? (scene.nodes.length ? "" : "This snapshot has no nodes.") : data.graphMissing,
      );
      this.#tell(this.drawing.selected);
    }

    #layoutOf(networkId) {
      const layout = this.#layouts.get(networkId) ?? new Backbone.Layout();
      this.#layouts.delete(networkId);
      this.#layouts.set(networkId, layout);
      if (this.#layouts.size > LAYOUTS_KEPT)
        this.#layouts.delete(this.#layouts.keys().next().value);
      return layout;
    }

    #relayout(change) {
      if (!this.#data || this.#busy) return;
      change(this.#layoutOf(this.#data.networkId));
      this.#refit = true;
      this.show(this.#data);
    }

    #showWords(result, scene) {
      const parts = this.#parts;
      const { certification, graph } = result;
      const byCount = Boolean(graph) && graph.nodes.every((node) => node.cost === undefined);
      const words = Backbone.certificate.explain(result, byCount);
      const size = `${count(result.nodeCount, "node")}, ${count(result.linkCount, "link")}`;
      set(parts.title, visible(result.networkId));
      set(parts.subtitle, result.timestamp ? `${size} · ${time(result.timestamp)}` : size);
      parts.canvas.setAttribute("aria-label", `Drawing of ${size}. ${HINT}`);
      const figures = [
        ["Backbone", result.withheld ? "withheld" : number(result.dominatingSet.length)],
        ...(byCount ? [] : [["Cost", number(certification.cost)]]),
        ["Lower bound", bound(certification.lowerBound)],
        ["Ratio", ratio(certification.ratio)],
        ...(result.withheld
          ? []
          : [
              ["Churn", number(result.churn)],
              ["Uncovered", number(result.uncovered.length)],
            ]),
      ];
      fill(
        parts.figures,
        figures.map(([name, value]) =>
          element("div", {}, element("dt", {}, name), element("dd", {}, value)),
        ),
      );
      set(parts.verdict, words.text);
      parts.verdict.dataset.grade = words.grade;
      fill(
        parts.words,
        words.paragraphs.map((paragraph) => element("p", {}, paragraph)),
      );
      fill(parts.changes, this.#changes(result, scene));
    }

    #changes(result, scene) {
      const row = (name, ...children) =>
        element("div", {}, element("dt", {}, name), element("dd", {}, ...children));
      const list = (name, ids) => {
        const names = ids
          .slice(0, NAMES_LISTED)
          .map((id) => element("bdi", {}, label(scene.byId.get(id) ?? { id })));
        const more =
          ids.length > NAMES_LISTED ? [` and ${number(ids.length - NAMES_LISTED)} more`] : [];
        return ids.length ? [row(name, ...names.flatMap((one) => [" ", one]), ...more)] : [];
      };
      const rows = isFirst(result)
        ? []
        : [...list("Joined", result.added), ...list("Left", result.removed)];
      if (rows.length === 0) {
        const first = isFirst(result) && result.added.length > 0;
        rows.push(
          row(
            "None",
            result.withheld
              ? "No backbone was published."
              : first
                ? "No earlier backbone to compare with."
                : "The backbone is as it was.",
          ),
        );
      }
      return [
        ...rows,
        ...list("Uncovered", result.uncovered),
        ...list("Short", result.belowRedundancy),
      ];
    }

    #showKey(scene, layout) {
      const parts = this.#parts;
      const always = ["member", "covered", "joined", "left", "uncovered"];
      const marks = [
        ...new Set([...always, ...Object.keys(MARKS).filter((name) => scene.byMark.has(name))]),
      ];
      const items = marks.map((name) =>
        element("li", {}, Backbone.painter.sample(MARKS[name]), MARKS[name].label),
      );
      if (scene.links.ignored.length)
        items.push(
          element("li", {}, element("span", { class: "dashes" }), "Weak link, not counted"),
        );
      const lone = d3.sum(scene.nodes, (node) => node.member && node.neighbours.length === 0);
      if (lone)
        items.push(
          element("li", { class: "muted" }, `${count(lone, "member")} with no links at all`),
        );
      if (layout.offMap)
        items.push(
          element(
            "li",
            { class: "muted" },
            `${count(layout.offMap, "node")} with no position, or one far away, placed by links`,
          ),
        );
      fill(parts.legend, items);
      parts.modes.hidden = !layout.hasPositions;
      parts.map.setAttribute("aria-pressed", layout.mode === "map");
      parts.links.setAttribute("aria-pressed", layout.mode === "links");
    }

    #tell(node) {
      const text = node ? describe(node, this.scene) : "";
      set(this.#parts.detail, text || HINT);
      return text;
    }

    /** An exact match first; Enter again goes on to the next node that contains the text. */
    #findNext() {
      const wanted = this.#parts.find.value.trim().toLowerCase();
      if (!wanted || !this.scene) return;
      const texts = (node) => [node.id.toLowerCase(), (node.name ?? "").toLowerCase()];
      const matches = d3.sort(
        this.scene.nodes.filter((node) => texts(node).some((text) => text.includes(wanted))),
        (node) => !texts(node).includes(wanted),
      );
      if (matches.length)
        this.drawing.goTo(matches[(matches.indexOf(this.drawing.selected) + 1) % matches.length]);
      else
        for (const line of [this.#parts.detail, this.#parts.spoken])
          set(line, "No node has that in its ID or name.");
    }
  };
})();
