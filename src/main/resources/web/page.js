// The live page. Feeds bring the server's answers into the state, and one template shows it.
import "d3";
import { html, nothing } from "lit-html";
import { followAddress } from "./address.js";
import { files, get } from "./live/api.js";
import { deviceRoles } from "./live/device-roles.js";
import { endpointList } from "./live/endpoint-list.js";
import { startFeeds } from "./live/feeds.js";
import { networkList } from "./live/network-list.js";
import { notice, rejectionBanner } from "./live/notices.js";
import { rejectionList } from "./live/rejection-list.js";
import { status } from "./live/status.js";
import { timeline } from "./live/timeline.js";
import { keepDrawn } from "./screen.js";
import { store } from "./store.js";
import { those, visible } from "./text.js";
import { networkView } from "./view/network-view.js";

/** @param {State} state */
function bar(state) {
  const { text, trouble } = status(state);
  const skip = () => document.querySelector("network-drawing")?.canvas.focus();
  return html`<header class="bar ${trouble ? "trouble" : ""}">
    <button type="button" class="skip" @click=${skip}>Skip to the drawing</button>
    <img src="assets/icon.svg" alt="" width="22" height="22" />
    <h1>Backbone</h1>
    <p id="status" role="status">${text}</p>
    <button
      id="pause"
      type="button"
      aria-pressed=${state.paused}
      @click=${() => store.set({ paused: !state.paused, playing: false })}
    >
      Pause
    </button>
    <a href="metrics">Metrics</a>
    <a href="api/v1/networks">JSON</a>
  </header>`;
}

followAddress();
startFeeds();
const view = networkView({ explain: (about, signal) => get("node", about, signal), files });
const [networks, history] = [networkList(), timeline()];

keepDrawn(document.body, (state) => {
  const { network, embed, fill } = state.address;
  document.title = those([network && visible(network), "Backbone"]).join(" · ");
  return html`<div class="page ${embed || fill ? "alone" : ""}">
    ${bar(state)}
    <div class="lists">${endpointList(state)} ${networks(state)} ${rejectionList(state)}</div>
    ${view(state, {
      header: rejectionBanner(state),
      notice: notice(state),
      card: deviceRoles(state),
      timeline: network === undefined ? nothing : history(state),
    })}
  </div>`;
});
