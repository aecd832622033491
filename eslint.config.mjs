import js from "@eslint/js";
import globals from "globals";
import project from "./tsconfig.json" with { type: "json" };

// tsconfig.json lists the scripts that are checked. The others get only scripts/compatibility.
const files = project.include.filter((file) => !file.endsWith(".d.ts"));
const pageGlobals = { ...globals.browser, chagas: "readonly", React: "readonly" };

export default [
  { ignores: [".venv", ".browsers", ".against", "assets/*.js", ...files.map((file) => `!${file}`)] },
  { files, rules: { ...js.configs.recommended.rules, eqeqeq: "error", "no-shadow": "error" } },
  { files: ["**/*.js"], languageOptions: { sourceType: "script", globals: pageGlobals } },
  { files: ["**/*.mjs"], ignores: ["assets/**"], languageOptions: { globals: globals.node } },
  { files: ["assets/**/*.mjs"], languageOptions: { globals: pageGlobals } },
  {
    files: ["assets/before-all.js"],
    languageOptions: { ecmaVersion: 5 },
    rules: { "no-unused-vars": ["error", { caughtErrors: "none" }] }, // ES5 has no catch without a name
  },
];
