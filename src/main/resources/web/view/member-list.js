// The backbone's members as a list.
import { html, nothing } from "lit-html";
import { repeat } from "lit-html/directives/repeat.js";
import { isOpen, more, shownOf } from "../screen.js";
import { store } from "../store.js";
import { count, those } from "../text.js";
import { chip } from "./chips.js";
import { memberCsv } from "./member-csv.js";
import { isDrawn, loadOf } from "./scene.js";

const LISTED = 500;

/** @param {Scene} scene */
function download(scene) {
  const { name, text } = memberCsv(scene);
  const href = URL.createObjectURL(new Blob([text], { type: "text/csv" }));
  Object.assign(document.createElement("a"), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** @param {SceneNode} node */
function item(node) {
  const links = node.alone
    ? "no link at all"
    : isDrawn(node) && count(node.neighbours.length, "link");
  const notes = those([node.role, loadOf(node), links]);
  return html`<li>${chip(node)}<span class="muted">${notes.join(", ")}</span></li>`;
}

/** @type {(scene: Scene, state: State) => unknown} */
export function memberList(scene, { address }) {
  const { dominatingSet: ids, withheld } = scene.result;
  if (withheld) return nothing;
  const shown = address.members ? ids.slice(0, shownOf("members", LISTED)) : [];
  /** @param {Event} event */
  const toggle = (event) => store.adjust({ members: isOpen(event) ? "open" : undefined });
  return html`<details class="card members" ?open=${Boolean(address.members)} @toggle=${toggle}>
    <summary>List of ${count(ids.length, "member")}</summary>
    <button type="button" @click=${() => download(scene)}>Download as CSV</button>
    <ul class="pairs">
      ${repeat(shown, String, (id) => item(scene.lookUp(id)))}
    </ul>
    ${more("members", LISTED, ids.length)}
  </details>`;
}
