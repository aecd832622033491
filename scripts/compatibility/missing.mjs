// Prints, as JSON, the path of each global and member that one of the oldest supported browsers lacks.
// A test deletes them from a browser, to see that Dash and Plotly do without them too.
import { api, byName, javascript, lacking } from "./support.mjs";

const paths = [];
for (const [owner, [feature]] of byName(api, 1, byName(javascript.builtins, 1))) {
  if (lacking(feature).length) paths.push([owner]);
  for (const [name, [member]] of byName(feature, 1)) {
    if (!lacking(member).length) continue;
    if (owner === "Window") paths.push([name]);
    else paths.push([owner, name.replace(/_static$/, "")], [owner, "prototype", name]);
  }
}
console.log(JSON.stringify(paths));
