// What the server will make of the moves that it has not answered yet. Its own rules are in callbacks/edits and
// chagas/scenarios/scenario.py, and its answer replaces this guess.
export const YEAR = 365;
const BELOW = 0.999; // how close to a strict limit a lowered value stays

/** @type {(value: number, digits: number) => number} */
const rounded = (value, digits) => Number(value.toPrecision(digits));

/**
 * The values with every constant term.
 * @param {ModelRules} model
 * @param {Values} values
 */
export function derive(model, values) {
  const known = { ...values };
  for (const name in model.terms) known[name] = model.terms[name](known);
  return known;
}

/**
 * @param {LiveScenario} scenario whose changes are in the order of their years
 * @param {number} year
 */
export function valuesIn({ values, changes }, year) {
  const inForce = { ...values };
  for (const change of changes) if (change.year <= year) inForce[change.name] = change.value;
  return inForce;
}

/** @param {LiveScenario} scenario */
export const yearsOfChange = ({ changes }) => [...new Set(changes.map(({ year }) => year))];

/**
 * The parameters that a parameter or a dial sets.
 * @type {(model: ModelRules, values: Values, name: string, wanted: number) => Values}
 */
function turned(model, values, name, wanted) {
  if (!Object.hasOwn(model.dials, name)) return { [name]: wanted };
  const known = derive(model, values);
  return Object.fromEntries(Object.entries(model.dials[name]).map(([moved, of]) => [moved, rounded(of(known, wanted), 14)]));
}

/** @type {(model: ModelRules, values: Values, atStart: boolean) => Values} */
function lowered(model, values, atStart) {
  const known = derive(model, values);
  /** @type {Values} */
  const found = {};
  for (const { name, most, isStrict, isAtStart } of model.requirements) {
    if (isAtStart && !atStart) continue;
    const limit = rounded(most(known), 14);
    if (isStrict && values[name] >= limit) found[name] = rounded(limit * BELOW, 12);
    else if (values[name] > limit * (1 + 1e-12)) found[name] = limit;
  }
  return found;
}

/** @type {(scenario: LiveScenario, year: number, name: string) => TimedChange | undefined} */
const changeAt = ({ changes }, year, name) => changes.find((change) => change.year === year && change.name === name);

/** @type {(one: TimedChange, other: TimedChange) => number} */
const byYear = (one, other) => one.year - other.year;

/**
 * Lowers the dependent values that are too high.
 * @param {ModelRules} model
 * @param {LiveScenario} scenario
 */
function settle(model, scenario) {
  Object.assign(scenario.values, lowered(model, scenario.values, true));
  for (const year of yearsOfChange(scenario)) {
    for (const [name, value] of Object.entries(lowered(model, valuesIn(scenario, year), false))) {
      const change = changeAt(scenario, year, name);
      if (change) change.value = value;
      else scenario.changes.push({ year, name, value });
    }
    scenario.changes.sort(byYear);
  }
}

/**
 * A dragged year stops short of the parameter's other changes.
 * @type {(scenario: LiveScenario, change: TimedChange, wanted: number, step: number) => void}
 */
function moveYear({ changes }, change, wanted, step) {
  const own = changes.filter(({ name }) => name === change.name).map(({ year }) => year);
  const later = own.find((year) => change.year < year && year <= wanted);
  const earlier = own.reverse().find((year) => wanted <= year && year < change.year);
  if (later !== undefined) change.year = Math.max(rounded(later - step, 12), change.year);
  else if (earlier !== undefined) change.year = Math.min(rounded(earlier + step, 12), change.year);
  else change.year = wanted;
  changes.sort(byYear);
}

/**
 * As an axis sets a value: a change at year 0 is moved in its place.
 * @type {(model: ModelRules, scenario: LiveScenario, reading: Reading, at: number) => void}
 */
function setOnDay0(model, scenario, { name, factor, inverse }, at) {
  const wanted = inverse ? factor / at : at / factor;
  for (const [moved, value] of Object.entries(turned(model, valuesIn(scenario, 0), name, wanted))) {
    const change = changeAt(scenario, 0, moved);
    if (change) change.value = value;
    else scenario.values[moved] = value;
  }
}

/**
 * Applies an edit if it is one of those that a drag or a key makes, and says whether it was. Only the server reads text.
 * @type {(model: ModelRules, scenario: LiveScenario, basis: Basis, edit: Edit) => boolean}
 */
function apply(model, scenario, basis, [key, value]) {
  if (typeof value !== "number") return false;
  const change = scenario.changes.find(({ yearEdit, valueEdit }) => key === yearEdit || key === valueEdit);
  const reading = basis.readings.find(({ edit }) => edit === key);
  const slider = basis.unusualSliders.find(({ edit }) => edit === key);
  if (slider) scenario.values[slider.name] = value / slider.divisor;
  else if (Object.hasOwn(model.defaults, key) || Object.hasOwn(model.dials, key)) {
    Object.assign(scenario.values, turned(model, scenario.values, key, value));
  } else if (change && key === change.yearEdit) moveYear(scenario, change, value / basis.timeUnitsInAYear, basis.yearStep);
  else if (change) change.value = value;
  else if (reading) setOnDay0(model, scenario, reading, value);
  else return false;
  return true;
}

/**
 * Gives back the values that earlier moves lowered, unless an edit has set them since.
 * @param {LiveScenario} scenario
 * @param {LoweredValue[]} values
 */
function giveBack(scenario, values) {
  for (const { name, timed, value, wanted } of values) {
    const change = timed && scenario.changes.find((each) => each.name === name && each.value === value);
    if (change && wanted === null) scenario.changes.splice(scenario.changes.indexOf(change), 1);
    else if (change && wanted !== null) change.value = wanted;
    else if (!timed && wanted !== null && scenario.values[name] === value) scenario.values[name] = wanted;
  }
}

/**
 * The scenario that the sliders show, and the edits that it lacks because only the server can apply them.
 * @param {ModelRules} model
 * @param {Basis} basis
 * @param {Edit[]} edits
 */
export function onTheSliders(model, basis, edits) {
  /** @type {LiveScenario} */
  const scenario = {
    values: { ...model.defaults, ...basis.values },
    changes: basis.changes.map((change) => ({ ...change })).sort(byYear),
  };
  const applied = edits.filter((edit) => apply(model, scenario, basis, edit));
  if (applied.length > 0) {
    const notSetSince = (basis.lowered ?? []).filter(({ name, timed }) => timed || !applied.some(([key]) => key === name));
    giveBack(scenario, notSetSince);
    settle(model, scenario);
  }
  return { scenario, unapplied: edits.filter((edit) => !applied.includes(edit)) };
}

/**
 * Nothing, if the browser cannot tell what some edit does.
 * @param {ModelRules} model
 * @param {Basis} basis
 * @param {Edit[]} edits
 * @returns {LiveScenario | null}
 */
export function edited(model, basis, edits) {
  const { scenario, unapplied } = onTheSliders(model, basis, edits);
  return unapplied.length === 0 ? scenario : null;
}

/**
 * Where the markers are.
 * @param {ModelRules} model
 * @param {LiveScenario} scenario
 * @param {Reading[]} readings
 */
export function read(model, scenario, readings) {
  const known = derive(model, valuesIn(scenario, 0));
  return readings.map(({ name, factor, inverse }) => Math.min(inverse ? factor / known[name] : factor * known[name], 1e30));
}
