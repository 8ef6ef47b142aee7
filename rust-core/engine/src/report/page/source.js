// Java source, with line numbers, colours and marked lines.

import { el, tag } from "./dom.js";
import { visible } from "./words.js";

/** @typedef {{first: number, last: number, style: string, label?: string}} Marker */

/** A longer listing folds the stretches between its marked lines. */
const MOST_UNFOLDED_LINES = 24;
const SHORTEST_FOLD = 4;
const KEYWORDS =
  "assert boolean break byte case catch char class continue default do double else enum extends false final " +
  "finally float for if implements instanceof int interface long new null private protected public return " +
  "short static super switch this throw throws true try var void while";
/** @type {[style: string, pattern: RegExp][]} */
const TOKENS = [
  ["comment", /\/\/.*|\/\*[^]*?\*\//],
  ["literal", /"""(?:\\[^]|[^\\])*?"""|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])+'|\b\d[\w.]*/],
  ["annotation", /@\w+/],
  ["keyword", new RegExp(`\\b(?:${KEYWORDS.replaceAll(" ", "|")})\\b`)],
];
const ANY_TOKEN = new RegExp(TOKENS.map(([, pattern]) => `(${pattern.source})`).join("|"));

/** @param {string} source */
function colouredLines(source) {
  const lines = [el("code")];
  // With groups in its pattern, `split` gives plain text, then one entry for each group, and so on.
  source.split(ANY_TOKEN).forEach((text, position) => {
    const style = TOKENS[(position % (TOKENS.length + 1)) - 1]?.[0];
    text?.split("\n").forEach((piece, index) => {
      if (index > 0) lines.push(el("code"));
      lines[lines.length - 1].append(style ? el("span", style, piece) : piece);
    });
  });
  return lines;
}

/** @param {string} source */
function dedented(source) {
  const indents = source.match(/^[ \t]*(?=\S)/gm) ?? [];
  const least = indents.reduce((shortest, indent) => Math.min(shortest, indent.length), source.length);
  return source.replace(new RegExp(`^[ \\t]{${least}}`, "gm"), "");
}

/** @param {HTMLElement[]} lines */
function folded(lines) {
  const isNearMark = (/** @type {number} */ index) =>
    index < 2 || lines.slice(index - 2, index + 3).some((line) => line.classList.contains("marked"));
  const shown = [];
  for (let start = 0, end = 0; start < lines.length; start = end) {
    while (end < lines.length && isNearMark(end) === isNearMark(start)) end++;
    const stretch = lines.slice(start, end);
    if (isNearMark(start) || stretch.length < SHORTEST_FOLD) shown.push(...stretch);
    else shown.push(el("details", "fold", el("summary", {}, `${stretch.length} lines`), stretch));
  }
  return shown;
}

/**
 * @param {string} caption
 * @param {string} source
 * @param {number} [firstLine] Without it, the lines have no numbers.
 * @param {Marker[]} markers
 */
export function sourceView(caption, source, firstLine, markers = []) {
  const text = visible(dedented(source.replace(/\r\n?/g, "\n").trimEnd()));
  const lines = colouredLines(text).map((code, index) => {
    const number = (firstLine ?? 1) + index;
    const here = markers.filter(({ first, last }) => first <= number && number <= last);
    const labels = here.map(({ first, style, label }) => first === number && label && tag(style, label));
    const gutter = el("span", "line-number", firstLine !== undefined && String(number));
    return el("div", here.length ? `line marked ${here[0].style}` : "line", gutter, code, labels);
  });
  const shown = markers.length && lines.length > MOST_UNFOLDED_LINES && firstLine ? folded(lines) : lines;
  return el("figure", "source", el("figcaption", {}, caption), el("div", { class: "lines", tabindex: "0" }, shown));
}

/**
 * A test's source, with its assertions and one site marked.
 * @param {string} caption
 * @param {import("./data.js").Details} details
 * @param {number | undefined} siteLine
 * @param {(assertion: number) => string} styleOf
 */
export function testSource(caption, details, siteLine, styleOf) {
  const markers = details.assertions.map(([first, last], index) => (
    { first, last, style: styleOf(index + 1), label: `A${index + 1}` }
  ));
  if (siteLine) markers.push({ first: siteLine, last: siteLine, style: "site", label: "call" });
  return sourceView(caption, details.source, details.firstLine, markers);
}
