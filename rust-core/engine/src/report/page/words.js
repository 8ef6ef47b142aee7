// How names, numbers and the report's terms are spelled.

import { el } from "./dom.js";

/** @type {Record<string, string>} */
export const VERDICTS = {
  "falsifiably-coupled": "Passes on some further rows and fails on others",
  "strongly-coupled": "Passes only on its original rows",
  decoupled: "Passes on every row",
  "ill-formed": "Fails on an original row",
};

/** @type {Record<string, string>} */
export const EVIDENCE = {
  rejected: "it rejected a row",
  varied: "what it checks varied",
  "threw-elsewhere": "rows only threw elsewhere",
  constant: "what it checks never changed",
};

const NUMBERS = new Intl.NumberFormat("en");

/** @param {number} number */
export const figure = (number) => NUMBERS.format(number);

/**
 * @param {number} count
 * @param {string} noun
 */
export const counted = (count, noun) => `${figure(count)} ${noun}${count === 1 ? "" : "s"}`;

/** @param {number} number */
export const numberCell = (number) => el("td", number ? "number" : "number zero", figure(number));

/** @param {string} term */
export const spaced = (term) => term.replaceAll("-", " ");

/**
 * `acme.Cart#add(java.lang.String,int)` gives `Cart#add(String, int)`.
 * @param {string} id
 */
export const shortName = (id) => id.replace(/[^.#(,]+\./g, "").replaceAll(",", ", ");

/** @param {string} id */
export const codeName = (id) => el("code", { title: id }, shortName(id));

/** @param {string} test */
export const testLink = (test) => el("a", { href: `#test=${encodeURIComponent(test)}` }, codeName(test));

/**
 * Spells out the characters that would be invisible, or would reorder the text around them.
 * @param {string} text
 */
export function visible(text) {
  const escape = (/** @type {string} */ unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return text.replace(/(?![\n\t ])[\p{Cc}\p{Cf}\p{Cs}\p{Z}]/gu, (found) => found.split("").map(escape).join(""));
}

/** @param {string} json */
export const valueCell = (json) => el("td", "value", visible(json));
