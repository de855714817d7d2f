// The state of this instance's sources and targets: how many work, and what ails the others.
import { html, nothing } from "lit-html";
import { repeat } from "lit-html/directives/repeat.js";
import { linkTo } from "../address.js";
import { more } from "../screen.js";
import { count, number, visible } from "../text.js";
import { time } from "../time.js";

export const ENDPOINTS = 20;

/** @param {Endpoint} endpoint */
function item({ kind, name, problem, since, lastSuccess, waiting, waitingCount }) {
  const unnamed = waitingCount - waiting.length;
  return html`<li>
    <code>${kind}</code> <bdi>${visible(name)}</bdi>
    <p>${visible(problem)}</p>
    ${
      waitingCount
        ? html`<details>
            <summary>${number(waitingCount)} waiting</summary>
            ${waiting.map(visible).join(", ")}${unnamed ? `, and ${number(unnamed)} more` : ""}
          </details>`
        : nothing
    }
    <p class="muted">
      Since ${time(since)} ·
      ${lastSuccess ? `last worked ${time(lastSuccess)}` : "has not worked yet"}
    </p>
  </li>`;
}

/** @type {(roles: Roles["roles"][0], address: Address) => unknown} */
const apartItem = ({ networkId, apartCount }, address) =>
  html`<li>
    <code>roles</code> <a href=${linkTo(networkId, address)}><bdi>${visible(networkId)}</bdi></a
    >: ${count(apartCount, "device")} apart
  </li>`;

/** @param {State} state */
export function endpointList({ endpoints: { value }, allRoles, address }) {
  if (!value) return nothing;
  const { sources, targets, endpoints } = value;
  const tallies = Object.entries({ Sources: sources, Targets: targets })
    .filter(([, { total }]) => total > 0)
    .map(([name, { total, up }]) => `${name}: ${number(up)} of ${number(total)} working`);
  if (tallies.length === 0) return nothing;
  const failing = sources.total + targets.total - sources.up - targets.up;
  return html`<section id="endpoints" class="card" aria-label="Sources and targets">
    <h2 class=${failing ? "trouble" : ""} role="status">${tallies.join(" · ")}</h2>
    <ul class="scroll faults">
      ${repeat(
        endpoints.filter(({ up }) => !up),
        ({ kind, name }) => `${kind} ${name}`,
        item,
      )}
      ${repeat(
        allRoles.value?.roles.filter(({ apartCount }) => apartCount) ?? [],
        ({ target, networkId }) => `${target} ${networkId}`,
        (roles) => apartItem(roles, address),
      )}
    </ul>
    ${more("endpoints", ENDPOINTS, failing)} ${more("apart", ENDPOINTS, allRoles.value?.apart ?? 0)}
  </section>`;
}
