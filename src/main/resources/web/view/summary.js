// A result in figures and words: the heading, what needs attention, the certificate, what changed.
import { html, nothing } from "lit-html";
import { isPast } from "../address.js";
import { isOpen, row } from "../screen.js";
import { store } from "../store.js";
import { bound, count, number, ratio, those, visible } from "../text.js";
import { time, timeOf } from "../time.js";
import { explain } from "./certificate.js";
import { chips } from "./chips.js";
import { planLists } from "./plan.js";
import { isFirst } from "./scene.js";
import { storedRows } from "./stored.js";

/** @typedef {import("./network-view.js").Source["files"]} Files */

const PRICES =
  "The certificate puts a price on each node, and on some groups of nodes: a share of what " +
  "covering them must cost, whichever members do it. The checker adds the prices up to the " +
  "bound, and tests the backbone against every rule. It uses no solver.";

/**
 * Whether every node is known to cost 1, so that a cost is a number of members.
 * @param {Scene} scene
 */
const isByCount = ({ result, nodes }) =>
  Boolean(result.graph) && nodes.every((node) => node.cost === undefined);

/** @param {Scene} scene */
function figures(scene) {
  const { result } = scene;
  const { certification, checkedBound, withheld, leftOut, isolatedMembers, settings } = result;
  const { cost, lowerBound } = certification;
  const bounded = leftOut.length === 0;
  return Object.entries({
    Members: withheld ? "withheld" : number(result.dominatingSet.length),
    "With no link": isolatedMembers.length && number(isolatedMembers.length),
    Cost: !isByCount(scene) && number(cost),
    "Lower bound": bounded && bound(lowerBound),
    Checked: bounded && checkedBound < lowerBound && bound(checkedBound),
    Ratio: bounded && ratio(certification.ratio),
    Capacity: settings.capacity && number(settings.capacity),
    Snapshots: result.across && number(result.across.snapshots),
    Churn: !withheld && !result.across && number(result.churn),
    Uncovered: !withheld && number(result.uncovered.length),
    "Left out": !bounded && number(leftOut.length),
  }).map(([name, value]) => (value ? row(name, value) : nothing));
}

/** @param {State} state */
export function heading({ address, scene: { value: scene } }) {
  const result = scene?.result;
  const facts = result && [
    `${count(result.nodeCount, "node")}, ${count(result.linkCount, "link")}`,
    !Number.isNaN(timeOf(result)) && time(timeOf(result)),
    result.across?.from &&
      result.across.to &&
      `${time(result.across.from)} to ${time(result.across.to)}`,
  ];
  return html`<div class="title">
      <h2><bdi>${visible(result?.networkId ?? address.network ?? "")}</bdi></h2>
      ${scene && isPast(scene.asked) ? html`<span class="badge">In the past</span>` : nothing}
    </div>
    <p class="muted subtitle">${those(facts ?? []).map((fact) => html`<span>${fact}</span> `)}</p>
    <dl class="figures">${scene && figures(scene)}</dl>`;
}

/** @type {(scene: Scene, idsByName: Record<string, string[]>) => unknown[]} */
const lists = (scene, idsByName) =>
  Object.entries(idsByName).map(([name, ids]) =>
    ids.length ? row(name, chips(name, ids, scene)) : nothing,
  );

/** @type {(title: string, content: unknown) => unknown} */
const card = (title, content) =>
  html`<section class="card">
    <h3>${title}</h3>
    ${content}
  </section>`;

/** @param {Scene} scene */
function weaknesses(scene) {
  const { result } = scene;
  const rows = lists(scene, {
    Uncovered: result.uncovered,
    "Left out": result.leftOut,
    "Not always served": Object.keys(result.across?.sometimesUnserved ?? {}),
    "Short of redundancy": result.belowRedundancy,
    "Single points of failure": result.singlePointsOfFailure,
    "Members with no link at all": result.isolatedMembers,
    "Members with a low battery": scene.nodes.filter((n) => n.member && n.weak).map((n) => n.id),
  });
  if (rows.every((one) => one === nothing)) return nothing;
  return card("Needs attention", html`<dl class="facts weaknesses">${rows}</dl>`);
}

/** @param {Scene} scene */
function whatToDo(scene) {
  const { plan } = scene.result;
  if (!plan) return nothing;
  return card("What to do", html`<div class="facts plan">${planLists(plan, scene)}</div>`);
}

/** @param {Scene} scene */
function changes(scene) {
  const { result } = scene;
  if (result.plan) return nothing;
  const first = isFirst(result);
  const rows = first ? [] : lists(scene, { Joined: result.added, Left: result.removed });
  const none = result.withheld
    ? "No backbone was published."
    : first && result.added.length
      ? "No earlier backbone to compare with."
      : "The backbone is as it was.";
  const content = rows.some((one) => one !== nothing) ? html`<dl>${rows}</dl>` : none;
  const title = result.repeat ? "Changes by new settings" : "Changes at this snapshot";
  return card(title, html`<div class="facts changes">${content}</div>`);
}

/** @param {Result} result */
function input({ omitted, inputOptions }) {
  const causes = Object.entries(omitted).map(([cause, n]) => `${visible(cause)} (${number(n)})`);
  if (causes.length + inputOptions.length === 0) return nothing;
  const options = html`<code>${visible(inputOptions.join(" "))}</code>`;
  return card(
    "The input",
    html`<dl class="facts input">
      ${row("Left out of it", causes.join(", ") || "nothing")}
      ${row("Input options", inputOptions.length ? options : "the defaults")}
    </dl>`,
  );
}

/** @param {Scene} scene */
function storedSettings(scene) {
  const rows = storedRows(scene);
  if (rows.length === 0) return nothing;
  return card("Stored settings", html`<dl class="facts stored">${rows}</dl>`);
}

/** @type {(words: unknown, command: string) => unknown} */
const recipe = (words, command) =>
  html`<p>${words}</p>
    <pre><code>${command}</code></pre>`;

/**
 * Both files are of the scene that was there on opening, however long the user takes to save them.
 * @type {(checked: PlacedScene, shown: PlacedScene, files: Files) => unknown}
 */
function howToCheck({ result }, shown, files) {
  if (!files) {
    return recipe(
      "In the folder of the files that this report was made from:",
      result.checkCommand ??
        `./backbone solve ${result.across ? `--across ${result.across.share} ` : ""}--format json FILE | ./backbone verify FILE -`,
    );
  }
  if (!result.graph || result.withheld)
    return recipe("This checks every stored result:", "./backbone replay --audit");
  const named = Object.entries(files(result));
  const [snapshot, claims] = named.map(
    ([name, to]) => html`<a href=${to} download=${name}>${name}</a>`,
  );
  const renew = html`<p>
    <button type="button" class="plain" @click=${() => store.set({ checked: shown })}>
      Check the one on the screen instead
    </button>
  </p>`;
  return [
    recipe(
      html`Save ${snapshot} and ${claims}, both of ${time(timeOf(result))}, and run:`,
      `./backbone verify ${named.map(([name]) => name).join(" ")}`,
    ),
    result.snapshot === shown.result.snapshot ? nothing : renew,
  ];
}

/** @type {(scene: PlacedScene, state: State, files: Files) => unknown} */
function certificate(scene, { checked }, files) {
  const { grade, text, paragraphs } = explain(scene.result, isByCount(scene), scene.hasCapacities);
  /** @param {Event} event */
  const toggle = (event) => store.set({ checked: isOpen(event) ? (checked ?? scene) : null });
  return card(
    "Certificate",
    html`<p class="verdict" data-grade=${grade}>${text}</p>
      <details class="check" ?open=${Boolean(checked)} @toggle=${toggle}>
        <summary>Check it yourself</summary>
        ${howToCheck(checked ?? scene, scene, files)}
        <p>${PRICES}</p>
      </details>
      <div class="words">${paragraphs.map((words) => html`<p>${words}</p>`)}</div>`,
  );
}

/** @type {(scene: PlacedScene, state: State, files: Files) => unknown} */
export const cards = (scene, state, files) => [
  whatToDo(scene),
  weaknesses(scene),
  certificate(scene, state, files),
  scene.result.across ? nothing : changes(scene),
  storedSettings(scene),
  input(scene.result),
];
