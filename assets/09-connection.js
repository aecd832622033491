// Tells a hanging connection from a slow answer. While a request is overdue, probes go by the same route, and the
// server answers those at once.
(() => {
  const { state, update, base } = chagas;
  const OVERDUE = 1000; // milliseconds, as are the next two
  const PROBE_EVERY = 800;
  const PROBE_PATIENCE = 2400; // so three are in flight at most, and a browser allows six connections
  /** @type {Set<() => void>} for each request that waits, what to do when the connection returns */
  const waiting = new Set();
  let heardAt = 0;
  let timer = 0;

  /** @type {typeof chagas.connection.post} */
  function post(body, signal, id = "") {
    const headers = { "Content-Type": "application/json", "Chagas-Request": id };
    return fetch(`${base}_dash-update-component`, { method: "POST", headers, body, signal });
  }

  /** @type {typeof chagas.connection.envelope} */
  function envelope(name, value) {
    const [input, output] = ["request", "answer"].map((store) => ({ id: `${name}-${store}`, property: "data" }));
    return JSON.stringify({
      output: `${output.id}.data`,
      outputs: output,
      inputs: [{ ...input, value }],
      changedPropIds: [`${input.id}.data`],
    });
  }

  const sendAgain = () => waiting.forEach((onReturn) => onReturn());

  function heard() {
    heardAt = performance.now();
    if (!state.offline) return;
    update({ offline: false });
    sendAgain();
  }

  /** @param {number} askedAt An answer that has come since then shows that the server is there after all. */
  function unanswered(askedAt) {
    if (heardAt < askedAt && waiting.size > 0 && !state.offline) update({ offline: true });
  }

  async function probe() {
    const askedAt = performance.now();
    const giveUp = new AbortController();
    const patience = setTimeout(() => {
      giveUp.abort();
      unanswered(askedAt);
      if (!state.offline) sendAgain(); // A short break has lost this probe, and perhaps the requests before it.
    }, PROBE_PATIENCE);
    try {
      const response = await post(envelope("probe", {}), giveUp.signal);
      await response.text();
      if (!response.ok) return; // A proxy answers for a server that is away.
      clearTimeout(patience);
      heard();
    } catch {
      // The timer reports it.
    }
  }

  /** @param {number} pause */
  function probeAfter(pause) {
    timer = window.setTimeout(() => {
      probe();
      probeAfter(PROBE_EVERY);
    }, pause);
  }

  /** @type {typeof chagas.connection.watch} */
  function watch(onReturn) {
    if (waiting.size === 0) probeAfter(OVERDUE);
    waiting.add(onReturn);
    return () => {
      waiting.delete(onReturn);
      if (waiting.size === 0) clearTimeout(timer);
    };
  }

  chagas.connection = { post, envelope, heard, unanswered, watch };
})();
