// Which of the oldest supported browsers lack a feature, by MDN's compatibility data.
import data from "@mdn/browser-compat-data" with { type: "json" };
import project from "../../package.json" with { type: "json" };

/** @typedef {import("@mdn/browser-compat-data").Identifier} Feature */
/** @typedef {{ name: string, line: number, lacking: string[] }} Use */

export const { api, css, javascript } = data;

/** @param {string} version such as "15.4" or "≤37" */
function ordinal(version) {
  const [major, minor = 0] = version.replace("≤", "").split(".").map(Number);
  return major * 100 + minor;
}

/**
 * Partial support counts. Support behind a flag, a prefix or another name does not.
 * @param {import("@mdn/browser-compat-data").SimpleSupportStatement} statement
 * @param {string} version
 */
function covers(statement, version) {
  const { version_added: added, version_removed: removed } = statement;
  if (!added || statement.flags || statement.prefix || statement.alternative_name) return false;
  return ordinal(added) <= ordinal(version) && !(removed && ordinal(removed) <= ordinal(version));
}

/**
 * Of several features with one name, any will do, as a name alone does not tell which is meant.
 * @param {(Feature | undefined)[]} features
 */
export function lacking(...features) {
  const known = features.flatMap((feature) => feature?.__compat ?? []);
  if (!known.length) return [];
  const browsers = /** @type {[import("@mdn/browser-compat-data").BrowserName, string][]} */ (
    Object.entries(project.oldestBrowsers)
  );
  return browsers
    .filter(([browser, version]) => !known.flatMap((each) => each.support[browser] ?? []).some((it) => covers(it, version)))
    .map(([browser, version]) => `${browser} ${version}`);
}

/**
 * The features below another, by name, down to some depth.
 * @param {Feature} root
 * @param {number} depth
 * @param {Map<string, Feature[]>} found
 */
export function byName(root, depth, found = new Map()) {
  for (const name of Object.keys(root)) {
    if (name === "__compat") continue;
    found.set(name, [...(found.get(name) ?? []), root[name]]);
    if (depth > 1) byName(root[name], depth - 1, found);
  }
  return found;
}
