// Uses the report.html of this project's output folder in headless Chromium, as a reader would.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

function chromiumPath() {
  const name = process.env.CHROMIUM ?? "chromium";
  const path = (process.env.PATH ?? "").split(delimiter).map((folder) => resolve(folder, name)).find(existsSync);
  assert.ok(path, "put chromium on the PATH, or name the browser in CHROMIUM");
  return path;
}

/**
 * @param {Page} page
 * @param {string} selector
 * @param {string} text
 */
async function shows(page, selector, text) {
  await page.locator(selector).filter({ hasText: text }).first().waitFor();
}

/** @param {Page} page */
async function readsWhatToDo(page) {
  await shows(page, "#gain", "The suite misses");
  await page.locator("#survivors summary", { hasText: "Note" }).first().click();
  await shows(page, "#survivors .change.after", "+ ");

  await shows(page, "#ready .line.marked.kept", 'assertEquals("hello", note.text());');
  await shows(page, "#ready .source", "assertEquals(text, note.text());");

  const values = await page.locator("#findings .value").allTextContents();
  assert.deepEqual(values, ['"</script><!--<script> `\\ud800`"', "9007199254740993"]);
  await shows(page, "#findings .origin", "field: acme.Inbox.receive");
  await page.locator("#findings summary", { hasText: "Reproducer" }).click();
  await shows(page, "#findings .source", "9007199254740993L");

  assert.deepEqual(await page.locator("#privacy td").allTextContents(), ["email", "0", "1", "inline-secret", "1", "0"]);
  await page.locator("#skips summary", { hasText: "no assertion" }).click();
  await shows(page, "#skips li", "acme.NoteTest#assertsNothing");
}

/** @param {Page} page */
async function filters(page) {
  const listed = () => page.locator("#tests td.name").allTextContents();
  assert.deepEqual(await listed(), ["NoteTest#keepsItsText", "NoteTest#startsLow"]);
  await page.getByLabel("Verdict", { exact: true }).selectOption("strongly-coupled");
  assert.deepEqual(await listed(), ["NoteTest#keepsItsText"]);
  await page.getByLabel("Verdict", { exact: true }).selectOption("any");

  await page.keyboard.press("/");
  await page.keyboard.type("STARTSlow");
  assert.deepEqual(await listed(), ["NoteTest#startsLow"]);
}

/** @param {Page} page */
async function opensATestByKeyboard(page) {
  const link = page.locator("#tests a");
  await link.press("Enter");
  await shows(page, "dialog .comment", "// </script><!-- in a source is text too.");
  await shows(page, "dialog .line.marked.falsifiably-coupled", 'assertEquals("low", note.shelf());');
  await shows(page, "dialog .grid", "left untried");
  const values = await page.locator("dialog .value").allTextContents();
  assert.ok(values.includes('"<script>alert(1)</script>"'), values.join(" "));
  assert.ok(values.includes('"{{script}} \\u202e"'), values.join(" "));

  await page.keyboard.press("Escape");
  await page.locator("dialog").waitFor({ state: "hidden" });
  assert.equal(await link.and(page.locator(":focus")).count(), 1);
}

/** @param {Page} page */
async function switchesTheme(page) {
  const background = () => page.evaluate("getComputedStyle(document.body).backgroundColor");
  const light = await background();
  await page.emulateMedia({ colorScheme: "dark" });
  assert.notEqual(await background(), light);
  await page.getByRole("button", { name: "Theme" }).click();
  assert.equal(await background(), light);
}

const address = pathToFileURL(join(process.argv[2], "report.html")).href;
const browser = await chromium.launch({ executablePath: chromiumPath(), args: ["--disable-gpu", "--disable-quic"] });
try {
  const page = await browser.newPage();
  page.setDefaultTimeout(15_000);
  /** @type {string[]} */
  const surprises = [];
  page.on("console", (message) => surprises.push(`console: ${message.text()}`));
  page.on("pageerror", (error) => surprises.push(`error: ${error.message}`));
  page.on("request", (request) => request.url() !== address && surprises.push(`request: ${request.url()}`));

  await page.goto(address);
  assert.deepEqual(surprises, []);
  for (const step of [readsWhatToDo, filters, opensATestByKeyboard, switchesTheme]) await step(page);
  assert.equal(await page.locator("script, img").count(), 3, "the page's own scripts, and nothing that a row added");
  assert.deepEqual(surprises, []);
} finally {
  await browser.close();
}
