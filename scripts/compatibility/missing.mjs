// Prints, as JSON, the path of each global and member that one of the oldest supported browsers lacks.
// A test deletes them from a browser, to see that Dash and Plotly do without them too.
import { api, javascript, lacking } from "./support.mjs";

const paths = [];
for (const [owner, feature] of [...Object.entries(api), ...Object.entries(javascript.builtins)]) {
  if (lacking(feature).length) paths.push([owner]);
  for (const name of Object.keys(feature)) {
    if (name === "__compat" || !lacking(feature[name]).length) continue;
    if (owner === "Window") paths.push([name]);
    else paths.push([owner, name.replace(/_static$/, "")], [owner, "prototype", name]);
  }
}
console.log(JSON.stringify(paths));
