// tools/web/test runs ESLint from the repository's root, so the paths start there.
import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
  { files: ["engine/page/web/*.js"], languageOptions: { globals: globals.browser } },
  // Parts of the tests run in the page.
  { files: ["tools/web/**/*.js"], languageOptions: { globals: { ...globals.node, ...globals.browser, probe: "readonly" } } },
];
