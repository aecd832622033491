// A number for reading, as `show` in chagas/text/numerals.py writes it.
const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/**
 * @param {number} value
 * @param {string} separators the decimal mark, and that of thousands
 * @param {number} digits how many significant figures
 * @returns {string}
 */
export function show(value, separators, digits = 3) {
  if (Number.isNaN(value)) return "–";
  if (value < 0) return `−${show(-value, separators, digits)}`;
  if (value === Infinity) return "∞";
  const [point, thousands] = separators;
  const [mantissa, exponent] = value.toExponential(digits - 1).split("e");
  const power = Number(exponent);
  if (power < -4 || power >= 10) {
    const raised = String(power).replace("-", "⁻").replace(/\d/g, (digit) => RAISED[Number(digit)]);
    return `${String(Number(mantissa)).replace(".", point)}\u00a0×\u00a010${raised}`;
  }
  const [whole, decimals] = String(Number(`${mantissa}e${power}`)).split(".");
  return whole.replace(/\B(?=(\d{3})+$)/g, thousands) + (decimals ? point + decimals : "");
}

/**
 * With as many figures as it takes to tell the value from 1, as `show_against` writes it.
 * @param {number} value
 * @param {string} separators
 */
export function showAgainstOne(value, separators) {
  const differs = Math.abs(value - 1) > 1e-9;
  let digits = 3;
  while (differs && digits < 10 && show(value, separators, digits) === "1") digits++;
  return show(value, separators, digits);
}
