// Makes the pictures that take longer than a frame.
import { loadModel } from "./models.mjs";
import { deliver } from "./picture.mjs";

const TOO_LONG = 400; // milliseconds: the server is then as quick, even from far away

addEventListener("message", async (/** @type {MessageEvent<Order>} */ { data: order }) => {
  try {
    postMessage(deliver(await loadModel(order.model), order, TOO_LONG));
  } catch {
    postMessage({ picture: null, milliseconds: TOO_LONG }); // its model did not load, or memory ran out
  }
});
