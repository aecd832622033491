// Makes the pictures that take longer than a frame.
import { loadModel } from "./models.mjs";
import { deliver } from "./picture.mjs";

const TOO_LONG = 400; // milliseconds: the server is then as quick, even from far away
const TOO_LONG_AT_FIRST = 4 * TOO_LONG; // The browser has not optimised a model's code before its first run.
/** @type {Set<string>} */
const modelsRun = new Set();

addEventListener("message", async (/** @type {MessageEvent<Order>} */ { data: order }) => {
  const allowed = modelsRun.has(order.model) ? TOO_LONG : TOO_LONG_AT_FIRST;
  modelsRun.add(order.model);
  try {
    postMessage(deliver(await loadModel(order.model), order, allowed));
  } catch {
    postMessage({ picture: null, milliseconds: TOO_LONG }); // its model did not load, or memory ran out
  }
});
