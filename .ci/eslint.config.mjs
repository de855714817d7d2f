import js from "@eslint/js";
import globals from "globals";

export default [
  js.configs.recommended,
  { rules: { eqeqeq: ["error", "smart"], "no-eval": "error", "prefer-const": "error" } },
  { files: [".ci/**", "src/test/js/**"], languageOptions: { globals: globals.node } },
  {
    files: ["src/main/resources/**"],
    languageOptions: { globals: { ...globals.browser, d3: "readonly" } },
  },
  {
    files: ["src/main/resources/**/replay/summary.js"],
    languageOptions: { sourceType: "script", globals: { uPlot: "readonly" } },
  },
];
