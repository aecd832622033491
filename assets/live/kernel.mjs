// A port of chagas/simulation/kernel.py, which explains the method and gives the source of its coefficients.
const NODES = [0, 1 / 5, 3 / 10, 4 / 5, 8 / 9, 1, 1];
const WEIGHTS = [
  [],
  [1 / 5],
  [3 / 40, 9 / 40],
  [44 / 45, -56 / 15, 32 / 9],
  [19372 / 6561, -25360 / 2187, 64448 / 6561, -212 / 729],
  [9017 / 3168, -355 / 33, 46732 / 5247, 49 / 176, -5103 / 18656],
  [35 / 384, 0, 500 / 1113, 125 / 192, -2187 / 6784, 11 / 84],
].map((row) => Float64Array.from(row));
const ERROR = [71 / 57600, 0, -71 / 16695, 71 / 1920, -17253 / 339200, 22 / 525, -1 / 40];
const DENSE = [
  -12715105075 / 11282082432, 0, 87487479700 / 32700410799, -10690763975 / 1880347072,
  701980252875 / 199316789632, -1453857185 / 822651844, 69997945 / 29380423,
];
const STAGES = 7;
const QUARTIC = 5; // coefficients
const MOST_SWEEPS = 6;
const FLOOR = 1e-250;
const SHORT_STEP = 1e-5;
const SHORT_FLOOR = 1e-12;
const STEPS_PER_LOOK = 64; // at the clock

/** @type {(table: Float64Array, at: number, x: number) => number} */
function onCurve(table, at, x) {
  const inner = table[at + 2] + x * (table[at + 3] + (1 - x) * table[at + 4]);
  return table[at] + x * (table[at + 1] + (1 - x) * inner);
}

/** One run, a step at a time. */
class Stepper {
  /**
   * @param {LiveModel} model
   * @param {Plan} plan
   * @param {number} tolerance
   */
  constructor({ rates, delayedStates }, { start, delay }, tolerance) {
    this.rates = rates;
    this.delayedStates = delayedStates;
    this.start = start;
    this.delay = delay;
    this.tolerance = tolerance;
    this.y = start.slice();
    this.next = start.slice();
    this.sweepBefore = start.slice();
    this.slopes = NODES.map(() => new Float64Array(start.length));
    this.past = new Float64Array(delayedStates.length);
    // For each step so far: its first day, 1 / its length, and its quartics. A run is too short to need a ring.
    this.width = 2 + QUARTIC * delayedStates.length;
    this.history = new Float64Array(256 * this.width);
    this.newest = 0;
    this.cursor = 0;
  }

  /** @type {(table: Float64Array, at: number, state: number, step: number) => void} */
  fitCurve(table, at, state, step) {
    const { y, next, slopes } = this;
    const rise = next[state] - y[state];
    let bulge = 0;
    for (let stage = 0; stage < STAGES; stage++) bulge += DENSE[stage] * slopes[stage][state];
    table[at] = y[state];
    table[at + 1] = rise;
    table[at + 2] = step * slopes[0][state] - rise;
    table[at + 3] = 2 * rise - step * (slopes[0][state] + slopes[STAGES - 1][state]);
    table[at + 4] = step * bulge;
  }

  /** @param {number} day */
  lookBack(day) {
    const { delay, delayedStates, history, past, width } = this;
    if (delay === 0 || day <= delay) {
      const states = delay === 0 ? this.next : this.start;
      for (let j = 0; j < past.length; j++) past[j] = states[delayedStates[j]];
      return;
    }
    while (this.cursor > 0 && history[this.cursor] > day - delay) this.cursor -= width;
    while (this.cursor < this.newest && history[this.cursor + width] < day - delay) this.cursor += width;
    const x = (day - delay - history[this.cursor]) * history[this.cursor + 1];
    for (let j = 0; j < past.length; j++) past[j] = onCurve(history, this.cursor + 2 + QUARTIC * j, x);
  }

  /** @type {(day: number, step: number, constant: Float64Array, piece: Float64Array, firstStage: number) => void} */
  sweep(day, step, constant, piece, firstStage) {
    const { y, next, slopes } = this;
    for (let stage = firstStage; stage < STAGES; stage++) {
      for (let i = 0; i < y.length; i++) next[i] = y[i];
      for (let j = 0; j < stage; j++) {
        const weight = step * WEIGHTS[stage][j];
        const slope = slopes[j];
        for (let i = 0; i < y.length; i++) next[i] += weight * slope[i];
      }
      this.lookBack(day + NODES[stage] * step);
      this.rates(day + NODES[stage] * step, next, this.past, constant, piece, slopes[stage]);
    }
  }

  /**
   * Tries a step, and gives its error over the tolerance.
   * @type {(day: number, step: number, constant: Float64Array, piece: Float64Array, firstStage: number) => number}
   */
  attempt(day, step, constant, piece, firstStage) {
    const { y, next, slopes, sweepBefore, history, newest, delayedStates } = this;
    const overlaps = 0 < this.delay && this.delay < step;
    const floor = step <= SHORT_STEP ? SHORT_FLOOR : FLOOR;
    history[newest] = day;
    history[newest + 1] = 1 / step;
    for (let j = 0; overlaps && j < delayedStates.length; j++) {
      history.set([y[delayedStates[j]], step * slopes[0][delayedStates[j]], 0, 0, 0], newest + 2 + QUARTIC * j);
    }
    let error = 0;
    for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      this.sweep(day, step, constant, piece, sweep ? 1 : firstStage);
      let moved = 0;
      error = 0;
      for (let i = 0; i < y.length; i++) {
        const scale = 1 / (floor + this.tolerance * Math.max(Math.abs(y[i]), Math.abs(next[i])));
        let estimate = 0;
        for (let stage = 0; stage < STAGES; stage++) estimate += ERROR[stage] * slopes[stage][i];
        error = Math.max(error, Math.abs(step * estimate) * scale);
        moved = Math.max(moved, Math.abs(next[i] - sweepBefore[i]) * scale);
        sweepBefore[i] = next[i];
      }
      for (let j = 0; j < delayedStates.length; j++) this.fitCurve(history, newest + 2 + QUARTIC * j, delayedStates[j], step);
      if (!overlaps || (sweep > 0 && moved < 0.2)) break;
      error = Math.max(error, 20);
    }
    return Number.isNaN(error) ? Infinity : error;
  }

  accept() {
    const { y, next, slopes } = this;
    for (let i = 0; i < y.length; i++) {
      const vanishes = Math.abs(next[i]) < FLOOR && y[i] !== 0;
      y[i] = vanishes ? 0 : next[i];
      slopes[0][i] = vanishes ? 0 : slopes[STAGES - 1][i];
    }
    if (this.delay === 0) return;
    this.newest += this.width;
    if (this.newest < this.history.length) return;
    const larger = new Float64Array(2 * this.history.length);
    larger.set(this.history);
    this.history = larger;
  }
}

/**
 * The states on some rising days, day after day. Nothing, if the run is stuck or passes its deadline.
 * @param {LiveModel} model
 * @param {Plan} plan
 * @param {Float64Array} days
 * @param {{ tolerance: number, deadline: number }} limits
 */
export function solve(model, plan, days, { tolerance, deadline }) {
  const size = plan.start.length;
  const stepper = new Stepper(model, plan, tolerance);
  const states = new Float64Array(days.length * size);
  const curves = new Float64Array(QUARTIC * size);
  let day = 0;
  let wanted = 0.1;
  let row = 0;
  let steps = 0;
  for (const piece of plan.pieces) {
    const [end, phase] = piece;
    for (let firstStage = 0; day < end; firstStage = 1) {
      let step = Math.min(wanted, end - day);
      if (plan.delay < step && step < 3 * plan.delay) step = plan.delay;
      const isLast = step === end - day;
      if (day + step === day && !isLast) return null;
      if (++steps % STEPS_PER_LOOK === 0 && performance.now() > deadline) return null;
      const error = stepper.attempt(day, step, plan.constants[phase], piece, firstStage);
      const factor = Math.min(5, Math.max(0.2, 0.85 * (error + 1e-30) ** -0.2));
      wanted = error <= 1 && isLast ? Math.max(wanted, step * factor) : step * factor;
      if (error > 1) continue;
      const reached = isLast ? end : day + step;
      if (row < days.length && days[row] <= reached) {
        for (let i = 0; i < size; i++) stepper.fitCurve(curves, QUARTIC * i, i, step);
      }
      for (; row < days.length && days[row] <= reached; row++) {
        for (let i = 0; i < size; i++) states[row * size + i] = onCurve(curves, QUARTIC * i, (days[row] - day) / step);
      }
      stepper.accept();
      day = reached;
    }
  }
  return states;
}
