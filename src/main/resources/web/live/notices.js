// What is said in place of a result, or beside one that is not of the newest snapshot.
import { html, nothing } from "lit-html";
import { store } from "../store.js";
import { visible } from "../text.js";
import { time } from "../time.js";

/** @param {State} state */
export function rejectionBanner({ standing }) {
  const { rejection, deferral } = standing.value?.networks[0] ?? {};
  return [
    rejection
      ? html`<p class="banner">
          <strong>Its newest snapshot was rejected</strong> at ${time(rejection.time)}, as
          <code>${visible(rejection.reason)}</code>: ${visible(rejection.message)}
        </p>`
      : nothing,
    deferral
      ? html`<p class="banner deferral">
          <strong>Its stored settings have yet to act</strong>, since ${time(deferral.time)}:
          ${visible(deferral.message)}
        </p>`
      : nothing,
  ];
}

/** @type {(end: string, at?: string) => unknown} */
function offer(end, at) {
  if (!at) return nothing;
  const open = () => store.go({ at, snapshot: undefined });
  return html`<p>
    <button type="button" class="plain" @click=${open}>
      See its ${end} result, of ${time(at)}
    </button>
  </p>`;
}

/**
 * Undefined if there is a result, or may soon be one.
 * @param {State} state
 */
export function notice({ address, network, networks, range }) {
  if (address.network === undefined && networks.value?.total === 0) {
    return html`<p class="notice">No network has a result yet.</p>
      <p>To see one of your own: <code>./backbone publish FILE</code></p>`;
  } else if (address.network === undefined && networks.value) {
    return "Choose a network.";
  }
  const { value, error } = network;
  if (value || !error) return undefined;
  const passing = !error.status || error.status >= 500;
  return html`<p class="notice">
      ${passing ? "Waiting for" : "Cannot show"} “${visible(address.network ?? "")}”:
      ${visible(error.message)}.
    </p>
    ${offer("first", range.value?.first)} ${offer("last", range.value?.last)}`;
}
