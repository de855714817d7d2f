// Holds a scene on a canvas, and pans, zooms and picks nodes by pointer and by keyboard.
import { onThemeChange } from "../screen.js";
import { MARKS } from "./marks.js";
import { paint, penOf } from "./painter.js";

/** @import { Style } from "./painter.js" */

export const KEYS = "Keys: arrows move, + and − zoom, 0 fits, n and p step through nodes.";
export const ZOOM_STEP = 1.4;
// Past this many nodes and links, a gesture moves a picture of the scene, which is repainted after.
const HEAVY = 4000;
const PAN_PIXELS = 60;
/** @type {Record<string, Point>} */
const PAN = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

/** It owns only the camera. The style sheet's scroll-padding says what of it lies under controls. */
export class Drawing extends HTMLElement {
  canvas = document.createElement("canvas");
  /** @type {PlacedScene | null} */
  scene = null;
  /** @type {Style} */
  #style = { selected: null, byQuality: true, stranded: [] };
  /** @type {Backdrop | null} */
  #backdrop = null;
  #transform = d3.zoomIdentity;
  #movedByUser = false;
  /** @type {{image: HTMLCanvasElement, transform: d3.ZoomTransform} | null} */
  #picture = null;
  /** What the next frame must do to the camera, once the page has its new layout. */
  #due = { fit: false, reveal: false };
  #frame = 0;
  #repaint = 0;
  #surface = d3.select(this.canvas);
  /** @type {d3.ZoomBehavior<HTMLCanvasElement, unknown>} */
  #zoom = d3.zoom();
  #onSelect;

  /** @param {Record<"onPoint" | "onSelect", (node: SceneNode | null) => void>} listeners */
  constructor({ onPoint, onSelect }) {
    super();
    const { canvas } = this;
    this.#onSelect = onSelect;
    this.#surface
      .attr("class", "graph")
      .attr("tabindex", 0)
      .attr("role", "application")
      .attr("aria-roledescription", "network drawing")
      .attr("aria-label", `Drawing of the network. ${KEYS}`);
    this.#zoom
      .scaleExtent([0.005, 60])
      // The wheel scrolls the page until the drawing has been clicked.
      .filter((event) =>
        event.type === "wheel" ? event.ctrlKey || document.activeElement === canvas : !event.button,
      )
      .on("zoom", (event) => {
        this.#transform = event.transform;
        this.#movedByUser = true;
        this.#paintSoon();
      });
    this.#surface.call(this.#zoom);
    canvas.addEventListener("pointerdown", () => canvas.focus({ preventScroll: true }));
    canvas.addEventListener(
      "pointermove",
      (event) => event.buttons || onPoint(this.#nodeAt(event)),
    );
    canvas.addEventListener("pointerleave", () => onPoint(null));
    canvas.addEventListener("click", (event) => onSelect(this.#nodeAt(event)));
    canvas.addEventListener("keydown", (event) => this.#onKey(event));
    new ResizeObserver(() => {
      this.#due.fit ||= !this.#movedByUser;
      this.#invalidate();
    }).observe(canvas);
    onThemeChange(() => this.#invalidate());
    this.append(canvas);
  }

  /**
   * The camera stays as it is, unless the picture is a new one or has outgrown it.
   * @param {PlacedScene | null} scene
   * @param {Style} style
   * @param {Backdrop | null} backdrop
   */
  show(scene, style, backdrop) {
    const [before, old] = [this.scene, this.#style];
    [this.scene, this.#style] = [scene, style];
    if (backdrop !== this.#backdrop) {
      this.#backdrop?.element.remove();
      if (backdrop) this.prepend(backdrop.element);
      this.#backdrop = backdrop;
    }
    if (scene && scene !== before) {
      const { clientWidth: width, clientHeight: height } = this.canvas;
      const outside = (/** @type {SceneNode} */ node) => !this.#isIn(node, [0, 0, width, height]);
      this.#due.fit ||= scene.fresh || !before || (!this.#movedByUser && scene.nodes.some(outside));
    }
    this.#due.reveal ||= style.selected?.id !== old.selected?.id;
    const restyled = style.byQuality !== old.byQuality || style.stranded !== old.stranded;
    if (scene !== before || style.selected !== old.selected || restyled) this.#invalidate();
  }

  /** @param {SceneNode} node */
  screenPoint(node) {
    return this.#transform.apply([node.x, node.y]);
  }

  fit() {
    const [left, top, right, bottom] = this.#clearArea();
    const nodes = this.scene?.nodes ?? [];
    const [west = 0, east = 0] = d3.extent(nodes, (node) => node.x);
    const [north = 0, south = 0] = d3.extent(nodes, (node) => node.y);
    const scale = Math.min(3, (right - left) / (east - west), (bottom - top) / (south - north));
    if (!(scale > 0)) return;
    const centred = d3.zoomIdentity.translate((left + right) / 2, (top + bottom) / 2).scale(scale);
    this.#zoom.transform(
      this.#surface,
      centred.translate(-(west + east) / 2, -(north + south) / 2),
    );
    this.#movedByUser = false;
    this.#picture = null;
  }

  /** @param {number} factor */
  zoomBy(factor) {
    this.#zoom.scaleBy(this.#surface, factor);
  }

  /**
   * Comes close enough to a node to read its surroundings.
   * @param {SceneNode} node
   */
  closeIn(node) {
    this.#zoom.scaleTo(this.#surface, Math.max(this.#transform.k, 1.5));
    this.#zoom.translateTo(this.#surface, node.x, node.y);
  }

  /** Left, top, right and bottom of what no control covers. */
  #clearArea() {
    const style = getComputedStyle(this);
    const [left, top, right, bottom] = ["left", "top", "right", "bottom"].map(
      (side) => parseFloat(style.getPropertyValue(`scroll-padding-${side}`)) || 0,
    );
    return [left, top, this.canvas.clientWidth - right, this.canvas.clientHeight - bottom];
  }

  /** @type {(node: SceneNode, area: number[]) => boolean} */
  #isIn(node, [left, top, right, bottom]) {
    const [x, y] = this.screenPoint(node);
    return x >= left - 1 && y >= top - 1 && x <= right + 1 && y <= bottom + 1;
  }

  /** @param {SceneNode} node */
  #reveal(node) {
    const area = this.#clearArea();
    if (this.#isIn(node, area)) return;
    const [left, top, right, bottom] = area;
    this.#zoom.translateTo(this.#surface, node.x, node.y, [(left + right) / 2, (top + bottom) / 2]);
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const { key } = event;
    const step = PAN_PIXELS / this.#transform.k;
    if (key in PAN) this.#zoom.translateBy(this.#surface, PAN[key][0] * step, PAN[key][1] * step);
    else if (key === "+" || key === "=") this.zoomBy(ZOOM_STEP);
    else if (key === "-") this.zoomBy(1 / ZOOM_STEP);
    else if (key === "0") this.fit();
    else if (key === "n" || key === "p") this.#step(key === "n" ? 1 : -1);
    else if (key === "Escape") this.#onSelect(null);
    else return;
    event.preventDefault();
  }

  /**
   * Walks the nodes, those that matter most first: uncovered, changed, members, the rest.
   * @param {number} direction
   */
  #step(direction) {
    const order = Object.keys(MARKS)
      .reverse()
      .flatMap((mark) => this.scene?.byMark.get(mark) ?? []);
    const at = order.findIndex((node) => node === this.#style.selected);
    const next = at < 0 && direction < 0 ? -1 : (at + direction) % order.length;
    this.#onSelect(order.at(next) ?? null);
  }

  /** @param {MouseEvent & {pointerType?: string}} event */
  #nodeAt(event) {
    const [x, y] = this.#transform.invert(d3.pointer(event, this.canvas));
    /** @param {SceneNode} node */
    const distance = (node) => Math.hypot(node.x - x, node.y - y) * this.#transform.k;
    const nearest = d3.least(this.scene?.nodes ?? [], distance);
    const reach = event.pointerType === "touch" ? 24 : 14;
    return nearest && distance(nearest) < reach ? nearest : null;
  }

  #invalidate() {
    this.#picture = null;
    this.#paintSoon();
  }

  #paintSoon() {
    if (this.#frame) return;
    this.#frame = requestAnimationFrame(() => {
      const { selected } = this.#style;
      if (this.#due.fit) this.fit();
      if (this.#due.reveal && selected) this.#reveal(selected);
      this.#due = { fit: false, reveal: false };
      this.#frame = 0;
      this.#paint();
    });
  }

  #paint() {
    const { canvas, scene } = this;
    const { clientWidth: width, clientHeight: height } = canvas;
    canvas.width = Math.round(width * devicePixelRatio);
    canvas.height = Math.round(height * devicePixelRatio);
    clearTimeout(this.#repaint);
    if (!scene || !width || !height) return;
    const pen = penOf(canvas);
    pen.scale(devicePixelRatio, devicePixelRatio);
    if (scene.earth) {
      const { corner, side } = scene.earth;
      const [x, y] = this.#transform.invert([width / 2, height / 2]);
      this.#backdrop?.show(
        [(x - corner[0]) / side, (y - corner[1]) / side],
        side * this.#transform.k,
      );
    }
    if (this.#picture) {
      const { image, transform } = this.#picture;
      const [x, y] = this.#transform.apply(transform.invert([0, 0]));
      const grown = this.#transform.k / transform.k;
      pen.drawImage(image, x, y, width * grown, height * grown);
      this.#repaint = setTimeout(() => this.#invalidate(), 150);
      return;
    }
    paint(pen, scene, this.#style, this.#transform);
    if (scene.nodes.length + scene.linkCount > HEAVY) {
      const image = document.createElement("canvas");
      [image.width, image.height] = [canvas.width, canvas.height];
      penOf(image).drawImage(canvas, 0, 0);
      this.#picture = { image, transform: this.#transform };
    }
  }
}

customElements.define("network-drawing", Drawing);
