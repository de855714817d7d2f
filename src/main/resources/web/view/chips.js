// Nodes' names, which select them when pressed.
import { html, nothing } from "lit-html";
import { repeat } from "lit-html/directives/repeat.js";
import { more, shownOf } from "../screen.js";
import { store } from "../store.js";
import { visible } from "../text.js";
import { isNamed, label } from "./scene.js";

const FEW = 6;
const ID_TAIL = 6;

/** @type {(node: GivenNode, select?: () => void) => unknown} */
export function chip(node, select = () => store.go({ node: node.id })) {
  // Hardware addresses are long, and differ at their ends.
  const letters = [...node.id];
  const short = letters.length > 2 * ID_TAIL ? `…${letters.slice(-ID_TAIL).join("")}` : node.id;
  const id = isNamed(node) ? html` <bdi class="muted id">${visible(short)}</bdi>` : nothing;
  return html`<button type="button" class="chip" title=${visible(node.id)} @click=${select}>
    <bdi>${label(node)}</bdi>${id}
  </button>`;
}

/**
 * The first few nodes of a list, and a button for more.
 * @type {(list: string, ids: string[], scene: Scene) => unknown}
 */
export function chips(list, ids, scene) {
  const shown = ids.slice(0, shownOf(list, FEW));
  const each = repeat(shown, String, (id) => html`${chip(scene.lookUp(id))} `);
  return html`${each}${more(list, FEW, ids.length)}`;
}
