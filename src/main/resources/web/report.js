// Shows the networks of an HTML report, with a chooser when there are several.
import "d3";
import { html, nothing } from "lit-html";
import { followAddress } from "./address.js";
import { feed } from "./feed.js";
import { keepDrawn, valueOf } from "./screen.js";
import { store } from "./store.js";
import { visible } from "./text.js";
import { networkView } from "./view/network-view.js";

/** @type {Result[]} */
const results = Array.from(document.querySelectorAll("script.report-network"), (data) =>
  JSON.parse(data.textContent ?? ""),
);
const ids = [...new Set(results.map(({ networkId }) => networkId))];

/** @param {string} [id] */
const resultOf = (id) => results.find(({ networkId }) => networkId === id) ?? results[0];

/** @param {State} state */
const chooser = ({ network }) =>
  html`<select
    aria-label="Network"
    @change=${(/** @type {Event} */ event) =>
      store.go({ network: valueOf(event), node: undefined, find: undefined })}
  >
    ${ids.map(
      (id) =>
        html`<option value=${id} .selected=${id === network.question?.id}>${visible(id)}</option>`,
    )}
  </select>`;

followAddress();
feed(store, "map", { question: () => ({}), ask: async () => ({ backdrop: null }) });
feed(store, "network", {
  question: ({ address }) => ({ id: resultOf(address.network).networkId }),
  subject: ({ id }) => id,
  ask: async ({ id }) => resultOf(id),
});
const view = networkView({
  async explain({ id, node }) {
    const { explanation = {} } = resultOf(id);
    if (Object.hasOwn(explanation, node)) return explanation[node];
    throw new Error("this network is too large for a report to say, but solve --explain does");
  },
});
keepDrawn(/** @type {HTMLElement} */ (document.getElementById("page")), (state) =>
  view(state, { header: ids.length > 1 ? chooser(state) : nothing }),
);
