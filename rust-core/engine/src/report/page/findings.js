// Findings, each with its rows and its reproducer.

import { detailsOf, report } from "./data.js";
import { disclosure, el, table, tag } from "./dom.js";
import { searchableList, spellings } from "./list.js";
import { sourceView } from "./source.js";
import { codeName, counted, spaced, testLink, valueCell, visible } from "./words.js";

/**
 * @param {string} file
 * @param {string} source
 */
function reproducerView(file, source) {
  const licenceAndImports = source.match(/^[^]*^import .*;\s*\n/m)?.[0] ?? "";
  const body = () => [sourceView(file, source.slice(licenceAndImports.length), licenceAndImports.split("\n").length)];
  return disclosure(["Reproducer ", el("code", {}, file.replace(/.*\//, ""))], body);
}

/** @param {import("./data.js").Finding} finding */
function findingCard({ kind, test, target, rows, origins, failure, alsoIn, reproducer, source }) {
  const names = detailsOf(test)?.grids.find((grid) => grid.target === target)?.parameters;
  const parameters = names ?? (rows[0] ?? []).map((_, index) => `Argument ${index + 1}`);
  const row = (/** @type {string[]} */ values, /** @type {number} */ index) =>
    el("tr", {}, values.map(valueCell), el("td", "origin", visible(origins[index])));
  const others = () => [el("ul", {}, alsoIn.map((other) => el("li", {}, testLink(other))))];
  return el("article", "finding",
    el("h3", {}, tag("rejected", spaced(kind)), " ", codeName(target), el("span", "note", " shown by ", testLink(test))),
    el("pre", "failure", visible(failure)),
    table([...parameters, "Came from"], rows.map(row)),
    reproducer && source ? reproducerView(reproducer, source) : el("p", "note", "No reproducer could be written."),
    alsoIn.length > 0 && disclosure([`Also in ${counted(alsoIn.length, "other test")}`], others));
}

export function showFindings() {
  searchableList({
    section: "findings",
    items: report.findings,
    texts: (finding) => [
      ...spellings(finding.test, finding.target, ...finding.alsoIn),
      spaced(finding.kind), finding.failure, ...finding.origins, ...finding.rows.flat(),
    ],
    arrange: (findings) => findings,
    size: 5,
    render: (page) => el("div", {}, page.map(findingCard)),
    none: "No findings.",
  });
}
