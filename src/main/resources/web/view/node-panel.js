// All that is known of the selected node: its links, who depends on it, and its comings and goings.
import { html, nothing } from "lit-html";
import { repeat } from "lit-html/directives/repeat.js";
import { more, row, shownOf, unfold } from "../screen.js";
import { store } from "../store.js";
import { count, number, sentence, those, visible } from "../text.js";
import { time } from "../time.js";
import { whyNoReplacement } from "./certificate.js";
import { chip, chips } from "./chips.js";
import { gradeOf } from "./marks.js";
import { isDrawn, isNamed, label, standing, wayOut } from "./scene.js";

const LINKS = 50;
/** On each side of the snapshot: at first, and the most that the server gives. */
export const CHANGES = { usual: 5, most: 1000 };

/** @param {SceneNode[]} nodes */
const idsOf = (nodes) => nodes.map(({ id }) => id);

/** @type {(name: string, ids: string[], scene: Scene, none?: string) => unknown} */
function nodeRow(name, ids, scene, none) {
  if (ids.length) return row(name, chips(name, ids, scene));
  return none ? row(name, none) : nothing;
}

/** @type {(node: SceneNode, scene: Scene) => unknown} */
function gateway(node, scene) {
  const way = scene.rooted && wayOut(node);
  if (!way || !way.hops) return nothing;
  const { maxHops } = scene.result.settings;
  const far = `${count(way.hops, "link")} away${maxHops ? `; the limit is ${number(maxHops)}` : ""}`;
  return row("Nearest gateway", html`${chip(way.gateway)} is ${far}`);
}

/** @type {(node: SceneNode, scene: Scene) => unknown[]} */
function service(node, scene) {
  const { assignments, backups } = scene;
  const server = assignments.get(node.id);
  const inReach = node.member ? [] : node.neighbours.filter((other) => other.member);
  const served = node.neighbours.filter((other) =>
    assignments.size ? assignments.get(other.id) === node.id : !other.member && other.served,
  );
  const backedUp = node.neighbours.filter(({ id }) => backups.get(id)?.includes(node.id));
  const servers = server === undefined || server === node.id ? [] : [server];
  return [
    gateway(node, scene),
    nodeRow(scene.rooted ? "Next hop" : "Served by", servers, scene),
    nodeRow("Backup members", backups.get(node.id) ?? [], scene),
    node.member && isDrawn(node)
      ? nodeRow(assignments.size ? "Serves" : "Covers", idsOf(served), scene, "no other node")
      : nothing,
    nodeRow("Backup for", idsOf(backedUp), scene),
    inReach.length > servers.length
      ? nodeRow(node.served ? "Covered by" : "Members in reach", idsOf(inReach), scene)
      : nothing,
  ];
}

/** @type {(node: SceneNode, scene: Scene, answer: Answer<Explanation>) => unknown} */
function failure(node, scene, { value, error }) {
  if (!value) return error ? row("If it fails", `not known, as ${error.message}`) : nothing;
  const { strands, replacements } = value;
  const stranded = strands.length ? count(strands.length, "node") : "no other node";
  return [
    row("If it fails", html`it strands ${stranded} ${chips("strands", strands, scene)}`),
    nodeRow("Could be replaced by", replacements, scene, whyNoReplacement(node, scene, value)),
  ];
}

/** @param {SceneNode["links"][0]} link */
function linkItem({ other, quality, counts }) {
  const notes = those([other.member && "member", !counts && "not counted"]);
  const shown = quality !== null && (Math.floor(quality * 100 + 1e-9) / 100).toFixed(2);
  return html`<li>
    <span>${chip(other)} <span class="muted">${notes.join(", ")}</span></span>
    ${shown ? html`<span class="quality" data-grade=${gradeOf(quality)}>${shown}</span>` : nothing}
  </li>`;
}

/** @param {SceneNode} node */
function links(node) {
  const all = d3.sort(
    node.links,
    (link) => -(link.quality ?? 2),
    (link) => !link.other.member,
  );
  const rated = all.some((link) => link.quality !== null);
  return html`<h4>${count(all.length, "link")}${rated ? ", by quality" : ""}</h4>
    <ul class="pairs links">
      ${repeat(all.slice(0, shownOf("links", LINKS)), ({ other }) => other.id, linkItem)}
    </ul>
    ${more("links", LINKS, all.length)}`;
}

/** @type {(snapshot: string | undefined, when: string) => unknown} */
const linkTo = (snapshot, when) =>
  html`<button type="button" class="plain" @click=${() => store.go({ snapshot, at: undefined })}>
    ${time(when)}
  </button>`;

/** @type {(answer: Answer<Changes>, shown?: string) => unknown} */
function comingsAndGoings({ value, error }, shown) {
  if (!value)
    return error ? html`<p class="muted">Its past is not known: ${error.message}.</p>` : nothing;
  /** @param {Changes["changes"][0]} one */
  const item = ({ time: when, snapshot, change }) =>
    html`<li>
      <span class=${change}>${change === "joined" ? "▲ Joined" : "▽ Left"}</span>
      ${snapshot === shown ? "at this snapshot" : linkTo(snapshot, when)}
    </li>`;
  const rest =
    shownOf("changes", CHANGES.usual) < CHANGES.most
      ? html`<button type="button" class="plain" @click=${() => unfold("changes", CHANGES.most)}>
          and more times
        </button>`
      : html`<p class="muted">Go to one of these to see those beyond it.</p>`;
  const never = html`<p class="muted">It has not been a member in the history that is kept.</p>`;
  return html`<h4>Joined and left</h4>
    <ul class="pairs comings">
      ${repeat(value.changes, ({ snapshot }) => snapshot, item)}
    </ul>
    ${value.more ? rest : value.changes.length ? nothing : never}`;
}

/** @type {(node: SceneNode, scene: Scene, found?: FoundNode) => unknown} */
function whatItIs(node, { result }, found) {
  const absent = result.graph ? !isDrawn(node) : found?.present === false;
  if (!absent) return sentence(standing(node).join(", "));
  const elsewhere = found?.time
    ? html`It is in that of ${linkTo(found.snapshot, found.time)}.`
    : "";
  return html`Not in this snapshot. ${elsewhere}`;
}

/** @type {(id: string, scene: Scene, state: State) => unknown} */
export function nodePanel(id, scene, state) {
  const node = scene.lookUp(id);
  const found = state.found.value?.nodes.find((one) => one.id === id);
  const named = { id, name: node.name ?? found?.name };
  const close = () => store.adjust({ node: undefined });
  return html`<section class="node-panel" aria-label="Selected node">
    <div class="heading">
      <h3>
        <bdi>${label(named)}</bdi> <bdi class="muted id">${isNamed(named) ? visible(id) : ""}</bdi>
      </h3>
      <button type="button" aria-label="Select no node" @click=${close}>×</button>
    </div>
    <p>${whatItIs(node, scene, found)}</p>
    <dl class="facts failure" aria-busy=${state.explanation.pending}>
      ${failure(node, scene, state.explanation)}
    </dl>
    <dl class="facts">${service(node, scene)}</dl>
    ${isDrawn(node) ? links(node) : nothing}
    ${comingsAndGoings(state.changes, scene.result.snapshot)}
  </section>`;
}
