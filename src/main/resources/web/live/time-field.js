// A field for a time in UTC. Nothing happens until Enter is pressed or the field is left.
import { html } from "lit-html";
import { live } from "lit-html/directives/live.js";
import { valueOf } from "../screen.js";
import { store } from "../store.js";
import { iso, parseTime, stamp } from "../time.js";

const NAMES = { at: "At", from: "From", to: "To" };
const NOT_A_TIME = "That is not a time. Write it like 2026-01-31 08:30, in UTC.";

/**
 * @param {TimeField} field
 * @param {number} millis NaN for none
 * @param {(time: string) => void} onPick gets "" when the field has been emptied
 */
export function timeField(field, millis, onPick) {
  const { draft, remark } = store.state;
  const text = draft?.field === field ? draft.text : Number.isNaN(millis) ? "" : stamp(millis);

  /** @param {string} typed */
  function apply(typed) {
    const picked = parseTime(typed);
    if (typed.trim() && Number.isNaN(picked)) return store.set({ remark: NOT_A_TIME });
    store.set({ draft: null, remark: "" });
    onPick(typed.trim() && iso(picked));
  }

  /** @param {FocusEvent} event */
  function onFocus(event) {
    if (store.state.draft?.field === field) return;
    store.set({ draft: { field, text, edited: false } });
    /** @type {HTMLInputElement} */ (event.target).select();
  }

  /** @param {FocusEvent} event */
  function onBlur(event) {
    // It is the window that was left, perhaps to copy a time.
    if (document.activeElement === event.target) return;
    if (store.state.draft?.edited) apply(valueOf(event));
    else store.set({ draft: null });
  }

  /** @param {KeyboardEvent} event */
  function onKey(event) {
    if (event.key === "Enter") apply(valueOf(event));
    else if (event.key === "Escape") store.set({ draft: null, remark: "" });
  }

  return html`<label>
    ${NAMES[field]}
    <input
      id=${field}
      type="text"
      placeholder="YYYY-MM-DD hh:mm:ss"
      autocomplete="off"
      aria-invalid=${draft?.field === field && remark === NOT_A_TIME}
      .value=${live(text)}
      @focus=${onFocus}
      @input=${(/** @type {Event} */ event) =>
        store.set({ draft: { field, text: valueOf(event), edited: true } })}
      @blur=${onBlur}
      @keydown=${onKey}
    />
    UTC
  </label>`;
}
