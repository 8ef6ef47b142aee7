// Rows against assertions.

import { el, table, tag } from "./dom.js";
import { counted, figure, valueCell, visible } from "./words.js";

/**
 * By the characters of `model::outcome::Mark`.
 * @type {Record<string, [symbol: string, style: string, meaning: string]>}
 */
const MARKS = {
  "=": ["✓", "held", "held"],
  v: ["≈", "varied", "held on other values"],
  x: ["✗", "rejected", "rejected the row"],
  "!": ["!", "threw", "threw"],
  "-": ["–", "unreached", "not reached"],
  ".": ["·", "unreached", "left out"],
};

/** @param {string} character */
function markSymbol(character) {
  const [symbol, style, meaning] = MARKS[character];
  return el("span", { class: `mark ${style}`, role: "img", "aria-label": meaning, title: meaning }, symbol);
}

export function gridLegend() {
  return el("p", "legend", Object.entries(MARKS).map(([mark, [, , meaning]]) => el("span", {}, markSymbol(mark), meaning)));
}

/**
 * @param {import("./data.js").Grid} grid
 * @param {number} untried
 */
export function gridView(grid, untried) {
  const headings = ["From", ...grid.parameters, ...grid.assertions.map((assertion) => `A${assertion}`), "The test"];
  const rows = grid.rows.map(([values, origin, marks, end]) =>
    el("tr", {},
      el("td", {}, tag(origin, origin)),
      values.map(valueCell),
      [...marks].map((mark) => el("td", "outcome", markSymbol(mark))),
      el("td", end ? "ending" : "ending zero", visible(end) || "ran to its end")));
  const shown = grid.rows.length < grid.tried ? `; these ${figure(grid.rows.length)} show their different outcomes` : "";
  return el("div", "grid",
    el("p", "note", `${counted(grid.tried, "row")} tried${shown}. `,
      untried > 0 && el("strong", {}, `${figure(untried)} more left untried: raise the setting rows to try them.`)),
    table(headings, rows));
}
