// Decides which nodes are named in the drawing, and where their names go.
import { isUrgent, MARKS } from "./marks.js";
import { label } from "./scene.js";

const MOST = 60;
const LINE = 12;

/**
 * Names all nodes when few are in view, and else the urgent ones. The selected node and the one
 * with most links are always named. Other members' names may hide a small mark, but no member.
 * @param {SceneNode[]} shown the nodes in view, topmost first
 * @param {{points: Point[], radius: number, selected: SceneNode | null, width: number}} view
 * @param {(text: string) => number} measure
 */
export function placeLabels(shown, { points, radius, selected, width: edge }, measure) {
  const few = shown.length <= MOST;
  const worthNaming = shown.filter((node) => few || isUrgent(MARKS[node.mark]));
  const hub = d3.greatest(shown, (node) => node.neighbours.length);
  const always = [selected, hub].flatMap((node) => node ?? []);
  const taken = shown
    .filter((node) => few || MARKS[node.mark].size >= 1)
    .map(({ index, mark }) => ({
      x: points[index][0] - radius,
      y: points[index][1],
      width: 2 * radius,
      small: MARKS[mark].size < 1,
    }));
  const labels = [];
  for (const node of new Set([...always, ...(worthNaming.length <= MOST ? worthNaming : [])])) {
    const text = label(node).replace(/^(.{24}).{2,}$/u, "$1…");
    const [middle, y] = points[node.index];
    const width = measure(text);
    const gap = radius * Math.max(1, MARKS[node.mark].size) + (node === selected ? 12 : 3);
    const sides = [middle + gap, middle - gap - width].filter((x) => x >= 0 && x + width <= edge);
    /** @param {number} x */
    const hidden = (x) =>
      taken.filter(
        (box) => Math.abs(box.y - y) < LINE && x < box.x + box.width && box.x < x + width,
      );
    const x =
      sides.find((side) => hidden(side).length === 0) ??
      sides.find((side) => node.member && hidden(side).every((box) => box.small)) ??
      sides.find(() => always.includes(node));
    if (x === undefined) continue;
    taken.push({ x, y, width, small: false });
    labels.push({ text, x, y });
  }
  return labels;
}
