// The run's data, as `page_data.rs` writes it.

import { byId } from "./dom.js";

/**
 * @typedef {[test: number, target: number, site: number, assertion: number, line: number, linked: boolean,
 *   verdict: string, evidence: string,
 *   counts: [rows: number, passed: number, untried: number, derivedRows: number, derivedPassed: number]]} PackedPut
 * @typedef {ReturnType<typeof unpack>} Put
 * @typedef {{id: string, method: string, rank: number, reason: string, kind: string, test: string, target: string, site: number,
 *   assertions: number[], rows: number, fieldRows: number, derivedRows: number, newBranches: number,
 *   catches: Fault[], recorded: boolean}} ReadyTest
 * @typedef {{id: string, class: string, method: string, line: number, change: string, before: string | null,
 *   after: string | null, reached: boolean, trivial: boolean, unsearched?: boolean, hint?: string,
 *   probablyEquivalent?: boolean}} Fault
 * @typedef {{kind: string, test: string, target: string, rows: string[][], origins: string[], failure: string,
 *   alsoIn: string[], reproducer: string | null, source: string | null}} Finding
 * @typedef {{target: string, rows: number, testRows: number, fieldRows: number}} TargetRows
 * @typedef {[values: string[], origin: string, marks: string, end: string]} GridRow
 * @typedef {{target: string, site: number, line: number, linked: boolean, parameters: string[],
 *   assertions: number[], tried: number, rows: GridRow[]}} Grid
 * @typedef {{test: string, source: string, firstLine: number, assertions: [number, number][], grids: Grid[]}} Details
 */

/**
 * @typedef {object} Overview
 * @property {string} module
 * @property {string | null} gain In one sentence.
 * @property {{total: number, survived: number, caught: number, trivial: number, untried: number} | null} mutants
 * @property {string | null} unproven
 * @property {Fault[]} survivors
 * @property {{class: string, method: string, line: number, reason: string}[]} untried
 * @property {{test: string, line: number, code: string}[]} unrunAssertions
 * @property {{eligible: number, parameterized: number, lackingRows: number, candidates: number}} tests
 * @property {string[]} names Tests and targets. A test's position is its line among the details.
 * @property {PackedPut[]} puts
 * @property {number} leftOut
 * @property {TargetRows[]} targets
 * @property {{file: string, tests: ReadyTest[]}[]} ready
 * @property {Record<string, string>} readySources
 * @property {Finding[]} findings
 * @property {{what: string, reason: string}[]} skipped
 * @property {{rows: number, fieldRows: number, skippedFiles: number, skippedRows: number, otherTargets: number,
 *   droppedAtCaps: number, passedOver: Record<string, number>,
 *   dropped: Record<string, number>, replaced: Record<string, number>}} captures
 * @property {{run: number, cached: number, blocked: number}} trials
 * @property {{total: number}} seconds
 */

/** @type {Overview} */
export const report = JSON.parse(byId("overview-data").textContent ?? "");

/** @param {PackedPut} packed */
function unpack([test, target, site, assertion, line, linked, verdict, evidence, counts]) {
  const [rows, passed, untried, derivedRows, derivedPassed] = counts;
  return {
    test: report.names[test], target: report.names[target], site, assertion, line, linked, verdict, evidence,
    rows, passed, untried, derivedRows, derivedPassed,
  };
}

/**
 * @template Item
 * @param {Item[]} items
 * @param {(item: Item) => string} keyOf
 */
export function grouped(items, keyOf) {
  /** @type {Map<string, Item[]>} */
  const groups = new Map();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

export const allPuts = report.puts.map(unpack);
export const putsByTest = grouped(allPuts, (put) => put.test);
export const readyTests = report.ready
  .flatMap(({ file, tests }) => tests.map((test) => ({ ...test, file })))
  .sort((a, b) => a.rank - b.rank);
export const readyByTest = grouped(readyTests, (ready) => ready.test);

/** @type {string[] | undefined} */
let detailLines;

/**
 * @param {string} test
 * @returns {Details | undefined}
 */
export function detailsOf(test) {
  detailLines ??= (byId("test-data").textContent ?? "").split("\n");
  const line = detailLines[report.names.indexOf(test)];
  return line ? JSON.parse(line) : undefined;
}
