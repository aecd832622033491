// What the modules in assets/live pass to each other, and what the server gives them.

/** Values by name. A choice is its option's position. */
type Values = Record<string, number>;
/** Of the values and the constant terms. */
type Formula = (known: Values) => number;

/** With no count, they have always been and never end. */
interface LivePulses {
  first: Formula;
  every: Formula;
  length: Formula;
  count?: Formula;
  shape(known: Values, age: number): number;
}

interface LiveForcing {
  parts: LivePulses[];
  isShaded: boolean;
}

/** What it takes to apply a slider's move, short of solving. */
interface ModelRules {
  defaults: Values;
  /** Each after those that it uses. */
  terms: Record<string, Formula>;
  dials: Record<string, Record<string, (known: Values, wanted: number) => number>>;
  requirements: { name: string; most: Formula; isStrict: boolean; isAtStart: boolean }[];
}

/** In postfix order: numbers, names, and operations with how many operands they take. */
type PostfixFormula = (number | string | [string, number])[];

/** The rules of a user's own model, as data. */
interface DescribedModel {
  defaults: Values;
  terms: [string, PostfixFormula][];
  requirements: { name: string; most: PostfixFormula; isStrict: boolean; isAtStart: boolean }[];
}

/** From callbacks/edits/lowered_values.py. */
interface LoweredValue {
  name: string;
  timed: boolean;
  value: number;
  wanted: number | null;
}

/** From chagas/simulation/javascript.py. */
interface LiveModel extends ModelRules {
  name: string;
  isSlow: boolean;
  /** The name of the lag, if it has one. */
  delay: string;
  delayedStates: number[];
  constantsRead: string[];
  /** Each row of `weights` gives a coefficient from the forcing's values at the nodes. */
  polynomials: { forcing: number; inThePast: boolean; nodes: number[]; weights: number[][] }[];
  starts: Formula[];
  rates(day: number, y: Float64Array, past: Float64Array, constant: Float64Array, piece: Float64Array, out: Float64Array): void;
  forcings: LiveForcing[];
  /** By formula. One day's states begin at `at`. */
  curves: Record<string, (known: Values, states: Float64Array, at: number) => number>;
}

/** With the keys of the edits that move it, unless the browser has only just added it. */
interface TimedChange {
  year: number;
  name: string;
  value: number;
  yearEdit?: string;
  valueEdit?: string;
}

interface LiveScenario {
  values: Values;
  changes: TimedChange[];
}

/** What holds from a day on. */
interface LivePhase {
  since: number;
  known: Values;
}

/** As in chagas/simulation/plan.py. */
interface Plan {
  start: Float64Array;
  delay: number;
  constants: Float64Array[];
  pieces: Float64Array[];
}

interface LiveRun {
  phases: LivePhase[];
  delay: number;
  days: Float64Array;
  /** Day after day, `size` numbers for each. */
  states: Float64Array;
  size: number;
}

/** A marker's place on an axis: a variable on day 0 times `factor`, or `factor` over it. `edit` sets that. */
interface Reading {
  name: string;
  factor: number;
  inverse: boolean;
  edit: string;
}

/** The server's last answer, from layouts/frame/preview.py. Its values are those that differ from the defaults. */
interface Basis extends LiveScenario {
  model: string;
  /** Only for a user's own model, which the browser does not solve. */
  described: DescribedModel | null;
  lowered?: LoweredValue[];
  yearStep: number;
  /** 365 where the page shows the times of changes in days, and otherwise 1. */
  timeUnitsInAYear: number;
  /** The parameter `name` is the slider's value over `divisor`. */
  unusualSliders: { edit: string; name: string; divisor: number }[];
  /** For the parameters whose key in a link is not their name. */
  linkKeys: [name: string, key: string][];
  /** The constant terms that stand beside the verdict. */
  keyNumbers: string[];
  readings: Reading[];
  /** Whether a drag in this view needs only a few answers a second. */
  isPaced: boolean;
}

type Edit = [key: string, value: number | string];

/** From layouts/parts/recipes.py. With a `whole` it is a percent. It reads as 0 below `noise` times the highest curve. */
interface CurveRecipe {
  part: string;
  whole: string;
  noise: number;
}

/** `lastDay` is for a run that does not end with the scenario's years. */
type Recipe =
  | { kind: "lines" | "stack"; curves: CurveRecipe[]; isLog: boolean; headroom: number; lastDay: number | null }
  | { kind: "path"; across: string | null; up: string; lastDay: null };

type Polyline = { x: number[]; y: number[] };

/** What the browser draws in place of the server's curves. */
interface Picture {
  /** For each recipe. */
  lines: Polyline[][];
  lastYear: number;
  /** The first and the last year of each. */
  periods: number[][];
  changes: TimedChange[];
}

interface Order {
  model: string;
  scenario: LiveScenario;
  recipes: Recipe[];
}

interface Delivery {
  picture: Picture | null;
  milliseconds: number;
}

interface LiveTrace extends Polyline {
  meta?: string;
  text?: string[];
  textposition?: string | string[];
  /** For each text, the place of its curve or the edit of its change's year. */
  customdata?: (number | string)[];
}

/** Its range is in decades if its type is "log". */
type Axis = { range: number[]; type: string };

interface LiveFigure {
  data: LiveTrace[];
  layout: Record<AxisName, Axis>;
}

/** `marks` are newer than the figure's own. */
interface LivePlot {
  figure: LiveFigure;
  recipe?: Recipe;
  marks?: LiveTrace[];
}

/** The state of the sliders while some edits have no answer. */
interface SlidersNow {
  link: string;
  /** The edits that the link lacks, because only the server can apply them. */
  unapplied: Edit[];
  /** The key numbers as they are shown, by name. There are none while an edit is unapplied. */
  numbers: Record<string, string>;
}
