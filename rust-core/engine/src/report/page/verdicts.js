// The chart of verdicts: the paper's PUTs and the linked ones, apart.

import { allPuts, report } from "./data.js";
import { bar, byId, el } from "./dom.js";
import { VERDICTS, counted, figure } from "./words.js";

/**
 * @param {import("./data.js").Put[]} puts
 * @returns {[verdict: string, count: number][]}
 */
export function verdictCounts(puts) {
  const counts = new Map(Object.keys(VERDICTS).map((verdict) => [verdict, 0]));
  puts.forEach(({ verdict }) => counts.set(verdict, (counts.get(verdict) ?? 0) + 1));
  return [...counts];
}

/**
 * @param {string} title
 * @param {boolean} linked
 */
function chart(title, linked) {
  const puts = allPuts.filter((put) => put.linked === linked);
  const rows = verdictCounts(puts).flatMap(([verdict, count]) => [
    el("span", {}, verdict, el("span", "note", VERDICTS[verdict])),
    bar([[verdict, count]], puts.length),
    el("span", "number", figure(count), el("span", "note", `${Math.round((100 * count) / (puts.length || 1))}%`)),
  ]);
  return el("figure", "chart", el("figcaption", {}, `${title}: ${figure(puts.length)}`), el("div", {}, rows));
}

export function showVerdicts() {
  const section = byId("verdicts");
  section.append(el("div", "side-by-side", chart("Plain PUTs, as in the paper", false), chart("Linked PUTs", true)));
  const notes = [
    report.leftOut > 0 && `Not listed: ${counted(report.leftOut, "pair")} of call and assertion that no row reached. `,
    report.tests.lackingRows > 0 && `${counted(report.tests.lackingRows, "test")} gave no PUT for want of a second row.`,
  ];
  section.append(el("p", "note", notes));
}
