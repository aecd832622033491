// The few of a curve's points that are worth drawing. Each function gives their places.
const SLACK = 0.002; // as a share of the curve's height
const MOST_POINTS = 4500;
const ALONG_A_PATH = 2500;
const BINS = 400;

/**
 * Leaves out every point that lies within the slack of a straight line between its neighbours.
 * @param {Float64Array} days
 * @param {Float64Array} curve
 * @param {number} slack
 */
function corners(days, curve, slack) {
  const kept = [0];
  let from = 0;
  let lowest = -Infinity; // the slopes from there that pass all the points since
  let highest = Infinity;
  for (let place = 1; place < curve.length; place++) {
    const slope = (curve[place] - curve[from]) / (days[place] - days[from]);
    const isInLine = (lowest <= slope && slope <= highest) || Number.isNaN(curve[place]) && Number.isNaN(curve[from]);
    if (!isInLine && place - 1 > from) {
      from = place - 1;
      kept.push(from);
      lowest = -Infinity;
      highest = Infinity;
    }
    const across = days[place] - days[from];
    lowest = Math.max(lowest, (curve[place] - slack - curve[from]) / across);
    highest = Math.min(highest, (curve[place] + slack - curve[from]) / across);
  }
  kept.push(curve.length - 1);
  return kept;
}

/**
 * For more cycles than a plot has room for: the lowest and the highest point of each narrow stretch.
 * @param {Float64Array} curve
 */
function extremes(curve) {
  const size = Math.ceil(curve.length / BINS);
  const kept = [0];
  for (let first = 0; first < curve.length; first += size) {
    let lowest = first;
    let highest = first;
    for (let place = first; place < Math.min(first + size, curve.length); place++) {
      if (curve[place] < curve[lowest]) lowest = place;
      if (curve[place] > curve[highest]) highest = place;
    }
    kept.push(Math.min(lowest, highest), Math.max(lowest, highest));
  }
  return [...kept, curve.length - 1];
}

/** @param {Float64Array} curve */
function spanOf(curve) {
  let least = Infinity;
  let most = -Infinity;
  for (let place = 0; place < curve.length; place++) {
    if (curve[place] < least) least = curve[place];
    if (curve[place] > most) most = curve[place];
  }
  return most - least;
}

/**
 * @param {Float64Array} days
 * @param {Float64Array} curve
 * @param {boolean} isLog
 */
export function worthDrawing(days, curve, isLog) {
  const heights = isLog ? curve.map((value) => Math.log10(Math.max(value, 1e-30))) : curve;
  const span = isLog ? Math.min(spanOf(heights), 3) : spanOf(heights);
  const kept = corners(days, heights, SLACK * span);
  return kept.length <= MOST_POINTS ? kept : extremes(curve);
}

/**
 * Layers that are stacked need the same days.
 * @param {Float64Array} days
 * @param {Float64Array[]} curves
 */
export function worthStacking(days, curves) {
  const isCorner = new Uint8Array(days.length);
  for (const curve of curves) {
    for (const place of corners(days, curve, 4 * SLACK * spanOf(curve))) isCorner[place] = 1;
  }
  const kept = [];
  for (let place = 0; place < days.length; place++) if (isCorner[place]) kept.push(place);
  if (kept.length <= MOST_POINTS) return kept;
  return extremes(curves.reduce((total, curve) => total.map((value, place) => value + curve[place])));
}

/**
 * Evenly spaced along a path.
 * @param {Float64Array} across
 * @param {Float64Array} up
 */
export function alongPath(across, up) {
  const width = spanOf(across) || 1;
  const height = spanOf(up) || 1;
  const travelled = new Float64Array(up.length);
  for (let place = 1; place < up.length; place++) {
    const right = (across[place] - across[place - 1]) / width;
    const rise = (up[place] - up[place - 1]) / height;
    travelled[place] = travelled[place - 1] + Math.sqrt(right * right + rise * rise);
  }
  const spacing = Math.max(travelled[up.length - 1] / ALONG_A_PATH, 2 * SLACK);
  const kept = [0];
  for (let place = 1; place < up.length - 1; place++) {
    if (Math.floor(travelled[place] / spacing) > Math.floor(travelled[place - 1] / spacing)) kept.push(place);
  }
  return [...kept, up.length - 1];
}
