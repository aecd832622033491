// A number for reading, as `show` in chagas/text/numerals.py writes it.
const RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹";

/**
 * To three significant figures.
 * @param {number} value which is not negative
 * @param {string} separators the decimal mark, and that of thousands
 */
export function show(value, [point, thousands]) {
  if (!Number.isFinite(value)) return "–";
  const [mantissa, exponent] = value.toExponential(2).split("e");
  const power = Number(exponent);
  if (power < -4 || power >= 10) {
    const raised = String(power).replace("-", "⁻").replace(/\d/g, (digit) => RAISED[Number(digit)]);
    return `${String(Number(mantissa)).replace(".", point)}\u00a0×\u00a010${raised}`;
  }
  const [whole, decimals] = String(Number(`${mantissa}e${power}`)).split(".");
  return whole.replace(/\B(?=(\d{3})+$)/g, thousands) + (decimals ? point + decimals : "");
}
