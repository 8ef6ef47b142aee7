import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["**/target/", "**/build/"] },
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  { files: ["rust-core/engine/src/report/page/*.js"], languageOptions: { globals: globals.browser } },
  { files: ["tests/projects/report/checks/*.js"], languageOptions: { globals: globals.node } },
];
