// A forcing under some values, as in chagas/definition/forcings.py.

/**
 * @param {LivePulses} pulses
 * @param {Values} known
 */
function timed(pulses, known) {
  return {
    first: pulses.first(known),
    every: pulses.every(known),
    length: pulses.length(known),
    earliest: pulses.count ? 0 : -Infinity,
    latest: pulses.count ? pulses.count(known) - 1 : Infinity,
    shape: pulses.shape,
  };
}

export class Forcing {
  /**
   * @param {LiveForcing} forcing
   * @param {Values} known
   */
  constructor({ parts }, known) {
    this.known = known;
    this.parts = parts.map((pulses) => timed(pulses, known)).filter(({ earliest, latest }) => earliest <= latest);
  }

  /** @param {number} day */
  valueOn(day) {
    let total = 0;
    for (const { first, every, length, earliest, latest, shape } of this.parts) {
      for (let number = Math.min(Math.floor((day - first) / every), latest); number >= earliest; number--) {
        const age = day - (first + number * every);
        if (!(age < length)) break;
        total += shape(this.known, age);
      }
    }
    return total;
  }

  /**
   * The first and the last day of each pulse that reaches between two days.
   * @param {number} start
   * @param {number} end
   */
  stretches(start, end) {
    const found = [];
    for (const { first, every, length, earliest, latest } of this.parts) {
      const oldest = Math.max(Math.ceil((start - length - first) / every), earliest);
      const newest = Math.min(Math.floor((end - first) / every), latest);
      for (let number = oldest; number <= newest; number++) found.push([first + number * every, first + number * every + length]);
    }
    return found;
  }

  /**
   * The stretches between two days in which some pulse lasts.
   * @param {number} start
   * @param {number} end
   */
  periods(start, end) {
    /** @type {number[][]} */
    const periods = [];
    for (const pulse of this.stretches(start, end).sort((one, other) => one[0] - other[0])) {
      const [first, last] = pulse.map((day) => Math.min(Math.max(day, start), end));
      const before = periods.at(-1);
      if (before && first <= before[1] + 1e-6) before[1] = Math.max(last, before[1]);
      else if (first < last) periods.push([first, last]);
    }
    return periods;
  }
}
