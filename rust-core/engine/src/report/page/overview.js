// The figures at the top of the page.

import { allPuts, readyTests, report } from "./data.js";
import { byId, el, fill } from "./dom.js";
import { counted, figure } from "./words.js";

/**
 * @param {string} section
 * @param {number} count
 * @param {string} noun
 * @param {string} note
 */
function tile(section, count, noun, note, style = "") {
  return el("a", { class: `tile ${count ? style : ""}`, href: `#${section}` },
    el("strong", {}, figure(count)), ` ${noun}${count === 1 ? "" : "s"}`, el("span", "note", note));
}

export function showOverview() {
  const { tests, trials, captures, findings, mutants } = report;
  byId("gain").textContent = report.gain;
  document.title = `${report.module} · proze`;
  byId("module").textContent = report.module;
  const reproducers = findings.filter((finding) => finding.reproducer).length;
  const caught = mutants ? `, catching ${counted(mutants.caught, "fault")}` : "";
  const blocked = trials.blocked ? `, ${figure(trials.blocked)} blocked` : "";
  const effort = `${counted(trials.run + trials.cached, "trial")}${blocked}`;
  fill(byId("overview"),
    tile("ready", readyTests.length, "ready test", `in ${counted(report.ready.length, "file")}${caught}`, "good"),
    mutants && tile("survivors", report.survivors.length - mutants.trivial, "fault",
      mutants.trivial ? `still missed, beside ${figure(mutants.trivial)} trivial` : "still missed"),
    tile("findings", findings.length, "finding", `with ${counted(reproducers, "reproducer")}`, "bad"),
    tile("verdicts", allPuts.length, "PUT", `from ${figure(tests.parameterized)} of ${counted(tests.eligible, "eligible test")}`),
    tile("targets", captures.rows, "row", `${figure(captures.fieldRows)} from the field; ${effort}`));
}
