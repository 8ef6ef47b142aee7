// Validates the report.json of an output folder against the published schema.

import { Ajv2020 } from "ajv/dist/2020.js";
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";

/**
 * The schema allows fields that it does not know. Here one would mean that it forgot to describe it.
 * @param {string} _key
 * @param {unknown} value
 */
const closed = (_key, value) =>
  value instanceof Object && "properties" in value ? { ...value, additionalProperties: false } : value;

const schema = JSON.parse(readFileSync(new URL("../../../../docs/report.schema.json", import.meta.url), "utf8"), closed);
const report = JSON.parse(readFileSync(join(process.argv[2], "report.json"), "utf8"));
const validate = new Ajv2020({ allErrors: true }).compile(schema);

assert.ok(!validate({ ...report, puts: [{ ...report.puts[0], verdict: "unheard-of" }] }));
validate(report);
assert.deepEqual(validate.errors, null);
