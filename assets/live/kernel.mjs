// A port of chagas/simulation/kernel.py, which explains the method and gives the source of its coefficients.
// Its sums over the stages are written out here: as loops over tables, they take twice as long.
const STAGES = 7;
const QUARTIC = 5; // coefficients
const MOST_SWEEPS = 6;
const FLOOR = 1e-250;
const SHORT_STEP = 1e-5;
const SHORT_FLOOR = 1e-12;
// Steps are chosen more warily than in the kernel, and none grows just after a rejection. On `stages` that halves the
// rejections, so the same work gives a smaller error.
const SAFETY = 0.75;
const STEPS_PER_LOOK = 64; // at the clock

// All runs share these arrays, as a compiler then knows where they are, which saves a fifth of the time.
const MOST_STATES = 256;
const y = new Float64Array(MOST_STATES); // the states as the step begins
const next = new Float64Array(MOST_STATES); // at a stage, and at last as the step ends
const sweepBefore = new Float64Array(MOST_STATES);
const past = new Float64Array(MOST_STATES); // the delayed states
const curves = new Float64Array(QUARTIC * MOST_STATES);
const [k1, k2, k3, k4, k5, k6, k7] = Array.from({ length: STAGES }, () => new Float64Array(MOST_STATES)); // the slopes

/** @type {(table: Float64Array, at: number, x: number) => number} */
function onCurve(table, at, x) {
  const inner = table[at + 2] + x * (table[at + 3] + (1 - x) * table[at + 4]);
  return table[at] + x * (table[at + 1] + (1 - x) * inner);
}

/** @type {(step: number) => number} */
const floorOf = (step) => (step <= SHORT_STEP ? SHORT_FLOOR : FLOOR);

/** @type {(one: number, other: number) => number} in size. Math.max is slower, as it must mind NaN and -0 */
const larger = (one, other) => (Math.abs(one) > Math.abs(other) ? Math.abs(one) : Math.abs(other));

/** One run, a step at a time. */
class Stepper {
  /**
   * @param {LiveModel} model
   * @param {Plan} plan
   * @param {number} tolerance
   */
  constructor({ rates, delayedStates }, { start, delay }, tolerance) {
    this.rates = rates;
    this.delayedStates = Int32Array.from(delayedStates);
    this.allStates = Int32Array.from(start.keys());
    this.start = start;
    this.delay = delay;
    this.tolerance = tolerance;
    this.size = start.length;
    // For each recent step: its first day, 1 / its length, and its quartics.
    this.width = 2 + QUARTIC * delayedStates.length;
    this.history = new Float64Array(256 * this.width);
    this.newest = 0;
    this.cursor = 0;
    y.set(start);
  }

  /**
   * Writes the quartics of some states over this step, one after another.
   * @type {(table: Float64Array, first: number, states: Int32Array, step: number) => void}
   */
  fitCurves(table, first, states, step) {
    for (let j = 0, at = first; j < states.length; j++, at += QUARTIC) {
      const i = states[j];
      const rise = next[i] - y[i];
      const bulge = -12715105075 / 11282082432 * k1[i] + 87487479700 / 32700410799 * k3[i]
        - 10690763975 / 1880347072 * k4[i] + 701980252875 / 199316789632 * k5[i]
        - 1453857185 / 822651844 * k6[i] + 69997945 / 29380423 * k7[i];
      table[at] = y[i];
      table[at + 1] = rise;
      table[at + 2] = step * k1[i] - rise;
      table[at + 3] = 2 * rise - step * (k1[i] + k7[i]);
      table[at + 4] = step * bulge;
    }
  }

  /**
   * Writes every state at a share of this step, once `curves` is fitted.
   * @type {(states: Float64Array, first: number, x: number) => void}
   */
  interpolate(states, first, x) {
    const { size } = this;
    for (let i = 0; i < size; i++) states[first + i] = onCurve(curves, QUARTIC * i, x);
  }

  /** @param {number} day */
  lookBack(day) {
    const { delay, delayedStates, history, width } = this;
    if (delay === 0 || day <= delay) {
      const states = delay === 0 ? next : this.start;
      for (let j = 0; j < delayedStates.length; j++) past[j] = states[delayedStates[j]];
      return;
    }
    let { cursor } = this;
    while (cursor > 0 && history[cursor] > day - delay) cursor -= width;
    while (cursor < this.newest && history[cursor + width] < day - delay) cursor += width;
    this.cursor = cursor;
    const x = (day - delay - history[cursor]) * history[cursor + 1];
    for (let j = 0, at = cursor + 2; j < delayedStates.length; j++, at += QUARTIC) past[j] = onCurve(history, at, x);
  }

  /**
   * The rates on a day, at the states in `next`.
   * @type {(day: number, constant: Float64Array, piece: Float64Array, slope: Float64Array) => void}
   */
  evaluate(day, constant, piece, slope) {
    this.lookBack(day);
    this.rates(day, next, past, constant, piece, slope);
  }

  /**
   * Finds the slope of each stage but the first, and leaves the step's result in `next`.
   * @type {(day: number, step: number, constant: Float64Array, piece: Float64Array) => void}
   */
  sweep(day, step, constant, piece) {
    const { size } = this;
    for (let i = 0; i < size; i++) next[i] = y[i] + step * (1 / 5 * k1[i]);
    this.evaluate(day + 1 / 5 * step, constant, piece, k2);
    for (let i = 0; i < size; i++) next[i] = y[i] + step * (3 / 40 * k1[i] + 9 / 40 * k2[i]);
    this.evaluate(day + 3 / 10 * step, constant, piece, k3);
    for (let i = 0; i < size; i++) next[i] = y[i] + step * (44 / 45 * k1[i] - 56 / 15 * k2[i] + 32 / 9 * k3[i]);
    this.evaluate(day + 4 / 5 * step, constant, piece, k4);
    for (let i = 0; i < size; i++) {
      next[i] = y[i] + step * (19372 / 6561 * k1[i] - 25360 / 2187 * k2[i] + 64448 / 6561 * k3[i] - 212 / 729 * k4[i]);
    }
    this.evaluate(day + 8 / 9 * step, constant, piece, k5);
    for (let i = 0; i < size; i++) {
      next[i] = y[i] + step * (9017 / 3168 * k1[i] - 355 / 33 * k2[i] + 46732 / 5247 * k3[i] + 49 / 176 * k4[i]
        - 5103 / 18656 * k5[i]);
    }
    this.evaluate(day + step, constant, piece, k6);
    for (let i = 0; i < size; i++) {
      next[i] = y[i] + step * (35 / 384 * k1[i] + 500 / 1113 * k3[i] + 125 / 192 * k4[i] - 2187 / 6784 * k5[i]
        + 11 / 84 * k6[i]);
    }
    if (this.delay === 0) this.lookBack(day + step); // with a delay, the stage before has read the same past
    this.rates(day + step, next, past, constant, piece, k7);
  }

  /**
   * The largest error of a state in this step, over the tolerance.
   * @param {number} step
   */
  errorOf(step) {
    const { size, tolerance } = this;
    const floor = floorOf(step);
    let error = 0;
    for (let i = 0; i < size; i++) {
      const estimate = 71 / 57600 * k1[i] - 71 / 16695 * k3[i] + 71 / 1920 * k4[i] - 17253 / 339200 * k5[i]
        + 22 / 525 * k6[i] - 1 / 40 * k7[i];
      const share = Math.abs(step * estimate) / (floor + tolerance * larger(y[i], next[i]));
      if (Number.isNaN(share)) return Infinity;
      if (share > error) error = share;
    }
    return error;
  }

  /**
   * How far the last sweep moved the step's result, over the tolerance.
   * @param {number} step
   */
  movement(step) {
    const { size, tolerance } = this;
    let moved = 0;
    for (let i = 0; i < size; i++) {
      moved = Math.max(moved, Math.abs(next[i] - sweepBefore[i]) / (floorOf(step) + tolerance * larger(y[i], next[i])));
    }
    return moved;
  }

  /**
   * Tries a step, and gives its error over the tolerance.
   * @type {(day: number, step: number, constant: Float64Array, piece: Float64Array) => number}
   */
  attempt(day, step, constant, piece) {
    this.history[this.newest] = day;
    this.history[this.newest + 1] = 1 / step;
    if (0 < this.delay && this.delay < step) return this.attemptPastTheDelay(day, step, constant, piece);
    this.sweep(day, step, constant, piece);
    return this.errorOf(step);
  }

  /**
   * Such a step reads its own result, so this guesses a straight line and sweeps until the result settles.
   * @type {(day: number, step: number, constant: Float64Array, piece: Float64Array) => number}
   */
  attemptPastTheDelay(day, step, constant, piece) {
    const { history, newest, delayedStates } = this;
    for (let j = 0; j < delayedStates.length; j++) {
      history.set([y[delayedStates[j]], step * k1[delayedStates[j]], 0, 0, 0], newest + 2 + QUARTIC * j);
    }
    for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      this.sweep(day, step, constant, piece);
      if (sweep > 0 && this.movement(step) < 0.2) return this.errorOf(step);
      for (let i = 0; i < this.size; i++) sweepBefore[i] = next[i];
      this.fitCurves(history, newest + 2, delayedStates, step);
    }
    return Math.max(this.errorOf(step), 20);
  }

  /**
   * The equations may jump between pieces, so a piece cannot begin with the last step's final slope.
   * @type {(day: number, constant: Float64Array, piece: Float64Array) => void}
   */
  beginPiece(day, constant, piece) {
    next.set(y);
    this.history[this.newest] = day;
    this.evaluate(day, constant, piece, k1);
  }

  /** @param {number} step */
  accept(step) {
    const { size } = this;
    if (this.delay > 0) this.fitCurves(this.history, this.newest + 2, this.delayedStates, step);
    for (let i = 0; i < size; i++) {
      const vanishes = Math.abs(next[i]) < FLOOR && y[i] !== 0;
      y[i] = vanishes ? 0 : next[i];
      k1[i] = vanishes ? 0 : k7[i];
    }
    if (this.delay === 0) return;
    this.newest += this.width;
    if (this.newest === this.history.length) this.makeRoom();
  }

  /** Forgets the steps that are over a delay old, and grows if that frees less than half. */
  makeRoom() {
    const { history, width } = this;
    const oldestDay = history[this.newest - width] - this.delay;
    let oldest = 0;
    while (history[oldest + width] < oldestDay) oldest += width;
    if (oldest < history.length / 2) this.history = new Float64Array(2 * history.length);
    this.history.set(history.subarray(oldest));
    this.newest -= oldest;
    this.cursor = 0;
  }
}

/**
 * The states on some rising days, day after day. Nothing, if the run is too large, is stuck or passes its deadline.
 * @param {LiveModel} model
 * @param {Plan} plan
 * @param {Float64Array} days
 * @param {{ tolerance: number, deadline: number }} limits
 */
export function solve(model, plan, days, { tolerance, deadline }) {
  const size = plan.start.length;
  if (size > MOST_STATES) return null;
  const stepper = new Stepper(model, plan, tolerance);
  const states = new Float64Array(days.length * size);
  let day = 0;
  let wanted = 0.1;
  let row = 0;
  let steps = 0;
  let wasRejected = false;
  for (const piece of plan.pieces) {
    const end = piece[0];
    const constant = plan.constants[piece[1]];
    stepper.beginPiece(day, constant, piece);
    while (day < end) {
      let step = Math.min(wanted, end - day);
      if (plan.delay < step && step < 3 * plan.delay) step = plan.delay;
      const isLast = step === end - day;
      if (day + step === day && !isLast) return null;
      if (++steps % STEPS_PER_LOOK === 0 && performance.now() > deadline) return null;
      const error = stepper.attempt(day, step, constant, piece);
      const factor = Math.min(wasRejected ? 1 : 5, Math.max(0.2, SAFETY * (error + 1e-30) ** -0.2));
      wasRejected = error > 1;
      wanted = error <= 1 && isLast ? Math.max(wanted, step * factor) : step * factor;
      if (wasRejected) continue;
      const reached = isLast ? end : day + step;
      if (row < days.length && days[row] <= reached) stepper.fitCurves(curves, 0, stepper.allStates, step);
      for (; row < days.length && days[row] <= reached; row++) {
        stepper.interpolate(states, row * size, (days[row] - day) / step);
      }
      stepper.accept(step);
      day = reached;
    }
  }
  return states;
}
