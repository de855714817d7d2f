// What `backbone set` had stored when a result was made.
import { html, nothing } from "lit-html";
import { more, row, shownOf } from "../screen.js";
import { visible } from "../text.js";
import { chip } from "./chips.js";

const FEW = 8;

/** @type {(entry: [string, string | number | boolean]) => string} */
function flag([key, value]) {
  const name = `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
  return value === true ? name : `${name}${value === false ? "=" : " "}${value}`;
}

/**
 * An entry finds its nodes by ID, or else by name.
 * @type {(text: string, scene: Scene) => unknown}
 */
function named(text, { result, nodes, byId }) {
  const own = byId.get(text);
  const found = own ? [own] : nodes.filter(({ name }) => name?.trim() === text.trim());
  if (found.length > 0) return found.map((node, i) => [i ? " " : "", chip(node)]);
  const absent = result.graph ? html` <span class="muted">(not in this snapshot)</span>` : nothing;
  return html`<bdi>${visible(text)}</bdi>${absent}`;
}

/** @type {(scene: Scene) => unknown[]} */
export function storedRows(scene) {
  const { stored } = scene.result;
  if (!stored) return [];
  const options = Object.entries(stored.options).map(flag).join(" ");
  const entries = Object.entries(stored.nodes);
  const nodes = entries.slice(0, shownOf("stored", FEW)).map(([text, said]) => {
    const words = Object.entries(said).map(([key, is]) => (key === "role" ? is : `${key} ${is}`));
    return html`<div>${named(text, scene)}: <bdi>${visible(words.join(", "))}</bdi></div>`;
  });
  return [
    options ? row("Options", html`<code>${visible(options)}</code>`) : nothing,
    nodes.length ? row("Nodes", [nodes, more("stored", FEW, entries.length)]) : nothing,
  ];
}
