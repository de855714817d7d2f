// What the marks and lines of the drawing mean.
import { html, nothing } from "lit-html";
import { repeat } from "lit-html/directives/repeat.js";
import { onThemeChange } from "../screen.js";
import { count } from "../text.js";
import { GRADES, MARKS, RINGS } from "./marks.js";
import { sample } from "./painter.js";

const ALWAYS = ["member", "covered"];
const QUALITIES = {
  good: `Quality ≥ ${GRADES.good}`,
  fair: `≥ ${GRADES.fair}`,
  poor: `< ${GRADES.fair}`,
};

const samples = new Map([MARKS, RINGS].flatMap((all) => Object.values(all).map(withSample)));
onThemeChange(() => samples.forEach((holder, mark) => holder.replaceChildren(sample(mark))));

/** @param {Parameters<typeof sample>[0]} mark */
function withSample(mark) {
  const holder = Object.assign(document.createElement("span"), { ariaHidden: "true" });
  holder.append(sample(mark));
  return /** @type {const} */ ([mark, holder]);
}

/** @type {(scene: PlacedScene, style: import("./painter.js").Style) => unknown} */
export function legend(scene, { byQuality, stranded }) {
  const changes = scene.result.plan ? ["install", "remove"] : ["joined", "left"];
  const drawn = Object.keys(MARKS).filter((one) => scene.byMark.has(one));
  const names = new Set([...ALWAYS, ...changes, ...drawn]);
  const marks = [
    ...[...names].map((name) => MARKS[name]),
    ...(scene.result.singlePointsOfFailure.length ? [RINGS.critical] : []),
    ...(scene.nodes.some((node) => node.weak) ? [RINGS.weak] : []),
    ...(stranded.length ? [RINGS.stranded] : []),
  ];
  const unplaced = `${count(scene.offMap, "node")} with no position, or one far away, placed by links`;
  return html`<ul class="legend" aria-label="Legend">
    ${repeat(
      marks,
      (mark) => mark,
      (mark) => html`<li>${samples.get(mark)}${mark.label}</li>`,
    )}
    ${Object.entries(byQuality ? QUALITIES : {}).map(
      ([grade, words]) => html`<li class="quality" data-grade=${grade}>${words}</li>`,
    )}
    ${scene.links.ignored.length ? html`<li class="dashes">Weak link, not counted</li>` : nothing}
    ${scene.offMap ? html`<li class="muted">${unplaced}</li>` : nothing}
  </ul>`;
}
