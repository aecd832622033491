// From a scenario to the lines of its plots. It runs in the page or in the worker.
import { Forcing } from "./forcings.mjs";
import { curveOf, resolvingDays, runOf } from "./run.mjs";
import { YEAR } from "./scenario.mjs";
import { alongPath, worthDrawing, worthStacking } from "./thinning.mjs";

const TOLERANCE = 1e-5; // with three times this, `stages` is over 1% off
const FINER_FOR_A_PATH = 3; // or its loops would be polygons

/** @type {(model: LiveModel, run: LiveRun, recipe: CurveRecipe) => Float64Array} */
function heightsOf(model, run, { part, whole }) {
  const curve = curveOf(model, run, part);
  if (!whole) return curve;
  return curveOf(model, run, whole).map((total, row) => (total > 1e-200 ? (100 * curve[row]) / total : NaN));
}

/** @type {(run: LiveRun, curve: Float64Array) => Float64Array} */
function oneDelayEarlier({ days, delay }, curve) {
  let row = 0;
  return days.map((day) => {
    if (day <= delay) return curve[0];
    while (days[row + 1] < day - delay) row++;
    const share = (day - delay - days[row]) / (days[row + 1] - days[row]);
    return curve[row] + share * (curve[row + 1] - curve[row]);
  });
}

/** @type {(across: Float64Array, up: Float64Array, rows: number[]) => Polyline} */
function lineThrough(across, up, rows) {
  /** @type {Polyline} */
  const line = { x: [], y: [] };
  for (const row of rows) {
    line.x.push(across[row]);
    line.y.push(up[row]);
  }
  return line;
}

/** @type {(model: LiveModel, run: LiveRun, recipe: Recipe) => Polyline[]} */
function linesOf(model, run, recipe) {
  if (recipe.kind === "path") {
    const up = curveOf(model, run, recipe.up);
    const across = recipe.across ? curveOf(model, run, recipe.across) : oneDelayEarlier(run, up);
    return [lineThrough(across, up, alongPath(across, up))];
  }
  const curves = recipe.curves.map((each) => heightsOf(model, run, each));
  const shared = recipe.kind === "stack" && worthStacking(run.days, curves);
  const years = new Float64Array(run.days.length);
  for (let row = 0; row < years.length; row++) years[row] = run.days[row] / YEAR;
  return curves.map((curve) => lineThrough(years, curve, shared || worthDrawing(run.days, curve, recipe.isLog)));
}

/** @type {(model: LiveModel, run: LiveRun) => number[][]} */
function periodsOf(model, { phases, days }) {
  const shaded = model.forcings.filter(({ isShaded }) => isShaded);
  return phases.flatMap(({ since, known }, phase) => {
    const until = phases[phase + 1]?.since ?? days[days.length - 1];
    const periods = shaded.flatMap((forcing) => new Forcing(forcing, known).periods(since, until));
    return periods.map((period) => period.map((day) => day / YEAR));
  });
}

/**
 * It has no picture if the run fails, or takes longer than it may.
 * @param {LiveModel} model
 * @param {Order} order
 * @param {number} mostMilliseconds
 * @returns {Delivery}
 */
export function deliver(model, { scenario, recipes }, mostMilliseconds) {
  const began = performance.now();
  const lastDay = recipes[0]?.lastDay ?? scenario.values.years * YEAR;
  const limits = { tolerance: TOLERANCE, deadline: began + mostMilliseconds };
  const finer = recipes[0]?.kind === "path" ? FINER_FOR_A_PATH : 1;
  const run = runOf(model, scenario, resolvingDays(model, scenario, lastDay, finer), limits);
  const picture = run && {
    lines: recipes.map((recipe) => linesOf(model, run, recipe)),
    lastYear: lastDay / YEAR,
    periods: periodsOf(model, run),
    changes: scenario.changes,
  };
  return { picture, milliseconds: performance.now() - began };
}
