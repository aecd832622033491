// Names each feature of some scripts and style sheets that the oldest supported browsers lack, and exits 1 if any.
// The usual plugins for ESLint and Stylelint miss AbortSignal.timeout, light-dark(), subgrid and the cq units.
import { readFileSync } from "node:fs";
import { ownNames, parseScript, usesInScript } from "./scripts.mjs";
import { usesInStyles } from "./styles.mjs";

// What may be used although the data says that it is missing somewhere.
const HARMLESS = [
  /^\.range$/, // Plotly's, on an axis
  /^\.(changedT|t)ouches$/, // missing where there is no touch screen
  /^(cursor|resize)\b/, // missing where there is no mouse
  /^align-content: start$/, // missing for flex, and used for grids
  /^font-family: math$/, // the next font in the list is taken
  /^\(forced-colors\)$/, // missing where colours cannot be forced
  /^(@page|break-after: avoid)$/, // a printed page gets the browser's own margins and breaks
];

const files = process.argv.slice(2).map((path) => ({ path, text: readFileSync(path, "utf8") }));
const scripts = files.filter(({ path }) => /\.m?js$/.test(path));
const programs = new Map(scripts.map(({ path, text }) => [path, parseScript(text, path.endsWith(".mjs"))]));
const own = ownNames([...programs.values()]);

for (const { path, text } of files) {
  const program = programs.get(path);
  for (const { name, line, lacking } of program ? usesInScript(program, own) : usesInStyles(text)) {
    if (!lacking.length || HARMLESS.some((pattern) => pattern.test(name))) continue;
    console.log(`${path}:${line}: ${name} is missing from ${lacking.join(", ")}`);
    process.exitCode = 1;
  }
}
