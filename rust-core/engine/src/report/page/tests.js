// The list of tests, filtered by what their PUTs are.

import { putsByTest, readyByTest } from "./data.js";
import { bar, choice, el, table } from "./dom.js";
import { searchableList, spellings } from "./list.js";
import { verdictCounts } from "./verdicts.js";
import { EVIDENCE, VERDICTS, numberCell, testLink } from "./words.js";

/** @typedef {{test: string, puts: import("./data.js").Put[]}} TestPuts */

/** @param {TestPuts} entry */
function testRow({ test, puts }) {
  const counts = verdictCounts(puts);
  const untried = new Map(puts.map((put) => [`${put.target} ${put.site}`, put.untried]));
  return el("tr", {},
    el("td", "name", testLink(test)),
    el("td", "share", bar(counts, puts.length)),
    counts.map(([, count]) => numberCell(count)),
    numberCell([...untried.values()].reduce((sum, rows) => sum + rows, 0)),
    numberCell(readyByTest.get(test)?.length ?? 0));
}

export function showTests() {
  const verdictNames = Object.keys(VERDICTS);
  const verdict = choice("Verdict", [["", "any"], ...verdictNames.map((name) => /** @type {[string, string]} */ ([name, name]))]);
  const evidence = choice("Evidence", [["", "any"], ...Object.entries(EVIDENCE)]);
  const linked = choice("PUTs", [["", "all"], ["false", "plain"], ["true", "linked"]]);

  /** @param {TestPuts[]} entries */
  function withWantedPuts(entries) {
    const [wantedVerdict, wantedEvidence, wantedLinked] = [verdict, evidence, linked].map(({ select }) => select.value);
    const isWanted = (/** @type {import("./data.js").Put} */ put) =>
      (!wantedVerdict || put.verdict === wantedVerdict) &&
      (!wantedEvidence || put.evidence === wantedEvidence) &&
      (!wantedLinked || String(put.linked) === wantedLinked);
    return entries.map(({ test, puts }) => ({ test, puts: puts.filter(isWanted) })).filter(({ puts }) => puts.length);
  }
  const headings = ["Test", "Verdicts", ...verdictNames.map((name) => `${name}#`), "Untried rows#", "Ready#"];
  searchableList({
    section: "tests",
    items: [...putsByTest].map(([test, puts]) => ({ test, puts })),
    texts: ({ test, puts }) => spellings(test, ...new Set(puts.map((put) => put.target))),
    filters: [verdict, evidence, linked],
    arrange: withWantedPuts,
    size: 15,
    render: (page) => table(headings, page.map(testRow)),
    none: "No test gave a PUT.",
  });
}
