// The rules of a user's own model, which come as data: its key numbers and the limits between its parameters.
// The operations are those of chagas/definition/evaluation.py, and a test compares each with its own there.

/** @param {number} value */
function roundHalfToEven(value) {
  const nearest = Math.round(value);
  return nearest - value === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest;
}

/** @type {Record<string, (...operands: number[]) => number>} */
const OPERATIONS = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  "^": (a, b) => a ** b,
  "%%": (a, b) => a - b * Math.floor(a / b),
  "%/%": (a, b) => Math.floor(a / b),
  "<": (a, b) => Number(a < b),
  "<=": (a, b) => Number(a <= b),
  ">": (a, b) => Number(a > b),
  ">=": (a, b) => Number(a >= b),
  "==": (a, b) => Number(a === b),
  "!=": (a, b) => Number(a !== b),
  "&&": (a, b) => Number(a !== 0 && b !== 0),
  "||": (a, b) => Number(a !== 0 || b !== 0),
  "!": (a) => Number(a === 0),
  if: (condition, yes, no) => (condition !== 0 ? yes : no),
  negative: (a) => -a,
  pos: (a) => Math.max(a, 0),
  ratio: (a, b) => (b !== 0 ? a / b : 0),
  round: roundHalfToEven,
  ceiling: Math.ceil,
  floor: Math.floor,
  abs: Math.abs,
  sign: Math.sign,
  min: Math.min,
  max: Math.max,
  exp: Math.exp,
  log: Math.log,
  log10: Math.log10,
  log2: Math.log2,
  sqrt: Math.sqrt,
  sin: Math.sin,
  cos: Math.cos,
  tan: Math.tan,
  asin: Math.asin,
  acos: Math.acos,
  atan: Math.atan,
  sinh: Math.sinh,
  cosh: Math.cosh,
  tanh: Math.tanh,
};

/**
 * @param {PostfixFormula} formula
 * @returns {Formula}
 */
function evaluatorOf(formula) {
  return (known) => {
    /** @type {number[]} */
    const stack = [];
    for (const part of formula) {
      if (typeof part === "number") stack.push(part);
      else if (typeof part === "string") stack.push(known[part]);
      else stack.push(OPERATIONS[part[0]](...stack.splice(-part[1])));
    }
    return stack[0];
  };
}

/**
 * @param {DescribedModel} described
 * @returns {ModelRules}
 */
export function rulesOf({ defaults, terms, requirements }) {
  return {
    defaults,
    terms: Object.fromEntries(terms.map(([name, formula]) => [name, evaluatorOf(formula)])),
    dials: {},
    requirements: requirements.map((each) => ({ ...each, most: evaluatorOf(each.most) })),
  };
}
