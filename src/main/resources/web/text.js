// Words and numbers.
const INVISIBLE = /[\p{Cc}\u061c\u200b\u200e\u200f\u2028-\u202e\u2066-\u2069\ufeff]/gu;
const NUMBER = new Intl.NumberFormat("en", { maximumFractionDigits: 6 });
/** @type {Record<string, string>} */
const PLAIN_LETTERS = { ß: "ss", ø: "o", ł: "l", đ: "d", ı: "i", ς: "σ" };

/**
 * Shows control and direction characters, which could disguise one ID as another.
 * @param {string} text
 */
export const visible = (text) =>
  text.replace(INVISIBLE, (c) => "\\u" + c.charCodeAt(0).toString(16).padStart(4, "0"));

/**
 * Text as a search sees it, here and on the server: without case and accents.
 * @param {string} text
 */
export const fold = (text) =>
  text
    .normalize("NFKD")
    .toLowerCase()
    .replace(/\p{Mn}|[ßøłđıς]/gu, (letter) => PLAIN_LETTERS[letter] ?? "");

/** @param {number} value */
export const number = (value) => NUMBER.format(value);

/** @type {(n: number, one: string, many?: string) => string} */
export const count = (n, one, many = `${one}s`) => `${number(n)} ${n === 1 ? one : many}`;

/** @param {string} words */
export const sentence = (words) => words[0].toUpperCase() + words.slice(1).replace(/\.?$/, ".");

// An upper bound is rounded up and a lower bound down, so that rounding claims nothing.
/** @type {(value: number, scale: number) => number} */
export const roundUp = (value, scale) => Math.ceil(value * scale - 1e-9) / scale;

/** @param {number} value */
export const bound = (value) => number(Math.floor(value * 1e6 + 1e-6) / 1e6);

/** @param {number | null} value */
export const ratio = (value) => (value == null ? "none" : roundUp(value, 100).toFixed(2));

/**
 * The phrases that apply, from a list with a falsy value for each of the others.
 * @param {unknown[]} phrases
 */
export const those = (phrases) => /** @type {string[]} */ (phrases.filter(Boolean));
