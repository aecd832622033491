// The server's last figure, with the browser's curves in place of its own. A trace's `meta` says what it is; see
// layouts/parts/recipes.py.
import { show } from "./numerals.mjs";

const MARKS = ["steady", "change-words"]; // the server renews these in a drag
const LABEL_ROOM = 1.12; // as the server leaves above a curve
const LABEL_ROW = 0.085; // as a share of the axis
const SMOOTH_POINTS = 30; // in the last quarter of a line
const MOST_DECADES = 9;

/** @type {(values: number[]) => number} */
const highest = (values) => values.reduce((most, value) => (value > most ? value : most), -Infinity);
/** @type {(values: number[]) => number} */
const lowest = (values) => values.reduce((least, value) => (value < least ? value : least), Infinity);
/** @type {(values: number[]) => number} */
const last = (values) => values[values.length - 1];

/**
 * A range that holds some values. Each change is a full redraw, so it widens in steps that double.
 * @type {(range: number[], values: number[]) => number[]}
 */
function widened([low, high], values) {
  const step = (high - low) / 4;
  const by = (/** @type {number} */ excess) => (excess > 0 ? step * 2 ** Math.max(Math.ceil(Math.log2(excess / step)), 0) : 0);
  return [low - by(low - lowest(values)), high + by(highest(values) - high)];
}

/**
 * An axis grows when a curve would leave it, and shrinks only at rest.
 * @type {(axis: Axis, heights: number[], headroom: number) => number[]}
 */
function heightRange({ range: [low, high], type }, heights, headroom) {
  const most = highest(heights);
  if (type !== "log") return [low, headroom * most > 0.95 * high ? LABEL_ROOM * headroom * most : high];
  const top = most > 0 ? Math.max(high, Math.ceil(Math.log10(most) + 0.3)) : high;
  const bottom = Math.floor(Math.log10(lowest(heights.filter((height) => height > 1e-30))));
  return [Math.min(low, Math.max(bottom, top - MOST_DECADES)), top];
}

/**
 * The heights of a line in the last quarter of the plot, where its label is.
 * @param {Polyline} line
 */
function underLabel({ x, y }) {
  const from = 0.75 * last(x);
  const first = Math.max(x.findIndex((year) => year >= from), 1);
  const share = (from - x[first - 1]) / (x[first] - x[first - 1]);
  return [y[first - 1] + share * (y[first] - y[first - 1]), ...y.slice(first)];
}

/**
 * Labels cannot sit on wide and fast cycles. A line that has none needs few points.
 * @param {Polyline} line
 */
function isRough(line) {
  const heights = underLabel(line);
  return heights.length > SMOOTH_POINTS && lowest(heights) < 0.9 * highest(heights);
}

/**
 * Beside each line, on the side that the server chose, or else in rows at the top.
 * @param {Polyline[]} lines in the order of their labels, from the lowest
 * @param {string | string[]} positions
 * @param {Axis} axis
 */
function labelHeights(lines, positions, { range: [low, high], type }) {
  const row = LABEL_ROW * (high - low);
  const areAtTheTop = lines.some(isRough);
  return lines.map((line, label) => {
    const isBelow = positions[label].startsWith("bottom");
    const value = isBelow ? lowest(underLabel(line)) : highest(underLabel(line));
    const beside = (type === "log" ? Math.log10(value) : value) + (isBelow ? -row : row) / 6;
    const ceiling = high - row * (lines.length - label - 0.3);
    const height = areAtTheTop ? ceiling : Math.min(Math.max(beside, low), high);
    return type === "log" ? 10 ** height : height;
  });
}

/**
 * @param {LiveTrace} labels
 * @param {Recipe & { kind: "lines" | "stack" }} recipe
 * @param {Polyline[]} lines
 * @param {Axis} axis
 */
function endLabels({ text = [], textposition = [], customdata = [] }, recipe, lines, axis) {
  const places = customdata.map(Number);
  const labelled = places.map((place) => lines[place]);
  const ends = lines.map(({ y }) => last(y));

  /** @param {number} place */
  function number(place) {
    const { noise, whole } = recipe.curves[place];
    if (ends[place] > 0 && ends[place] < noise * highest(ends)) return "≈ 0";
    return show(ends[place], chagas.say("separators")) + (whole ? "%" : "");
  }

  /** @param {number} place */
  const inItsLayer = (place) => ends.slice(0, place).reduce((sum, end) => sum + end, ends[place] / 2);

  return {
    x: labelled.map(({ x }) => last(x)),
    y: recipe.kind === "stack" ? places.map(inItsLayer) : labelHeights(labelled, textposition, axis),
    text: places.map((place, label) => text[label].replace(/<b>.*<\/b>/, `<b>${number(place)}</b>`)),
  };
}

/**
 * What stands behind and over the curves: the periods of a forcing, and the timed changes.
 * @param {LiveTrace} trace
 * @param {Picture} picture
 * @param {Axis} axis
 * @returns {Partial<LiveTrace>}
 */
function timeMarks({ meta, customdata = [] }, { periods, changes, lastYear }, { range, type }) {
  const [low, high] = type === "log" ? [1e-30, 10 ** (range[1] + 3)] : [0, 30 * range[1]];
  if (meta === "periods") {
    return { x: periods.flatMap(([first, end]) => [first, first, end, end]), y: periods.flatMap(() => [low, high, high, low]) };
  }
  if (meta === "changes") {
    const years = changes.map(({ year }) => year).filter((year) => year <= lastYear);
    return { x: years.flatMap((year) => [year, year, year]), y: years.flatMap(() => [low, high, NaN]) };
  }
  if (meta === "change-words") {
    return { x: customdata.map((edit) => changes.find(({ yearEdit }) => yearEdit === edit)?.year ?? NaN) };
  }
  return {};
}

/**
 * Newer marks take the place of the figure's own, or else go on top.
 * @type {(traces: LiveTrace[], marks: LiveTrace[]) => LiveTrace[]}
 */
function renewed(traces, marks) {
  return MARKS.reduce((all, kind) => {
    const first = all.findIndex(({ meta }) => meta === kind);
    const others = all.filter(({ meta }) => meta !== kind);
    others.splice(first < 0 ? others.length : first, 0, ...marks.filter(({ meta }) => meta === kind));
    return others;
  }, traces);
}

/** @type {(traces: LiveTrace[], layout: LiveFigure["layout"], path: Polyline) => LiveFigure} */
function withPath(traces, layout, path) {
  const ends = { x: [path.x[0], last(path.x)], y: [path.y[0], last(path.y)] };
  /** @type {Record<string, Polyline>} */
  const moved = { curve: path, "path-ends": ends };
  return {
    data: traces.map((trace) => ({ ...trace, ...moved[trace.meta ?? ""] })),
    layout: {
      ...layout,
      xaxis: { ...layout.xaxis, range: widened(layout.xaxis.range, path.x) },
      yaxis: { ...layout.yaxis, range: widened(layout.yaxis.range, path.y) },
    },
  };
}

/**
 * @param {LivePlot} plot
 * @param {Recipe} recipe
 * @param {Polyline[]} lines
 * @param {Picture} picture
 * @returns {LiveFigure}
 */
export function overlaid({ figure: { data, layout }, marks }, recipe, lines, picture) {
  const traces = marks ? renewed(data, marks) : data;
  if (recipe.kind === "path") return withPath(traces, layout, lines[0]);
  const stacked = () => lines[0].y.map((_height, row) => lines.reduce((sum, { y }) => sum + y[row], 0));
  const heights = recipe.kind === "stack" ? stacked() : lines.flatMap(({ y }) => y);
  const yaxis = { ...layout.yaxis, range: heightRange(layout.yaxis, heights, recipe.headroom) };
  const xaxis = recipe.lastDay ? layout.xaxis : { ...layout.xaxis, range: [0, picture.lastYear] };
  const curves = traces.filter(({ meta }) => meta === "curve");
  const moved = (/** @type {LiveTrace} */ trace) => {
    if (trace.meta === "curve") return lines[curves.indexOf(trace)];
    return trace.meta === "end-labels" ? endLabels(trace, recipe, lines, yaxis) : timeMarks(trace, picture, yaxis);
  };
  return { data: traces.map((trace) => ({ ...trace, ...moved(trace) })), layout: { ...layout, xaxis, yaxis } };
}
