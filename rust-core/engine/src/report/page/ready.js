// Ready tests by rank, each beside the test it came from.

import { detailsOf, readyTests, report } from "./data.js";
import { choice, disclosure, el, tag } from "./dom.js";
import { faultView, ignoreLine } from "./faults.js";
import { searchableList, spellings } from "./list.js";
import { sourceView, testSource } from "./source.js";
import { codeName, counted, spaced, testLink } from "./words.js";

/** @typedef {typeof readyTests[number]} Ready */

/** The others show below, with the test's source. */
const CATCHES_SHOWN = 2;

/**
 * The lines of the ready method that the original lacks. Its rows follow the method, and are all new.
 * @param {string} source
 * @param {string} original
 */
function changedLines(source, original) {
  const known = new Set(original.split("\n").map((line) => line.trim()));
  const lines = source.split("\n").map((line) => line.trimEnd());
  const end = lines.indexOf(`${source.match(/^[ \t]*/)?.[0]}}`);
  return lines.slice(0, end + 1).flatMap((line, index) =>
    line && !known.has(line.trim()) ? [{ first: index + 1, last: index + 1, style: "site" }] : []);
}

/** @param {Ready} ready */
function comparison(ready) {
  const source = report.readySources[`${ready.file}#${ready.method}`] ?? "";
  const details = detailsOf(ready.test);
  const site = details?.grids.find((grid) => grid.target === ready.target && grid.site === ready.site);
  const styleOf = (/** @type {number} */ assertion) => (ready.assertions.includes(assertion) ? "kept" : "plain");
  return [
    ...ready.catches.slice(CATCHES_SHOWN).map(faultView),
    el("div", "side-by-side",
      details && testSource("Original, with the kept assertions in green", details, site?.line, styleOf),
      sourceView("Ready test, with its changed lines marked", source, undefined, details && changedLines(source, details.source))),
    el("p", "note", "In ", el("code", {}, ready.file), ". See the rows tried in ", testLink(ready.test), "."),
    ignoreLine(ready.id),
  ];
}

/** @param {Ready} ready */
export function readyItem(ready) {
  const className = ready.file.replace(/^.*\/|\.java$/g, "");
  const summary = [
    el("span", "rank", String(ready.rank)),
    el("span", "what",
      el("span", "title", el("code", {}, `${className}#${ready.method}`)),
      el("span", "note", codeName(ready.target), `: ${ready.reason}`),
      ready.catches.slice(0, CATCHES_SHOWN).map(faultView)),
    el("span", "tags",
      ready.fieldRows > 0 && tag("field", counted(ready.fieldRows, "field row")),
      ready.derivedRows > 0 && tag("derived", counted(ready.derivedRows, "derived row")),
      ready.recorded && tag("derived", "recorded"),
      tag("plain", spaced(ready.kind)),
      tag("plain", counted(ready.rows, "row"))),
  ];
  const item = disclosure(summary, () => comparison(ready));
  item.toggleAttribute("open", true);
  return item;
}

export function showReady() {
  const kinds = ["linked", "general-oracle", "falsifiably-coupled", "recorded-column", "refused-rows", "observation"];
  const kind = choice("Kind", [["", "any"], ...kinds.map((name) => /** @type {[string, string]} */ ([name, spaced(name)]))]);
  const trait = choice("With", [
    ["rows", "any rows"],
    ["catches", "a catch"],
    ["recorded", "recorded results"],
    ["fieldRows", "field rows"],
    ["derivedRows", "derived rows"],
    ["newBranches", "branches that the suite misses"],
  ]);
  const isWanted = (/** @type {Ready} */ ready) =>
    ["", ready.kind].includes(kind.select.value) && Boolean({ ...ready, catches: ready.catches.length }[/** @type {keyof Ready} */ (trait.select.value)]);
  searchableList({
    section: "ready",
    items: readyTests,
    texts: (ready) => [...spellings(ready.test, ready.target), `${ready.file.replace(/\.java$/, "")}#${ready.method}`, ready.reason],
    filters: [kind, trait],
    arrange: (items) => items.filter(isWanted),
    size: 8,
    render: (page) => el("div", "items", page.map(readyItem)),
    none: "No ready tests. The skips give the reasons; rows captured in production give proze more to try.",
  });
}
