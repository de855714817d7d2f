// One network: its drawing, with the selected node, the summary and the members around it. The live
// page and the self-contained HTML file both use it.
import { html, nothing } from "lit-html";
import { feed } from "../feed.js";
import { store } from "../store.js";
import { count } from "../text.js";
import { keepArranged } from "./arranging.js";
import { Drawing, KEYS, ZOOM_STEP } from "./drawing.js";
import { finder } from "./find.js";
import { legend } from "./legend.js";
import { memberList } from "./member-list.js";
import { nodePanel } from "./node-panel.js";
import { describe } from "./scene.js";
import { cards, heading } from "./summary.js";

/**
 * What answers for all that a result itself does not say.
 * @typedef {object} Source
 * @property {(about: Which & {node: string}, signal: AbortSignal) => Promise<Explanation>} explain
 * @property {(result: Result) => Record<string, string>} [files] by name, the addresses of its
 *   snapshot and of itself
 */

/** @type {string[]} */
const NONE = [];

/** @type {(label: string, title: string, action: () => void, pressed?: boolean) => unknown} */
const tool = (label, title, action, pressed) =>
  html`<button type="button" title=${title} aria-pressed=${pressed ?? nothing} @click=${action}>
    ${label}
  </button>`;

/** @type {(scene: PlacedScene, state: State) => unknown} */
function layoutTools(scene, { address, rearranged }) {
  const onMap = scene.canMap && Boolean(scene.earth);
  /** @type {(label: string, title: string, pressed: boolean) => unknown} */
  const layout = (label, title, pressed) =>
    tool(label, title, () => store.adjust({ layout: label.toLowerCase() }), pressed);
  const recolour = () => store.adjust({ links: address.links ? undefined : "plain" });
  const rearrange = () => store.set({ rearranged: rearranged + 1 });
  const byLinks = scene.mode === "links";
  return html`
    ${
      scene.result.graph?.qualities
        ? tool("Quality", "Colour links by their quality", recolour, !address.links)
        : nothing
    }
    <span class="group" role="group" aria-label="Layout" ?hidden=${!scene.hasPositions}>
      ${
        scene.canMap
          ? layout("Map", "Take the positions as longitudes and latitudes", onMap)
          : nothing
      }
      ${layout("Positions", "Draw nodes where the snapshot has them", !byLinks && !onMap)}
      ${layout("Links", "Arrange nodes by their links", byLinks)}
    </span>
    ${byLinks ? tool("Rearrange", "Forget where nodes were, and lay them out afresh", rearrange) : nothing}
  `;
}

function toggleFill() {
  const fill = store.state.address.fill ? undefined : "1";
  store.adjust({ fill });
  // Where the browser allows none, as on some phones, the drawing still fills the window.
  if (fill && document.fullscreenEnabled)
    document.documentElement.requestFullscreen().catch(() => {});
  else if (document.fullscreenElement) document.exitFullscreen();
}

/** @param {State} state */
function whyNoDrawing({ network, scene, map }) {
  const error = scene.error ?? map.error;
  if (error) return `Cannot draw it: ${error.message}. Trying again.`;
  if (!scene.value)
    return network.value ? `Arranging ${count(network.value.nodeCount, "node")}…` : "Loading…";
  const { graphMissing, nodeCount } = scene.value.result;
  return graphMissing ?? (nodeCount ? "" : "This snapshot has no nodes.");
}

/**
 * @param {Source} source
 * @returns {(state: State, extras: Partial<Record<"header" | "notice" | "timeline" | "card", unknown>>) => unknown}
 *   the template. A notice takes the drawing's place
 */
export function networkView({ explain, files }) {
  const drawing = new Drawing({
    onPoint: (node) => store.set({ pointed: node?.id ?? null }),
    onSelect: (node) => store.adjust({ node: node?.id }),
  });
  keepArranged();
  feed(store, "explanation", {
    question({ address: { node }, scene: { value: scene } }) {
      if (node === undefined || !scene?.byId.get(node)?.member) return null;
      if (scene.result.across) return null;
      return { id: scene.result.networkId, snapshot: scene.result.snapshot, node };
    },
    subject: ({ id, node }) => [id, node],
    patient: true,
    ask: (about, signal) => explain(about, signal),
  });
  // The files on offer change when the user asks for another result, but not with the news.
  store.subscribe(({ checked, scene: { value: scene } }) => {
    if (checked && scene && JSON.stringify(scene.asked) !== JSON.stringify(checked.asked))
      store.set({ checked: scene });
  });
  document.addEventListener("fullscreenchange", () => {
    if (!document.fullscreenElement) store.adjust({ fill: undefined });
  });
  const find = finder(drawing);

  return (state, { header, notice, timeline, card }) => {
    const { address } = state;
    const scene = state.scene.value;
    const [selected, pointed] = [address.node, state.pointed].map(
      (id) => (id != null && scene?.byId.get(id)) || null,
    );
    const style = {
      selected,
      byQuality: Boolean(scene?.result.graph?.qualities) && !address.links,
      stranded: state.explanation.value?.strands ?? NONE,
    };
    const backdrop = (scene?.canMap && scene.earth && state.map.value?.backdrop) || null;
    const cover = notice ?? whyNoDrawing(state);
    const told = pointed ?? selected;
    drawing.show(scene, style, backdrop);
    return html`<main class="network-view ${address.fill ? "filling" : ""}">
      <header>${heading(state)}${header}</header>
      <section class="stage" aria-label="Drawing">
        <div class="tools">
          ${scene ? find(state) : nothing}
          ${scene?.nodes.length ? layoutTools(scene, state) : nothing}
          <span class="group" role="group" aria-label="Zoom" ?hidden=${!scene?.nodes.length}>
            ${tool("−", "Zoom out", () => drawing.zoomBy(1 / ZOOM_STEP))}
            ${tool("+", "Zoom in", () => drawing.zoomBy(ZOOM_STEP))}
            ${tool("Fit", KEYS, () => drawing.fit())}
          </span>
          ${tool("Full screen", "Give the drawing all the room", toggleFill, Boolean(address.fill))}
        </div>
        <div class="frame">
          ${drawing}
          <p class="credit" ?hidden=${!backdrop?.credit}>${backdrop?.credit}</p>
          <div class="cover" role="status" ?hidden=${!cover}>${cover}</div>
        </div>
        <div class="key">
          <p class="detail" aria-hidden="true">${told && describe(told)}</p>
          ${scene?.nodes.length ? legend(scene, style) : nothing}
        </div>
        <p class="unseen" role="status">${selected && describe(selected)}</p>
        ${scene && address.node !== undefined ? nodePanel(address.node, scene, state) : nothing}
      </section>
      ${timeline}
      <div class="side">
        ${scene ? [cards(scene, state, files), card, memberList(scene, state)] : nothing}
      </div>
    </main>`;
  };
}
