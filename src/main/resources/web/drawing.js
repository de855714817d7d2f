// Paints a scene on a canvas, and pans, zooms and picks nodes by pointer and by keyboard.
"use strict";
var Backbone = Backbone || {};

Backbone.Drawing = (() => {
  const { MARKS, label } = Backbone.scene;
  const MARGIN = 24;
  const MOST_LABELS = 60;
  // Past this many nodes and links, a gesture moves a picture of the scene, which is repainted after.
  const HEAVY = 4000;
  // Canvas is slow on one huge path, and slow on very many small ones.
  const BATCH = 100;
  const LINKS = {
    ignored: { colour: "link", width: 0.9, dash: [2, 4] },
    plain: { colour: "link", width: 0.8, dash: [] },
    serving: { colour: "serving", width: 1.1, dash: [] },
    backbone: { colour: "member", width: 2.4, dash: [] },
  };
  const PAN = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

  const colour = (name) => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

  function inBatches(pen, items, trace, paint) {
    for (let from = 0; from < items.length; from += BATCH) {
      pen.beginPath();
      items.slice(from, from + BATCH).forEach(trace);
      paint();
    }
  }

  function paintMarks(pen, mark, points, radius) {
    pen.fillStyle = colour(mark.solid ? mark.colour : "surface");
    pen.strokeStyle = colour(mark.solid ? "surface" : mark.colour);
    pen.lineWidth = Math.min(1, radius / 5) * (mark.solid || mark.size < 1 ? 1.2 : 2);
    inBatches(pen, points, ([x, y]) => mark.trace(pen, x, y, radius * mark.size), () => {
      pen.fill();
      pen.stroke();
    });
  }

  return class Drawing {
    #scene = null;
    #selected = null;
    #transform = d3.zoomIdentity;
    #movedByUser = false;
    #picture = null;
    #frame = 0;
    #repaint = 0;
    #zoom;

    /** onPoint gets the node under the pointer, and onSelect the one that was picked, or null. */
    constructor(canvas, { onPoint, onSelect }) {
      this.canvas = canvas;
      this.onSelect = onSelect;
      this.#zoom = d3
        .zoom()
        .scaleExtent([0.005, 60])
        // The wheel scrolls the page until the drawing has been clicked.
        .filter((event) => (event.type === "wheel" ? event.ctrlKey || document.activeElement === canvas : !event.button))
        .on("zoom", (event) => {
          this.#transform = event.transform;
          this.#movedByUser ||= Boolean(event.sourceEvent);
          this.#paintSoon();
        });
      d3.select(canvas).call(this.#zoom);
      canvas.addEventListener("pointerdown", () => canvas.focus({ preventScroll: true }));
      canvas.addEventListener("pointermove", (event) => event.buttons || onPoint(this.#nodeAt(event)));
      canvas.addEventListener("pointerleave", () => onPoint(null));
      canvas.addEventListener("click", (event) => this.select(this.#nodeAt(event)));
      canvas.addEventListener("keydown", (event) => this.#onKey(event));
      new ResizeObserver(() => (this.#movedByUser ? this.#invalidate() : this.fit())).observe(canvas);
      matchMedia("(prefers-color-scheme: dark)").addEventListener("change", () => this.#invalidate());
    }

    /** A small canvas with one mark on it, for the legend. */
    static sample(mark) {
      const canvas = Backbone.text.element("canvas", { width: 40, height: 40, "aria-hidden": true });
      const pen = canvas.getContext("2d");
      pen.scale(2, 2);
      paintMarks(pen, mark, [[10, 10]], 6);
      return canvas;
    }

    get selected() {
      return this.#selected;
    }

    /** The view stays as it is, unless the picture is a new one or has outgrown it. */
    show(scene, fresh) {
      this.#scene = scene;
      this.#selected = scene.byId.get(this.#selected?.id) ?? null;
      const outgrown = !this.#movedByUser && scene.nodes.some((node) => !this.#inView(this.screenPoint(node), 0));
      if (fresh || outgrown) this.fit();
      this.#invalidate();
    }

    screenPoint(node) {
      return this.#transform.apply([node.x, node.y]);
    }

    fit() {
      const { clientWidth: width, clientHeight: height } = this.canvas;
      if (!this.#scene?.nodes.length || !width) return;
      const [left, right] = d3.extent(this.#scene.nodes, (node) => node.x);
      const [top, bottom] = d3.extent(this.#scene.nodes, (node) => node.y);
      const scale = Math.min(3, (width - 2 * MARGIN) / (right - left), (height - 2 * MARGIN) / (bottom - top));
      const centred = d3.zoomIdentity.translate(width / 2, height / 2).scale(scale);
      this.#move("transform", centred.translate(-(left + right) / 2, -(top + bottom) / 2));
      this.#movedByUser = false;
      this.#invalidate();
    }

    zoomBy(factor) {
      this.#move("scaleBy", factor);
    }

    select(node) {
      this.#selected = node;
      if (node && !this.#inView(this.screenPoint(node), 0)) this.#move("translateTo", node.x, node.y);
      this.onSelect(node);
      this.#invalidate();
    }

    /** Selects a node and comes close enough to read its surroundings. */
    goTo(node) {
      this.#move("scaleTo", Math.max(this.#transform.k, 1.5));
      this.#move("translateTo", node.x, node.y);
      this.select(node);
    }

    #move(how, ...by) {
      this.#movedByUser = true;
      d3.select(this.canvas).call(this.#zoom[how], ...by);
    }

    #onKey(event) {
      if (event.ctrlKey || event.metaKey || event.altKey || !this.#scene) return;
      const key = event.key;
      if (key in PAN) this.#move("translateBy", ...PAN[key].map((sign) => (sign * 60) / this.#transform.k));
      else if (key === "+" || key === "=") this.zoomBy(1.4);
      else if (key === "-") this.zoomBy(1 / 1.4);
      else if (key === "0") this.fit();
      else if (key === "n" || key === "p") this.#step(key === "n" ? 1 : -1);
      else if (key === "Escape") this.select(null);
      else return;
      event.preventDefault();
    }

    /** Walks the nodes, those that matter most first: uncovered, changed, members, the rest. */
    #step(direction) {
      const order = Object.keys(MARKS).reverse().flatMap((mark) => this.#scene.byMark.get(mark) ?? []);
      const at = order.indexOf(this.#selected);
      this.select(order.at(at < 0 && direction < 0 ? -1 : (at + direction) % order.length) ?? null);
    }

    #nodeAt(event) {
      const [x, y] = this.#transform.invert(d3.pointer(event, this.canvas));
      const distance = (node) => Math.hypot(node.x - x, node.y - y) * this.#transform.k;
      const nearest = d3.least(this.#scene?.nodes ?? [], distance);
      return nearest && distance(nearest) < 14 ? nearest : null;
    }

    #inView([x, y], slack, { clientWidth, clientHeight } = this.canvas) {
      return x >= -slack && y >= -slack && x <= clientWidth + slack && y <= clientHeight + slack;
    }

    #invalidate() {
      this.#picture = null;
      this.#paintSoon();
    }

    #paintSoon() {
      this.#frame ||= requestAnimationFrame(() => {
        this.#frame = 0;
        if (this.#scene && this.canvas.clientWidth) this.#paint();
      });
    }

    #paint() {
      const { canvas } = this;
      const size = { clientWidth: canvas.clientWidth, clientHeight: canvas.clientHeight };
      canvas.width = Math.round(size.clientWidth * devicePixelRatio);
      canvas.height = Math.round(size.clientHeight * devicePixelRatio);
      const pen = canvas.getContext("2d");
      pen.scale(devicePixelRatio, devicePixelRatio);
      clearTimeout(this.#repaint);
      if (this.#picture) {
        const { image, transform } = this.#picture;
        const [x, y] = this.#transform.apply(transform.invert([0, 0]));
        const grown = this.#transform.k / transform.k;
        pen.drawImage(image, x, y, size.clientWidth * grown, size.clientHeight * grown);
        this.#repaint = setTimeout(() => this.#invalidate(), 150);
        return;
      }
      this.#paintScene(pen, size);
      if (this.#scene.nodes.length + this.#scene.linkCount > HEAVY) {
        const image = Backbone.text.element("canvas", { width: canvas.width, height: canvas.height });
        image.getContext("2d").drawImage(canvas, 0, 0);
        this.#picture = { image, transform: this.#transform };
      }
    }

    #paintScene(pen, size) {
      const points = this.#scene.nodes.map((node) => this.screenPoint(node));
      const inView = points.map((point) => this.#inView(point, 12, size));
      const radius = Math.max(2.2, Math.min(8, 8 * this.#transform.k ** 0.7));
      const traceLink = ([a, b]) => {
        pen.moveTo(...points[a.index]);
        pen.lineTo(...points[b.index]);
      };
      const mayShow = ([a, b]) =>
        [size.clientWidth, size.clientHeight].every((edge, axis) => {
          const [from, to] = [points[a.index][axis], points[b.index][axis]];
          return Math.max(from, to) >= 0 && Math.min(from, to) <= edge;
        });
      for (const [kind, style] of Object.entries(LINKS)) {
        pen.strokeStyle = colour(style.colour);
        pen.lineWidth = style.width * Math.min(1, radius / 6);
        pen.setLineDash(style.dash);
        inBatches(pen, this.#scene.links[kind].filter(mayShow), traceLink, () => pen.stroke());
      }
      const selected = this.#selected;
      if (selected) {
        pen.strokeStyle = colour("ink");
        pen.lineWidth = 1.5;
        inBatches(pen, selected.neighbours, (other) => traceLink([selected, other]), () => pen.stroke());
        const ring = { ...MARKS.member, size: 1, colour: "ink", solid: false };
        paintMarks(pen, ring, [points[selected.index]], 1.5 * radius + 4);
      }
      let shown = [];
      for (const [name, mark] of Object.entries(MARKS)) {
        const nodes = (this.#scene.byMark.get(name) ?? []).filter((node) => inView[node.index]);
        const urgent = mark.size > 1;
        paintMarks(pen, mark, nodes.map((node) => points[node.index]), urgent ? Math.max(4, radius) : radius);
        shown = nodes.concat(shown);
      }
      const worthNaming = shown.length <= MOST_LABELS ? shown : shown.filter((node) => MARKS[node.mark].size > 1);
      const named = worthNaming.length <= MOST_LABELS ? worthNaming : [];
      this.#paintLabels(pen, selected ? [selected, ...named] : named, points, radius);
    }

    /** Names as many of the nodes as fit, in the order given. */
    #paintLabels(pen, nodes, points, radius) {
      pen.font = `11px ${getComputedStyle(this.canvas).fontFamily}`;
      pen.textBaseline = "middle";
      pen.lineJoin = "round";
      pen.lineWidth = 3;
      pen.strokeStyle = colour("surface");
      pen.fillStyle = colour("ink");
      const taken = [];
      for (const node of nodes) {
        const text = label(node).replace(/^(.{24}).{2,}$/u, "$1…");
        const [middle, y] = points[node.index];
        const width = pen.measureText(text).width;
        const gap = radius * MARKS[node.mark].size + (node === this.#selected ? 12 : 4);
        const x = middle + gap + width < this.canvas.clientWidth ? middle + gap : middle - gap - width;
        if (taken.some((box) => Math.abs(box.y - y) < 12 && x < box.x + box.width && box.x < x + width)) continue;
        taken.push({ x, y, width });
        pen.strokeText(text, x, y);
        pen.fillText(text, x, y);
      }
    }
  };
})();
