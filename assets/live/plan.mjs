// A run in pieces between which the equations may jump, as in chagas/simulation/plan.py.
import { Forcing } from "./forcings.mjs";

const SHORTEST_PIECE = 1e-9;

/**
 * @param {Forcing[]} forcings
 * @param {number} delay
 * @param {number[]} jumps the first days of this phase and of those before it
 * @param {number} last
 */
function edgesOf(forcings, delay, jumps, last) {
  const first = jumps[jumps.length - 1];
  const echoes = jumps.flatMap((day) => [1, 2, 3].map((times) => day + times * delay));
  const corners = forcings.flatMap((forcing) => forcing.stretches(first - delay, last).flat());
  const edges = [first];
  for (const day of Float64Array.from([...echoes, ...corners, ...corners.map((corner) => corner + delay)]).sort()) {
    if (edges[edges.length - 1] + SHORTEST_PIECE < day && day < last - SHORTEST_PIECE) edges.push(day);
  }
  return [...edges, last];
}

/**
 * @param {LiveModel} model
 * @param {Forcing[]} forcings
 * @param {{ start: number, end: number, phase: number, delay: number }} piece
 */
function rowOf(model, forcings, { start, end, phase, delay }) {
  const middle = (start + end) / 2;
  const scale = 2 / Math.max(end - start, SHORTEST_PIECE);
  const row = [end, phase, middle, scale];
  for (const { forcing, inThePast, nodes, weights } of model.polynomials) {
    const values = nodes.map((node) => forcings[forcing].valueOn(middle + node / scale - (inThePast ? delay : 0)));
    for (const own of weights) {
      let coefficient = 0;
      for (let place = 0; place < values.length; place++) coefficient += values[place] * own[place];
      row.push(coefficient);
    }
  }
  return new Float64Array(row);
}

/**
 * @param {LiveModel} model
 * @param {Values} base what is known before any change, which gives the starting state
 * @param {LivePhase[]} phases those that begin before the end
 * @param {number} lastDay
 * @returns {Plan}
 */
export function planOf(model, base, phases, lastDay) {
  const delay = model.delay ? base[model.delay] : 0;
  const jumps = phases.map(({ since }) => since);
  const pieces = phases.flatMap(({ known }, phase) => {
    const forcings = model.forcings.map((forcing) => new Forcing(forcing, known));
    const edges = edgesOf(forcings, delay, jumps.slice(0, phase + 1), jumps[phase + 1] ?? lastDay);
    return edges.slice(1).map((end, place) => rowOf(model, forcings, { start: edges[place], end, phase, delay }));
  });
  return {
    start: Float64Array.from([...model.starts.map((start) => start(base)), 0]), // the last counts new cases
    delay,
    constants: phases.map(({ known }) => Float64Array.from(model.constantsRead, (name) => known[name])),
    pieces,
  };
}
