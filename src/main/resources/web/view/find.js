// "Find a node": the field, how many it has found, and the list of them.
import { html, nothing } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { repeat } from "lit-html/directives/repeat.js";
import { valueOf } from "../screen.js";
import { store } from "../store.js";
import { number, those } from "../text.js";
import { chip } from "./chips.js";
import { matches, tally } from "./matches.js";

/** @import { Drawing } from "./drawing.js" */

const MOST_LISTED = 20;

/** @param {State} state */
function matchesOf({ address: { find }, scene, found }) {
  if (!find?.trim() || !scene.value) return null;
  return matches(find, scene.value, found.pending ? null : found.value);
}

/** @param {State} state */
function caveat({ found, scene }) {
  if (found.pending) return "still looking";
  if (found.error) return `the server could not look: ${found.error.message}`;
  if (found.value?.sampled) return "of nodes that left, only former members are sure to be found";
  return !found.value && !scene.value?.result.graph && "among the nodes that the result lists";
}

/**
 * @param {Drawing} drawing
 * @returns {(state: State) => unknown}
 */
export function finder(drawing) {
  /** @param {string} id */
  function select(id) {
    const node = store.state.scene.value?.byId.get(id);
    if (node) drawing.closeIn(node);
    store.adjust({ node: id });
  }

  // Enter goes on to the next match, as soon as there is one or it is known that there is none.
  store.subscribe((state) => {
    const nodes = state.awaited === "find" && (matchesOf(state)?.nodes ?? []);
    if (!nodes || (nodes.length === 0 && state.found.pending)) return;
    store.set({ awaited: null });
    const at = nodes.findIndex(({ id }) => id === state.address.node);
    if (nodes.length) select(nodes[(at + 1) % nodes.length].id);
  });

  /** @param {Event} event */
  function onInput(event) {
    store.adjust({ find: valueOf(event) || undefined });
    store.set({ awaited: null });
  }

  /** @type {(found: ReturnType<typeof matches>, state: State) => unknown} */
  function list({ nodes, total }, { scene: { value: scene } }) {
    const shown = nodes.slice(0, MOST_LISTED);
    /** @param {GivenNode & {present?: boolean | null}} node */
    function item(node) {
      const gone = scene?.result.graph ? !scene.byId.has(node.id) : node.present === false;
      return html`<li>
        ${chip(node, () => select(node.id))}
        <span class="muted">${gone ? "not in this snapshot" : ""}</span>
      </li>`;
    }
    const rest = total - shown.length;
    return html`<ul class="pairs" @mousedown=${(/** @type {Event} */ e) => e.preventDefault()}>
      ${repeat(shown, ({ id }) => id, item)}
      ${rest ? html`<li class="muted">and ${number(rest)} more</li>` : nothing}
    </ul>`;
  }

  return (state) => {
    const found = matchesOf(state);
    const settled = found && (found.total > 0 || !state.found.pending);
    const words = found ? those([settled && tally(found, state.address.node), caveat(state)]) : [];
    return html`<div class="find">
      <input
        type="search"
        placeholder="Find a node"
        aria-label="Find a node by ID or name, then press Enter"
        .value=${live(state.address.find ?? "")}
        @input=${onInput}
        @keydown=${(/** @type {KeyboardEvent} */ event) =>
          event.key === "Enter" && store.set({ awaited: "find" })}
      />
      <div class="found" ?hidden=${!found}>
        <p role="status">${words.join("; ")}</p>
        ${found ? list(found, state) : nothing}
      </div>
    </div>`;
  };
}
