// What to install, remove and keep, in a report that was made from the deployed members.
import { html, nothing } from "lit-html";
import { more, shownOf } from "../screen.js";
import { number } from "../text.js";
import { chip, chips } from "./chips.js";

const LISTED = 100;
const ACTIONS = { install: "Install", remove: "Remove", keep: "Keep" };

/** @type {(step: PlanStep, scene: Scene) => unknown} */
function item({ action, id, x, y, serves }, scene) {
  const place = x === null ? nothing : html` <span class="muted">at x ${x}, y ${y}</span>`;
  const gain = serves.length
    ? html`serves ${number(serves.length)} more: ${chips(`serves ${id}`, serves, scene)}`
    : "serves no more by itself";
  return html`<li>
    ${chip(scene.lookUp(id))}${place} ${action === "install" ? html`<div>${gain}</div>` : nothing}
  </li>`;
}

/** @type {(plan: PlanStep[], scene: Scene) => unknown} */
export const planLists = (plan, scene) =>
  Object.entries(ACTIONS).map(([action, title]) => {
    const steps = plan.filter((step) => step.action === action);
    if (steps.length === 0) return nothing;
    const shown = steps.slice(0, shownOf(action, LISTED));
    return html`<h4>${title} ${number(steps.length)}</h4>
      <ul data-action=${action}>
        ${shown.map((step) => item(step, scene))}
      </ul>
      ${more(action, LISTED, steps.length)}`;
  });
