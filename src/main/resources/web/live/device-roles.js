// The roles that the open network's devices have been told, against those that they report.
import { html, nothing } from "lit-html";
import { repeat } from "lit-html/directives/repeat.js";
import { count, number, those, visible } from "../text.js";
import { time } from "../time.js";
import { chip } from "../view/chips.js";

/** @type {(roles: Roles["roles"][0], scene: Scene) => unknown} */
function ofTarget(roles, scene) {
  const {
    target,
    desiredMembers,
    reportedMembers,
    awaitingRelease,
    apartCount,
    apartSince,
    apart,
  } = roles;
  const words = those([
    `${count(desiredMembers, "member")} desired, ${number(reportedMembers)} reported.`,
    awaitingRelease &&
      `${count(awaitingRelease, "leaving member waits", "leaving members wait")} for successors.`,
    apartSince &&
      `${count(apartCount, "device is", "devices are")} apart, since ${time(apartSince)}:`,
  ]);
  /** @param {(typeof apart)[0]} device */
  const item = ({ node, desired, reported }) =>
    html`<li>
      ${chip(scene.lookUp(node))}
      <span class="muted"
        >should ${desired ? "join" : "leave"}${reported === null ? ", silent" : ""}</span
      >
    </li>`;
  const unlisted = apartCount - apart.length;
  return html`<section class="card roles">
    <h3>Roles on the devices now</h3>
    <p class="facts"><bdi class="muted">${visible(target)}</bdi> ${words.join(" ")}</p>
    <ul class="pairs">
      ${repeat(apart, ({ node }) => node, item)}
      ${unlisted ? html`<li class="muted">and ${number(unlisted)} more</li>` : nothing}
    </ul>
  </section>`;
}

/** @param {State} state */
export const deviceRoles = ({ roles, scene: { value: scene } }) =>
  scene && roles.value?.roles.map((one) => ofTarget(one, scene));
