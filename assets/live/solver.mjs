// Makes a picture at once where that fits in a frame, and otherwise in the worker, where the latest order wins.
import { deliver } from "./picture.mjs";

const FRAME = 17; // milliseconds
const MOST_AT_ONCE = 2 * FRAME;
const PATIENCE = 1000; // with a worker that says nothing, as while its script is on its way

/** @typedef {{ order: Order, done: (picture: Picture | null) => void }} Job */

/** @type {Map<string, number>} how long each model's last picture took */
const times = new Map();
/** @type {Worker | null | undefined} null where there can be none */
let worker;
/** @type {Job | null} */
let working = null;
/** @type {Job | null} */
let waiting = null;
let deliveries = 0;

/** @param {Delivery} delivery */
function finish({ picture, milliseconds }) {
  const finished = working;
  const next = waiting;
  working = waiting = null;
  deliveries++;
  if (!finished) return;
  times.set(finished.order.model, milliseconds);
  if (next) toWorker(next);
  finished.done(picture);
}

function withoutWorker() {
  worker = null;
  finish({ picture: null, milliseconds: 0 });
}

function startWorker() {
  try {
    worker = new Worker(new URL("./worker.mjs", import.meta.url), { type: "module" });
    worker.addEventListener("message", ({ data }) => finish(data));
    worker.addEventListener("error", withoutWorker);
  } catch {
    worker = null; // a browser's settings may forbid it
  }
}

/** @param {Job} job */
function toWorker(job) {
  if (working) {
    waiting = job;
    return;
  }
  working = job;
  if (worker === undefined) startWorker();
  if (worker) worker.postMessage(job.order);
  else withoutWorker();
}

/**
 * `done` gets nothing if the run fails or takes too long, and is not called if a newer order overtakes this one.
 * @param {LiveModel} model
 * @param {Order} order
 * @param {Job["done"]} done
 */
export function makePicture(model, order, done) {
  if (!model.isSlow && (times.get(model.name) ?? 0) <= FRAME) {
    const { picture, milliseconds } = deliver(model, order, MOST_AT_ONCE);
    times.set(model.name, milliseconds);
    if (picture) {
      waiting = null;
      done(picture);
      return;
    }
  }
  const before = deliveries;
  setTimeout(() => deliveries === before && done(null), PATIENCE);
  toWorker({ order, done });
}

/**
 * The first runs are many times slower than the rest, so they are made before a slider moves.
 * @param {LiveModel} model
 * @param {Order} order
 */
export function warmUp(model, order) {
  if (!model.isSlow) deliver(model, order, 3 * MOST_AT_ONCE);
  if (!working) toWorker({ order, done: () => times.delete(model.name) });
}
