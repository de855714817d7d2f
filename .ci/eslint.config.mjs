import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { rules: { eqeqeq: ["error", "smart"], "no-eval": "error", "prefer-const": "error" } },
  { files: [".ci/**"], languageOptions: { globals: globals.node } },
  {
    // Plain scripts, so that a report can carry them within one file.
    files: ["src/main/resources/**"],
    languageOptions: {
      sourceType: "script",
      globals: { ...globals.browser, d3: "readonly", uPlot: "readonly" },
    },
  },
  {
    // A report's script follows those of the page.
    files: ["src/main/resources/**/report.js"],
    languageOptions: { globals: { Backbone: "readonly" } },
  },
];
