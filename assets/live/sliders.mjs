// What follows from the sliders' values by formulas alone: the link and the key numbers. It needs no run and no server.
import { withScenario } from "./link.mjs";
import { showAgainstOne } from "./numerals.mjs";
import { derive, onTheSliders, valuesIn } from "./scenario.mjs";

/**
 * @param {ModelRules} model
 * @param {Basis} basis
 * @param {Edit[]} edits those that have no answer yet
 * @param {string} link the server's last
 * @param {string} separators
 * @returns {SlidersNow}
 */
export function slidersNow(model, basis, edits, link, separators) {
  const { scenario, unapplied } = onTheSliders(model, basis, edits);
  const known = derive(model, valuesIn(scenario, 0));
  const numbers = basis.keyNumbers.map((name) => [name, showAgainstOne(known[name], separators)]);
  return {
    link: withScenario(link, model, basis, scenario),
    unapplied,
    numbers: unapplied.length === 0 ? Object.fromEntries(numbers) : {},
  };
}
