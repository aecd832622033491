// Fills the time between the server's answers: curves, markers and handles follow the moves that are on their way.
//
// Moves are numbered. A picture is shown only while it is of a later move than the server's last whole answer.
import { rulesOf } from "./described.mjs";
import { loadModel } from "./models.mjs";
import { overlaid } from "./overlay.mjs";
import { Race } from "./race.mjs";
import { edited, read } from "./scenario.mjs";
import { slidersNow } from "./sliders.mjs";
import { makePicture, warmUp } from "./solver.mjs";

const WARM_UP_AFTER = 700; // milliseconds, in which the first plots are drawn
const { state } = chagas;

/** @type {Map<string, LiveModel | null>} null until it has loaded, or if it cannot */
const models = new Map();
/** @type {{ move: number, recipes: string[], picture: Picture } | null} */
let latest = null;
/** @type {WeakMap<LiveFigure, { from: unknown[], figure: LiveFigure }>} what is drawn over each of the server's figures */
let overlays = new WeakMap();
let hasGivenUp = false; // until the sliders rest
let ordered = "";
let race = new Race();
let racedView = "";
/** @type {unknown[]} */
let followed = [];

/** @type {(one: unknown[], other: unknown[]) => boolean} */
const areSame = (one, other) => one.every((each, place) => each === other[place]);

// In a drag, a plot that is out of sight can wait.
function recipesOnThePage() {
  const graphs = /** @type {NodeListOf<PlotlyGraph>} */ (document.querySelectorAll("#view .graph"));
  const drawings = [...graphs].map(({ drawing }) => drawing).filter((drawing) => drawing?.props?.recipe);
  const seen = drawings.filter((drawing) => drawing?.visible);
  return (state.dragging && seen.length ? seen : drawings).flatMap((drawing) => drawing?.props?.recipe ?? []);
}

/** @param {LiveModel} model */
function warmUpIfIdle(model) {
  const scenario = state.basis?.model === model.name && !state.dragging && edited(model, state.basis, []);
  if (scenario) warmUp(model, { model: model.name, scenario, recipes: recipesOnThePage() });
}

/** @param {string} name */
async function load(name) {
  models.set(name, null);
  const model = await loadModel(name).catch(() => null); // the server then draws every move
  if (!model) return;
  models.set(name, model);
  setTimeout(warmUpIfIdle, WARM_UP_AFTER, model);
  chagas.update({});
}

function giveUp() {
  hasGivenUp = true;
  chagas.update({ previews: false, paced: false });
  if (state.dragging) chagas.edit([]); // for the server's curves
}

// A picture has come after all, as when the worker was only slow to load or to start.
function tryAgain() {
  hasGivenUp = false;
  followed = [];
  queueMicrotask(follow);
}

/**
 * @param {LiveModel} model
 * @param {Order} order
 */
function orderPicture(model, order) {
  const { move } = state;
  const orderedAt = performance.now();
  const key = JSON.stringify([move, order]);
  if (key === ordered) return;
  ordered = key;
  makePicture(model, order, (picture) => {
    if (picture) race.notePicture(orderedAt, performance.now());
    if (picture && hasGivenUp) tryAgain();
    if (move <= state.drawnMove || (latest && move < latest.move)) return;
    if (!picture) return giveUp();
    latest = { move, recipes: order.recipes.map((recipe) => JSON.stringify(recipe)), picture };
    chagas.update({});
  });
}

/** @param {LiveScenario} scenario */
const yearsOfHandles = ({ changes }) => Object.fromEntries(changes.map(({ yearEdit, year }) => [yearEdit, year]));

function follow() {
  const { basis, pending, move, drawnMove } = state;
  if (basis && !basis.described && !models.has(basis.model)) load(basis.model);
  if (move === drawnMove && !state.dragging) hasGivenUp = false;
  const model = basis && models.get(basis.model);
  if (areSame([model, basis, pending, state.dragging], followed)) return;
  followed = [model, basis, pending, state.dragging];
  const rules = basis?.described ? rulesOf(basis.described) : model;
  const slidersAhead = basis && rules && pending.length > 0 ? slidersNow(rules, basis, pending, state.link, chagas.say("separators")) : null;
  const view = `${basis?.model} ${state.view.tab} ${state.view.tool}`;
  if (view !== racedView) race = new Race();
  racedView = view;
  if (state.failed || state.refusal) overlays = new WeakMap(); // the last good picture is the server's
  const scenario = model && move > drawnMove && edited(model, basis, pending);
  if (!scenario) return chagas.update({ slidersAhead, previews: false, paced: false });
  const recipes = recipesOnThePage();
  const waited = performance.now() - (state.unansweredSince ?? Infinity);
  const solvesHere = !hasGivenUp && !(state.dragging && race.isServerFaster(waited));
  chagas.update({
    slidersAhead,
    previews: recipes.length > 0 && solvesHere,
    paced: basis.isPaced && solvesHere,
    years: yearsOfHandles(scenario),
    ...(basis.readings.length > 0 && { marker: read(model, scenario, basis.readings) }),
  });
  if (state.previews) orderPicture(model, { model: model.name, scenario, recipes });
}

chagas.preview = {
  isReady: () => Boolean(state.basis && (state.basis.described || models.get(state.basis.model))),
  noteAnswer: (milliseconds, hasCurves) => race.noteAnswer(milliseconds, hasCurves),

  // Once drawn, an overlay stays until the server's figure is replaced.
  figureOf(plot) {
    const { figure, recipe, marks } = plot;
    const from = [latest, marks];
    const isNew = latest && latest.move > state.drawnMove && !areSame(from, overlays.get(figure)?.from ?? []);
    const lines = isNew && latest?.picture.lines[latest.recipes.indexOf(JSON.stringify(recipe))];
    if (recipe && latest && lines) overlays.set(figure, { from, figure: overlaid(plot, recipe, lines, latest.picture) });
    return overlays.get(figure)?.figure ?? figure;
  },
};
chagas.subscribe(follow);
follow();
