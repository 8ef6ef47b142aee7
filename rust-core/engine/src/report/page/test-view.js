// One test in a dialog: its source, and for each call its verdicts and rows. `#test=NAME` opens it.

import { detailsOf, grouped, putsByTest, readyByTest } from "./data.js";
import { byId, choice, el, fill, table, tag } from "./dom.js";
import { gridLegend, gridView } from "./grid.js";
import { pager } from "./list.js";
import { readyItem } from "./ready.js";
import { testSource } from "./source.js";
import { verdictCounts } from "./verdicts.js";
import { EVIDENCE, figure, numberCell, shortName } from "./words.js";

const dialog = /** @type {HTMLDialogElement} */ (byId("test-view"));

/** @param {{target: string, site: number, linked: boolean}} call */
const callKey = ({ target, site, linked }) => `${target} ${site} ${linked}`;

/** @param {import("./data.js").Put[]} puts */
function putTable(puts) {
  const row = (/** @type {import("./data.js").Put} */ put) =>
    el("tr", {},
      el("td", {}, `A${put.assertion}`),
      numberCell(put.line),
      el("td", {}, tag(put.verdict, put.verdict)),
      el("td", {}, EVIDENCE[put.evidence]),
      el("td", "number", `${figure(put.passed)} of ${figure(put.rows)}`,
        put.derivedRows > 0 && el("span", "note", ` and ${figure(put.derivedPassed)} of ${figure(put.derivedRows)} derived`)));
  const pages = pager(12, (/** @type {typeof puts} */ page) =>
    table(["Assertion", "Line#", "Verdict", "Evidence", "Rows passed#"], page.map(row)));
  pages.show(puts, "This call gave no PUT.");
  return pages.element;
}

/**
 * @param {import("./data.js").Details} details
 * @param {import("./data.js").Grid[]} grids The runs of one call.
 * @param {import("./data.js").Put[]} puts
 */
function callView(details, grids, puts) {
  const verdicts = new Map(puts.map((put) => [put.assertion, put.verdict]));
  return [
    el("div", "side-by-side",
      testSource("Source, with each assertion's verdict", details, grids[0].line, (number) => verdicts.get(number) ?? "plain"),
      putTable(puts)),
    el("h3", {}, "Rows against assertions"),
    gridLegend(),
    ...grids.map((grid) => gridView(grid, puts[0]?.untried ?? 0)),
  ];
}

/**
 * @param {import("./data.js").Grid} grid
 * @param {import("./data.js").Put[]} puts
 */
function callLabel({ line, target, linked }, puts) {
  const counts = verdictCounts(puts).flatMap(([verdict, count]) => (count ? [`${figure(count)} ${verdict}`] : []));
  return `line ${line}: ${shortName(target)}${linked ? ", linked" : ""} · ${counts.join(", ") || "no PUT"}`;
}

/** @param {import("./data.js").Details} details */
function callPicker(details) {
  if (!details.grids.length) return [testSource("Source", details, undefined, () => "plain")];
  const calls = [...grouped(details.grids, callKey).values()];
  const putsByCall = grouped(putsByTest.get(details.test) ?? [], callKey);
  const putsOf = (/** @type {import("./data.js").Grid} */ grid) => putsByCall.get(callKey(grid)) ?? [];
  const { select, label } = choice("Call", calls.map(([grid]) => [callKey(grid), callLabel(grid, putsOf(grid))]));
  const best = readyByTest.get(details.test)?.[0];
  const bestCall = best && callKey({ ...best, linked: best.kind === "linked" });
  select.selectedIndex = Math.max(0, calls.findIndex(([grid]) => callKey(grid) === bestCall));
  const view = el("div");
  const showCall = () => {
    const grids = calls[select.selectedIndex];
    fill(view, callView(details, grids, putsOf(grids[0])));
  };
  select.addEventListener("change", showCall);
  showCall();
  return [el("div", "filters", label, el("span", "note", `${figure(calls.length)} to choose from`)), view];
}

function followAddress() {
  const test = new URLSearchParams(location.hash.slice(1)).get("test");
  const details = test && detailsOf(test);
  if (!details) return dialog.close();
  const close = el("button", { type: "button" }, "Close");
  close.addEventListener("click", () => dialog.close());
  const ready = readyByTest.get(test) ?? [];
  fill(dialog,
    el("div", "heading", el("h2", { id: "test-name" }, shortName(test), el("span", "note", test)), close),
    callPicker(details),
    ready.length > 0 && [el("h3", {}, "Its ready tests"), el("div", "items", ready.map(readyItem))]);
  if (!dialog.open) dialog.showModal();
  dialog.scrollTop = 0;
}

export function showTestOfAddress() {
  addEventListener("hashchange", followAddress);
  dialog.addEventListener("close", () => {
    // Else a second click on the same link would change nothing.
    if (!dialog.open && location.hash.startsWith("#test=")) history.replaceState(null, "", "#");
  });
  followAddress();
}
