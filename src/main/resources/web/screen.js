// Puts templates on the screen. lit-html changes only what differs, and users' text stays text.
import { html, nothing, render } from "lit-html";
import { store } from "./store.js";
import { number } from "./text.js";

const UNFOLD_BY = 500;

/**
 * Draws the page again at every change of the state. The keyboard's focus stays where it is; if
 * its element goes, as when a member leaves, the nearest one that remains takes it.
 * @param {HTMLElement} root
 * @param {(state: State) => unknown} template
 */
export function keepDrawn(root, template) {
  store.subscribe((state) => {
    /** @type {HTMLElement[]} */
    const stops = [...root.querySelectorAll(/** @type {"a"} */ ("a, button, input, summary"))];
    const at = stops.findIndex((stop) => stop === document.activeElement);
    render(template(state), root);
    if (at < 0 || stops[at] === document.activeElement) return;
    const nearest = [...stops.slice(at), ...stops.slice(0, at).reverse()];
    nearest.find((stop) => stop.isConnected)?.focus({ preventScroll: true });
  });
}

/**
 * How many entries of a list to show.
 * @type {(list: string, atFirst: number) => number}
 */
export const shownOf = (list, atFirst) => store.state.unfolded[list] ?? atFirst;

/** @type {(list: string, entries: number) => void} */
export const unfold = (list, entries) =>
  store.set({ unfolded: { ...store.state.unfolded, [list]: entries } });

/**
 * The button that ends a list which is cut, or which has been unfolded.
 * @type {(list: string, atFirst: number, total: number) => unknown}
 */
export function more(list, atFirst, total) {
  if (total <= atFirst) return nothing;
  const shown = shownOf(list, atFirst);
  const toggle = () => unfold(list, total > shown ? shown + UNFOLD_BY : atFirst);
  const words = total > shown ? `and ${number(total - shown)} more` : "show fewer";
  return html`<button type="button" class="plain" @click=${toggle}>${words}</button>`;
}

/**
 * One entry of a description list.
 * @type {(name: string, content: unknown) => unknown}
 */
export const row = (name, content) =>
  html`<div>
    <dt>${name}</dt>
    <dd>${content}</dd>
  </div>`;

/** @param {Event} event */
export const valueOf = (event) => /** @type {HTMLInputElement} */ (event.target).value;

/** @param {Event} event of a details element */
export const isOpen = (event) => /** @type {HTMLDetailsElement} */ (event.target).open;

/**
 * One of the style sheet's colours, for what is painted on a canvas.
 * @param {string} name
 */
export const colour = (name) =>
  getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);

/** @param {() => void} repaint */
export const onThemeChange = (repaint) =>
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", repaint);
