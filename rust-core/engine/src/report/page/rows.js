// Where rows came from, and what was left out: by privacy, by caps and by skips.

import { grouped, report } from "./data.js";
import { bar, byId, choice, disclosure, el, table, tag } from "./dom.js";
import { pager, searchableList, spellings } from "./list.js";
import { codeName, counted, figure, numberCell, visible } from "./words.js";

export function showTargets() {
  const order = choice("Most", [["rows", "rows"], ["fieldRows", "rows from the field"], ["testRows", "rows from tests"]]);
  const widest = report.targets.reduce((most, target) => Math.max(most, target.testRows + target.fieldRows), 1);
  const row = (/** @type {import("./data.js").TargetRows} */ { target, rows, testRows, fieldRows }) =>
    el("tr", {},
      el("td", "name", codeName(target)),
      el("td", "share wide", bar([["test", testRows], ["field", fieldRows]], widest)),
      [testRows, fieldRows, rows].map(numberCell));
  byId("targets").querySelector(".note")?.append(" ", tag("test", "tests"), " ", tag("field", "field"));
  searchableList({
    section: "targets",
    items: report.targets,
    texts: ({ target }) => spellings(target),
    filters: [order],
    arrange(targets) {
      const count = /** @type {"rows" | "fieldRows" | "testRows"} */ (order.select.value);
      return targets.sort((a, b) => b[count] - a[count]);
    },
    size: 10,
    render: (page) => table(["Target", "Origins", "From tests#", "From the field#", "Distinct#"], page.map(row)),
    none: "No test calls a target.",
  });
}

export function showPrivacy() {
  const { dropped, replaced, passedOver, droppedAtCaps, skippedFiles, skippedRows, otherTargets } = report.captures;
  const rules = Object.keys({ ...dropped, ...replaced }).sort();
  const row = (/** @type {string} */ rule) =>
    el("tr", {}, el("td", {}, el("code", {}, visible(rule))), numberCell(dropped[rule] ?? 0), numberCell(replaced[rule] ?? 0));
  const losses = [
    ...Object.entries(passedOver).map(([reason, rows]) => `${counted(rows, "row")} that the agent could not read (${reason})`),
    droppedAtCaps > 0 && `about ${counted(droppedAtCaps, "row")} over a cap on size or number`,
    skippedFiles > 0 && counted(skippedFiles, "unreadable file"),
    skippedRows > 0 && counted(skippedRows, "unreadable line"),
    otherTargets > 0 && `${counted(otherTargets, "line")} for targets that no selected test calls`,
  ].filter(Boolean);
  byId("privacy").append(
    rules.length ? table(["Rule", "Dropped#", "Replaced#"], rules.map(row)) : el("p", "empty", "No rule matched a row."),
    el("p", "note", losses.length > 0 && `Also left out: ${losses.join("; ")}.`));
}

/** @param {[reason: string, skips: typeof report.skipped]} group */
function skipGroup([reason, skips]) {
  const body = () => {
    const pages = pager(20, (/** @type {typeof skips} */ page) =>
      el("ul", {}, page.map(({ what }) => el("li", {}, el("code", {}, visible(what))))));
    pages.show(skips);
    return [pages.element];
  };
  return disclosure([el("span", "rank", figure(skips.length)), el("span", "what", visible(reason))], body);
}

export function showSkips() {
  searchableList({
    section: "skips",
    items: report.skipped,
    texts: ({ what, reason }) => [what, reason],
    arrange: (skips) => [...grouped(skips, (skip) => skip.reason)].sort(([, a], [, b]) => b.length - a.length),
    size: 10,
    render: (page) => el("div", "items", page.map(skipGroup)),
    none: "Nothing was skipped.",
  });
}
