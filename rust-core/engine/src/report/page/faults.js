// Faults as one-line diffs, and the survivors that no ready test catches.
import { grouped, report } from "./data.js";
import { disclosure, el, table, tag } from "./dom.js";
import { pager, searchableList, spellings } from "./list.js";
import { counted, shortName, testLink, visible } from "./words.js";

/** @typedef {import("./data.js").Fault} Fault */

/** @param {{class: string, method: string, line: number}} fault */
const placeOf = (fault) => `${shortName(fault.class)}.${fault.method}, line ${fault.line}`;

/** @param {Fault} fault */
export function faultView(fault) {
  const line = (/** @type {string} */ style, /** @type {string} */ sign, /** @type {string | null} */ text) =>
    text !== null && el("span", `change ${style}`, el("code", {}, `${sign} ${visible(text)}`));
  return el("span", "fault",
    el("span", "note", el("code", {}, placeOf(fault)), `: ${fault.change} `,
      fault.trivial && tag("plain", "trivial"),
      !fault.reached && tag("plain", "the suite never runs it"),
      fault.probablyEquivalent === true && tag("plain", "probably equivalent"),
      fault.unsearched === true && tag("plain", "left by the search's budget")),
    line(fault.after === null ? "same" : "before", fault.after === null ? " " : "−", fault.before),
    line("after", "+", fault.after),
    fault.hint !== undefined && hintView(fault.hint),
    fault.hint !== undefined && ignoreLine(fault.id));
}

/** @param {string} hint */
const hintView = (hint) =>
  el("span", "hint", hint.split("`").map((part, index) => (index % 2 ? el("code", {}, visible(part)) : part)));

/** @param {string} id */
export const ignoreLine = (id) => el("span", "hint note", "To say no, add to .prozeignore: ", el("code", "id", id));

/** @param {Fault[]} faults */
const weighty = (faults) => faults.filter((fault) => !fault.trivial).length;

/** @param {[string, Fault[]]} entry */
function classItem([name, faults]) {
  const unreached = faults.filter((fault) => !fault.reached).length;
  const summary = [
    el("span", "what", el("span", "title", el("code", { title: name }, shortName(name)))),
    el("span", "tags",
      unreached > 0 && tag("plain", `${unreached} never run`),
      weighty(faults) < faults.length && tag("plain", `${faults.length - weighty(faults)} trivial`),
      weighty(faults) > 0 && tag("rejected", counted(weighty(faults), "fault"))),
  ];
  return disclosure(summary, () => {
    const pages = pager(20, (/** @type {Fault[]} */ page) => el("div", {}, page.map(faultView)));
    pages.show(faults);
    return [pages.element];
  });
}

export function showSurvivors() {
  searchableList({
    section: "survivors",
    items: report.survivors,
    texts: (fault) => [...spellings(`${fault.class}#${fault.method}`), fault.change, fault.before ?? ""],
    arrange: (faults) => [...grouped(faults, (fault) => fault.class)].sort((a, b) => weighty(b[1]) - weighty(a[1])),
    size: 8,
    render: (page) => el("div", "items", page.map(classItem)),
    none: report.mutants ? "None." : `Not known, since ${report.unproven ?? "prove is off"}.`,
  });
  for (const [reason, untried] of grouped(report.untried, (mutant) => mutant.reason)) {
    const list = () => {
      const pages = pager(20, (/** @type {typeof untried} */ page) =>
        table(["Place"], page.map((mutant) => el("tr", {}, el("td", {}, el("code", {}, placeOf(mutant)))))));
      pages.show(untried);
      return [pages.element];
    };
    document.getElementById("survivors")?.append(disclosure([`${counted(untried.length, "fault")} left untried: ${reason}`], list));
  }
  if (report.unrunAssertions.length > 0) {
    const rows = () => report.unrunAssertions.map(({ test, line, code }) =>
      el("tr", {}, el("td", {}, testLink(test), `, line ${line}`), el("td", {}, el("code", {}, visible(code)))));
    const title = `${counted(report.unrunAssertions.length, "assertion")} of the suite never ran`;
    document.getElementById("survivors")?.append(disclosure([title], () => [table(["Test", "Assertion"], rows())]));
  }
}
