// Packs the separate parts of a network into the drawing, so that none touches another.
import { LINK_LENGTH } from "./shape.js";

const CELL = 0.8 * LINK_LENGTH;
export const GOLDEN_ANGLE = Math.PI * (3 - Math.sqrt(5));

/** @type {(x: number, y: number, size: number) => number} */
export const cellOf = (x, y, size) => Math.round(x / size) * 1e6 + Math.round(y / size);

/** @param {number[]} values */
export const extent = (values) => d3.extent(values).map((end) => end ?? 0);

/**
 * The i-th point of a sunflower spiral, which covers the plane evenly from the middle out.
 * @type {(i: number, step: number) => number[]}
 */
export const spiral = (i, step) =>
  [Math.cos, Math.sin].map((f) => step * Math.sqrt(i) * f(i * GOLDEN_ANGLE));

/** The grid cells that are taken. */
export class Floor {
  #taken = new Set();
  #searched = 0;
  #searchedFor = 0;
  #middle;
  /** @type {(x: number, y: number) => boolean} */
  #isReserved;

  /**
   * @param {SceneNode[]} placed
   * @param {boolean} keepOutside as on a map, where a node with no position must not seem to have one
   */
  constructor(placed, keepOutside) {
    const [left, right] = extent(placed.map(({ x }) => x));
    const [top, bottom] = extent(placed.map(({ y }) => y));
    const gap = 2 * CELL;
    this.#middle = [(left + right) / 2, (top + bottom) / 2];
    this.#isReserved = (x, y) =>
      keepOutside && x > left - gap && x < right + gap && y > top - gap && y < bottom + gap;
    this.#occupy(placed);
  }

  /** @param {SceneNode[]} nodes */
  #occupy(nodes) {
    for (const { x, y, neighbours } of nodes) {
      for (const dx of [-CELL, 0, CELL])
        for (const dy of [-CELL, 0, CELL]) this.#taken.add(cellOf(x + dx, y + dy, CELL));
      for (const other of neighbours.slice(0, 8))
        for (const t of [0.25, 0.5])
          this.#taken.add(cellOf(x + t * (other.x - x), y + t * (other.y - y), CELL));
    }
  }

  /**
   * Moves a component to the first free spot from the middle out.
   * @param {SceneNode[]} group
   */
  *put(group) {
    const [across = 0, down = 0] = [d3.mean(group, ({ x }) => x), d3.mean(group, ({ y }) => y)];
    // What had no room for the last component has none for another of about its size.
    if (group.length <= 0.7 * this.#searchedFor || this.#searchedFor === 0) {
      [this.#searched, this.#searchedFor] = [0, group.length];
    }
    for (; ; this.#searched++) {
      const spot = spiral(this.#searched, CELL / 2);
      const [dx, dy] = [this.#middle[0] + 1.1 * spot[0] - across, this.#middle[1] + spot[1] - down];
      /** @param {SceneNode} node */
      const isFree = ({ x, y }) =>
        !this.#taken.has(cellOf(x + dx, y + dy, CELL)) && !this.#isReserved(x + dx, y + dy);
      if (group.every(isFree)) {
        for (const node of group) [node.x, node.y] = [node.x + dx, node.y + dy];
        return this.#occupy(group);
      }
      if (this.#searched % 256 === 0) yield;
    }
  }
}
