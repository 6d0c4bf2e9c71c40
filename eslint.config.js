import js from "@eslint/js";
import globals from "globals";

export default [
  { ignores: ["dist/", "target/"] },
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser, descentLab: "readonly" } } },
  { files: ["scripts/bench/*.js"], languageOptions: { globals: { probe: "readonly" } } },
];
