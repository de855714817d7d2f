// Rejected records, one entry for each network and reason, with filters for both.
import { html, nothing } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { repeat } from "lit-html/directives/repeat.js";
import { more, valueOf } from "../screen.js";
import { store } from "../store.js";
import { number, visible } from "../text.js";
import { time } from "../time.js";

/** How many to show at first, and the most that the server keeps. */
export const REJECTIONS = { usual: 30, most: 3200 };

/** @param {RejectionGroup} group */
function item({ reason, networkId, message, time: when, source, count, since }) {
  const place = source ? ` · partition ${source.partition}, offset ${source.offset}` : "";
  return html`<li>
    <code>${visible(reason)}</code>
    <bdi>${networkId === null ? "(no key)" : visible(networkId)}</bdi>
    ${count > 1 ? html`<span class="badge">${number(count)} times</span>` : nothing}
    <p>${visible(message)}</p>
    <p class="muted">${count > 1 ? "Latest: " : ""}${time(when)}${place}</p>
    ${count > 1 ? html`<p class="muted">Counted since ${time(since)}</p>` : nothing}
  </li>`;
}

/** @type {(reasons: Record<string, number>, address: Address) => unknown} */
function filters(reasons, { reason = "", rejected = "" }) {
  /** @type {(key: AddressKey) => (event: Event) => void} */
  const keep = (key) => (event) => store.adjust({ [key]: valueOf(event) || undefined });
  const codes = Object.keys(reason ? { [reason]: 0, ...reasons } : reasons).sort();
  /** @param {string} code */
  const option = (code) =>
    html`<option value=${code} .selected=${code === reason}>
      ${code ? `${visible(code)} (${number(reasons[code] ?? 0)})` : "All"}
    </option>`;
  return html`<div class="heading filters" ?hidden=${codes.length === 0}>
    <select id="rejection-reason" aria-label="Reason" @change=${keep("reason")}>
      ${repeat(["", ...codes], String, option)}
    </select>
    <input
      id="rejection-search"
      type="search"
      placeholder="Network"
      aria-label="Search rejections by network"
      autocomplete="off"
      .value=${live(rejected)}
      @input=${keep("rejected")}
    />
  </div>`;
}

/** @param {State} state */
export function rejectionList({ rejections: { value }, address }) {
  const { groups = [], reasons = {}, matched = 0, full = false } = value ?? {};
  const none = Object.keys(reasons).length
    ? "None matches."
    : "None. Records that cannot be used appear here with the reason.";
  const dropped = "Only the latest networks of each reason are kept. The topic has all.";
  return html`<section class="card rejections" aria-labelledby="rejections-title">
    <h2 id="rejections-title">Recent rejections</h2>
    ${filters(reasons, address)}
    <ul id="rejections" class="scroll faults" tabindex="0" aria-labelledby="rejections-title">
      ${repeat(groups, ({ reason, networkId }) => JSON.stringify([reason, networkId]), item)}
      ${value && groups.length === 0 ? html`<li class="muted">${none}</li>` : nothing}
      ${full ? html`<li class="muted">${dropped}</li>` : nothing}
    </ul>
    ${more("rejections", REJECTIONS.usual, matched)}
  </section>`;
}
