// Runs the modules of assets/live outside a browser: a question on each line of its input, and an answer on each of
// its output.
import { createInterface } from "node:readline";
import { rulesOf } from "../../assets/live/described.mjs";
import { show, showAgainstOne } from "../../assets/live/numerals.mjs";
import { deliver } from "../../assets/live/picture.mjs";
import { Race } from "../../assets/live/race.mjs";
import { curveOf, runOf } from "../../assets/live/run.mjs";
import { edited, read } from "../../assets/live/scenario.mjs";
import { slidersNow } from "../../assets/live/sliders.mjs";

/**
 * @typedef {object} Question
 * @property {"columns" | "picture" | "edited" | "race" | "shown" | "shownAgainstOne" | "sliders"} ask
 * @property {string} source the model's module
 * @property {Basis} basis
 * @property {string} link
 * @property {Edit[]} [edits]
 * @property {number[]} numbers days, or numbers to show
 * @property {number} tolerance
 * @property {Recipe[]} recipes
 * @property {number} milliseconds
 * @property {string} separators
 * @property {[number, number][]} pictures when each was ordered, and when it was done
 * @property {[number, boolean][]} answers how long each took, and whether it had curves
 */

/** @param {Question} question whose milliseconds are those that the oldest move has waited */
function isServerFaster({ pictures, answers, milliseconds }) {
  const race = new Race();
  for (const [orderedAt, doneAt] of pictures) race.notePicture(orderedAt, doneAt);
  for (const [time, hasCurves] of answers) race.noteAnswer(time, hasCurves);
  return race.isServerFaster(milliseconds);
}

/** @param {Question} question */
async function answer(question) {
  if (question.ask === "race") return isServerFaster(question);
  if (question.ask === "shown") return question.numbers.map((number) => show(number, question.separators));
  if (question.ask === "shownAgainstOne") return question.numbers.map((number) => showAgainstOne(number, question.separators));
  /** @param {ModelRules} rules */
  const slidersBy = (rules) => slidersNow(rules, question.basis, question.edits ?? [], question.link, ".,");
  if (question.basis.described) return slidersBy(rulesOf(question.basis.described));
  /** @type {LiveModel} */
  const model = (await import(`data:text/javascript,${encodeURIComponent(question.source)}`)).default;
  if (question.ask === "sliders") return slidersBy(model);
  const scenario = edited(model, question.basis, question.edits ?? []);
  if (!scenario) return null;
  if (question.ask === "edited") return { ...scenario, marker: read(model, scenario, question.basis.readings) };
  if (question.ask === "picture") {
    return deliver(model, { model: model.name, scenario, recipes: question.recipes }, question.milliseconds).picture;
  }
  const run = runOf(model, scenario, Float64Array.from(question.numbers), { tolerance: question.tolerance, deadline: Infinity });
  return run && Object.fromEntries(Object.keys(model.curves).map((formula) => [formula, [...curveOf(model, run, formula)]]));
}

for await (const line of createInterface({ input: process.stdin })) {
  console.log(JSON.stringify(await answer(JSON.parse(line))));
}
