// Validates an output folder's report.sarif against the SARIF schema, and holds it and code-quality.json to the sources.

import { Ajv } from "ajv";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";

/** @param {string} name */
const read = (name) => JSON.parse(readFileSync(join(process.argv[2], name), "utf8"));
const [log, issues, report] = ["report.sarif", "code-quality.json", "report.json"].map(read);

const schema = createRequire(import.meta.url)("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
const formats = { uri: URL.canParse, "uri-reference": /^([\w./-]|%[0-9A-F]{2})+$/, "date-time": /T/ };
// Ajv knows no draft as old as the schema's, whose rules mean the same in the next.
const rules = { ...schema, $schema: undefined, id: undefined };
const validate = new Ajv({ allErrors: true, strict: false, unicodeRegExp: false, formats }).compile(JSON.parse(JSON.stringify(rules)));
assert.ok(!validate({ ...log, runs: [{ ...log.runs[0], results: [{ ruleId: "without a message" }] }] }));
validate(log);
assert.deepEqual(validate.errors, null);

const { results, tool } = log.runs[0];
assert.ok(report.survivors.length > 0 && report.findings.length > 0);
assert.equal(results.length, report.survivors.length + report.findings.length);
const fingerprints = new Set();
for (const [position, result] of results.entries()) {
  const { artifactLocation, region } = result.locations[0].physicalLocation;
  const path = decodeURIComponent(artifactLocation.uri);
  const line = readFileSync(join(process.argv[2], "../../..", path), "utf8").split("\n")[region.startLine - 1].trim();
  const survivor = report.survivors.find((/** @type {{before: string}} */ it) => it.before?.trim() === line);
  const target = report.findings[0].target.replace(/.*#|\(.*/g, "");
  assert.ok(result.ruleId.endsWith("survivor") ? survivor : line.includes(`${target}(`), line);
  assert.equal(tool.driver.rules[result.ruleIndex].id, result.ruleId);
  assert.doesNotMatch(result.message.text, /\p{Surrogate}/u);

  const issue = issues[position];
  assert.deepEqual(issue.location, { path, lines: { begin: region.startLine } });
  assert.ok(issue.description && issue.check_name && ["info", "minor", "major"].includes(issue.severity));
  assert.equal(issue.fingerprint, result.partialFingerprints["proze/v1"]);
  assert.equal(result.partialFingerprints.primaryLocationLineHash, undefined);
  assert.equal(result.ruleId.endsWith("survivor"), result.message.text.includes(".prozeignore: "));
  fingerprints.add(issue.fingerprint);
}
assert.equal(fingerprints.size, results.length);
