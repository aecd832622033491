// Writes the moves that have no answer yet into the server's last link, as chagas/scenarios would write them.

/**
 * The shortest text that reads back as the same number, as `write_exact` in chagas/text/numerals.py gives it.
 * @param {number} value which is not negative
 */
function exact(value) {
  const isPlain = value === 0 || (value >= 1e-4 && value < 1e16);
  return isPlain ? String(value) : value.toExponential().replace("e+", "e");
}

/** @param {string} key */
const escaped = (key) => encodeURIComponent(key).replace("%40", "@");

/**
 * The rest of the link stays as it is: a user's text before the values, and the view and the pins after them.
 * @param {string} link
 * @param {ModelRules} model
 * @param {Basis} basis what the link holds
 * @param {LiveScenario} scenario what it is to hold
 */
export function withScenario(link, model, basis, scenario) {
  const renamed = new Map(basis.linkKeys);
  const keyOf = (/** @type {string} */ name) => escaped(renamed.get(name) ?? name);
  const [path, query = ""] = link.split(/\?(.*)/);
  const pairs = query.split("&").filter(Boolean);
  const pairOf = (/** @type {string} */ key) => pairs.find((pair) => pair.startsWith(`${key}=`));

  const names = Object.keys(model.defaults);
  const values = names.flatMap((name) => {
    const value = scenario.values[name];
    if (value === model.defaults[name]) return [];
    const isUnchanged = Object.hasOwn(basis.values, name) && value === basis.values[name];
    return (isUnchanged && pairOf(keyOf(name))) || `${keyOf(name)}=${exact(value)}`; // a choice keeps its words
  });
  const changes = [...scenario.changes]
    .sort((one, other) => one.year - other.year || (one.name < other.name ? -1 : 1))
    .map(({ name, year, value }) => `${escaped(name)}@${exact(year)}=${exact(value)}`);

  const valueKeys = new Set(names.map(keyOf));
  const others = pairs.filter((pair) => {
    const [key] = pair.split("=");
    return !valueKeys.has(key) && !key.includes("@");
  });
  const text = others.filter((pair) => pair.startsWith("text="));
  const view = others.filter((pair) => !text.includes(pair));
  const written = [...text, ...values, ...changes, ...view].join("&");
  return written ? `${path}?${written}` : path;
}
