// The backbone's members as a file for a spreadsheet.
import { those, visible } from "../text.js";
import { isDrawn } from "./scene.js";

const COLUMNS = ["id", "name", "role", "cost", "links", "x", "y"];

/**
 * An apostrophe keeps text from being a formula, also where a semicolon starts a new cell.
 * @param {string} text
 */
const cell = (text) => visible(text).replace(/(^|;)(?=[\p{Z}"]*[-=+@＝＋－＠])/gu, "$1'");

/** @param {Scene} scene */
export function memberCsv({ result, lookUp, hasCapacities }) {
  const rows = result.dominatingSet
    .map(lookUp)
    .map((node) => [
      cell(node.id),
      cell(node.name ?? ""),
      ...(isDrawn(node)
        ? [node.role ?? "candidate", node.cost ?? 1, node.neighbours.length]
        : ["", "", ""]),
      ...(node.position ?? ["", ""]),
      ...(hasCapacities ? [node.load, node.capacity ?? ""] : []),
    ]);
  const columns = [...COLUMNS, ...(hasCapacities ? ["load", "capacity"] : [])];
  const when = (result.timestamp ?? result.lastSeen ?? "").slice(0, 19);
  const name = those([result.networkId, "members", when]).join("-");
  return {
    name: `${name.replace(/[^\p{L}\p{N}_-]+/gu, "-")}.csv`,
    // The byte-order mark is how Excel knows UTF-8.
    text: `\ufeff${d3.csvFormatRows([columns, ...rows.map((cells) => cells.map(String))])}\n`,
  };
}
