// A scenario's run, on enough days to draw every peak.
import { solve } from "./kernel.mjs";
import { planOf } from "./plan.mjs";
import { YEAR, derive, valuesIn, yearsOfChange } from "./scenario.mjs";

const FEWEST_DAYS = 1001;
const MOST_DAYS = 12001;
const SEASONAL_SPACING = 2.5; // days
const DAYS_PER_DELAY = 4; // a cycle lasts over two delays

/**
 * `finer` times as many as show every peak.
 * @type {(model: LiveModel, scenario: LiveScenario, lastDay: number, finer: number) => Float64Array}
 */
export function resolvingDays(model, scenario, lastDay, finer) {
  const delay = model.delay ? scenario.values[model.delay] : 0;
  const spacing = model.forcings.length ? SEASONAL_SPACING : delay / DAYS_PER_DELAY || lastDay;
  const count = Math.min(Math.max(Math.ceil((finer * lastDay) / spacing) + 1, FEWEST_DAYS), MOST_DAYS);
  const turns = yearsOfChange(scenario).map((year) => year * YEAR).filter((day) => 0 < day && day < lastDay);
  const days = new Float64Array(count + turns.length);
  for (let place = 0; place < count; place++) days[place] = lastDay * (place / (count - 1));
  days.set(turns, count);
  return turns.length ? days.sort() : days;
}

/**
 * Whether a state has neither overflowed nor turned clearly negative.
 * @type {(states: Float64Array, size: number, state: number) => boolean}
 */
function isSound(states, size, state) {
  let least = 0;
  let most = 0;
  for (let at = state; at < states.length; at += size) {
    const value = states[at];
    if (!Number.isFinite(value)) return false;
    if (value > most) most = value;
    if (value < least) least = value;
  }
  return least >= -1e-4 * most - 1e-9;
}

/**
 * Nothing, if it fails or passes its deadline.
 * @param {LiveModel} model
 * @param {LiveScenario} scenario
 * @param {Float64Array} days
 * @param {{ tolerance: number, deadline: number }} limits
 * @returns {LiveRun | null}
 */
export function runOf(model, scenario, days, limits) {
  const lastDay = days[days.length - 1];
  const years = [...new Set([0, ...yearsOfChange(scenario)])].filter((year) => year * YEAR < lastDay);
  const phases = years.map((year) => ({ since: year * YEAR, known: derive(model, valuesIn(scenario, year)) }));
  const plan = planOf(model, derive(model, scenario.values), phases, lastDay);
  const size = plan.start.length;
  const states = solve(model, plan, days, limits);
  if (!states || !model.starts.every((_start, state) => isSound(states, size, state))) return null;
  return { phases, delay: plan.delay, days, states, size };
}

/**
 * A formula on each day of a run.
 * @param {LiveModel} model
 * @param {LiveRun} run
 * @param {string} formula
 */
export function curveOf(model, { phases, days, states, size }, formula) {
  const valueOf = model.curves[formula];
  const curve = new Float64Array(days.length);
  let phase = 0;
  for (let row = 0; row < days.length; row++) {
    while (phase + 1 < phases.length && phases[phase + 1].since <= days[row]) phase++;
    curve[row] = Math.max(valueOf(phases[phase].known, states, row * size), 0);
  }
  return curve;
}
