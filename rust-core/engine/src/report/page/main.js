// Fills the page, and wires the keys and the theme.

import { byId } from "./dom.js";
import { showSurvivors } from "./faults.js";
import { showFindings } from "./findings.js";
import { searchBox } from "./list.js";
import { showOverview } from "./overview.js";
import { showReady } from "./ready.js";
import { showPrivacy, showSkips, showTargets } from "./rows.js";
import { showTestOfAddress } from "./test-view.js";
import { showTests } from "./tests.js";
import { showVerdicts } from "./verdicts.js";

showOverview();
showReady();
showSurvivors();
showFindings();
showVerdicts();
showTests();
showTargets();
showPrivacy();
showSkips();
showTestOfAddress();

addEventListener("keydown", (event) => {
  if (event.key !== "/" || event.target === searchBox || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  searchBox.select();
  searchBox.focus();
});

byId("theme").addEventListener("click", () => {
  const { style } = document.documentElement;
  const isDark = style.colorScheme ? style.colorScheme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches;
  style.colorScheme = isDark ? "light" : "dark";
});
