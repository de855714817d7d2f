// The table of networks. The server searches, sorts and pages, so the table is always small.
import { html, nothing } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { repeat } from "lit-html/directives/repeat.js";
import { linkTo } from "../address.js";
import { valueOf } from "../screen.js";
import { store } from "../store.js";
import { number, ratio, visible } from "../text.js";
import { age, time } from "../time.js";
import { ROWS } from "./questions.js";
import { flags } from "./status.js";

const COLUMNS = {
  id: ["ID", "The network's ID"],
  size: ["Size", "Nodes in the backbone"],
  ratio: ["Ratio", "Cost over the proved lower bound; 1.00 is optimal"],
  churn: ["Churn", "Membership changes at the last snapshot"],
  lastSeen: ["Seen", "Time since the last snapshot that was solved"],
};

/** @type {(selector: string) => HTMLElement[]} */
const all = (selector) => Array.from(document.querySelectorAll(selector));

/** On a narrow screen the drawing is under the list, and a choice must bring it into view. */
function revealDrawing() {
  const [[main], [list]] = [all("main"), all(".networks")];
  const below = main.getBoundingClientRect().left < list.getBoundingClientRect().right;
  if (below) main.scrollIntoView();
}

/** Scrolls only the list, and only if the open network's row is out of sight. */
function revealRow() {
  const row = all("#rows [aria-current=true]")[0]?.closest("tr");
  const list = row?.closest(".scroll");
  if (!row || !list) return;
  const [box, frame] = [row, list].map((one) => one.getBoundingClientRect());
  if (box.bottom < frame.top + box.height || box.top > frame.bottom - box.height / 2)
    list.scrollTop += box.top - frame.top - frame.height / 2;
}

/** Keeps the list on the page that has the open network, until the user turns it. */
function followOpenNetwork() {
  let open = store.state.address.network;
  if (open !== undefined) requestAnimationFrame(revealDrawing);
  store.subscribe(({ address, networks: { value, pending, question }, offset, awaited }) => {
    const rows = value?.networks ?? [];
    if (address.network !== open) {
      open = address.network;
      if (rows.some(({ networkId }) => networkId === open)) requestAnimationFrame(revealRow);
      else store.set({ offset: null });
    } else if (!value || pending) {
      return;
    } else if (offset === null && question.around === open) {
      store.set({ offset: value.offset });
      requestAnimationFrame(revealRow);
    } else if (offset && offset >= value.matched) {
      store.set({ offset: 0 });
    } else if (awaited === "search") {
      store.set({ awaited: null });
      if (rows.length === 0) return;
      location.hash = linkTo(rows[0].networkId, address);
      revealDrawing();
    } else if (open === undefined && rows.length) {
      store.adjust({ network: (rows.find(({ size }) => size !== null) ?? rows[0]).networkId });
    }
  });
}

/** @param {Address} changes */
function refine(changes) {
  store.adjust(changes);
  store.set({ offset: 0, awaited: null });
}

/**
 * Up and down walk from the search box through the rows.
 * @param {KeyboardEvent} event
 */
function onKey(event) {
  const stops = all("#search, #rows a");
  const at = stops.findIndex((stop) => stop === event.target);
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (at >= 0 && step) {
    stops[at + step]?.focus();
    event.preventDefault();
  } else if (at === 0 && event.key === "Enter") store.set({ awaited: "search" });
}

/** @type {(column: [string, string[]], address: Address) => unknown} */
function heading([name, [label, title]], { sort = "id", order }) {
  const descending = name === sort ? order !== "desc" : name !== "id";
  const choose = () => refine({ sort: name, order: descending ? "desc" : undefined });
  const direction = order === "desc" ? "descending" : "ascending";
  return html`<th scope="col" aria-sort=${name === sort ? direction : nothing}>
    <button type="button" title=${title} @click=${choose}>${label}</button>
  </th>`;
}

/** @type {(network: NetworkRow, now: string, address: Address) => unknown} */
function row(network, now, address) {
  const { networkId: id, size, churn, leftOut, lastSeen } = network;
  return html`<tr title=${lastSeen ? `Last solved ${time(lastSeen)}` : nothing}>
    <th scope="row">
      <a href=${linkTo(id, address)} aria-current=${id === address.network} @click=${revealDrawing}>
        <bdi>${visible(id)}</bdi>
      </a>
      <span class="flag">${flags(network)}</span>
    </th>
    <td>${size === null ? "–" : number(size)}</td>
    <td>${size === null || leftOut ? "–" : ratio(network.ratio)}</td>
    <td>${churn === null ? "–" : number(churn)}</td>
    <td>${lastSeen ? age(Date.parse(now) - Date.parse(lastSeen)) : "–"}</td>
  </tr>`;
}

/** @param {Networks} answer */
function pager({ networks, offset, matched, total }) {
  const among =
    matched === total ? number(total) : `${number(matched)} found among ${number(total)}`;
  const range = `${number(offset + 1)}–${number(offset + networks.length)} of ${among}`;
  /** @type {(label: string, sign: string, to: number) => unknown} */
  const turn = (label, sign, to) => {
    const exists = to >= 0 && to < matched;
    const go = () => exists && store.set({ offset: to });
    return html`<button type="button" aria-label=${label} aria-disabled=${!exists} @click=${go}>
      ${sign}
    </button>`;
  };
  return html`<div class="pager">
    <p id="range" class="muted">
      ${networks.length ? range : total ? "No network matches." : "None yet."}
    </p>
    <span class="group" ?hidden=${matched <= ROWS}>
      ${turn("Previous page", "‹", offset - ROWS)} ${turn("Next page", "›", offset + ROWS)}
    </span>
  </div>`;
}

/** @returns {(state: State) => unknown} */
export function networkList() {
  followOpenNetwork();
  addEventListener("keydown", (event) => {
    if (event.key !== "/" || event.target instanceof HTMLInputElement) return;
    event.preventDefault();
    /** @type {HTMLInputElement} */ (all("#search")[0]).select();
  });
  return ({ address, networks: { value, pending } }) =>
    html`<nav class="card networks" aria-label="Networks" @keydown=${onKey}>
      <input
        id="search"
        type="search"
        placeholder="Search networks (press /)"
        aria-label="Search networks"
        autocomplete="off"
        .value=${live(address.search ?? "")}
        @input=${(/** @type {Event} */ event) => refine({ search: valueOf(event) || undefined })}
      />
      <label class="muted">
        <input
          id="attention"
          type="checkbox"
          .checked=${live(address.show === "attention")}
          @change=${() => refine({ show: address.show === "attention" ? undefined : "attention" })}
        />
        Only if it needs attention
      </label>
      <div class="scroll">
        <table aria-busy=${pending}>
          <thead>
            <tr>
              ${Object.entries(COLUMNS).map((column) => heading(column, address))}
            </tr>
          </thead>
          <tbody id="rows">
            ${
              value &&
              repeat(
                value.networks,
                ({ networkId }) => networkId,
                (network) => row(network, value.now, address),
              )
            }
          </tbody>
        </table>
      </div>
      ${value && pager(value)}
    </nav>`;
}
