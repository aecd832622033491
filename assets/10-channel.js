// Calls a Dash callback, with one request at a time on each channel. Dash's own scheduler drops any answer that a
// newer request overtakes, never reports a failure, and doubles the time from slider to plot; see docs/architecture.md.
(() => {
  const { state, update, connection } = chagas;
  const FIRST_COPY_AFTER = 10000; // milliseconds, in case this connection alone is dead. Each later wait is doubled.
  const SLOWEST_UPLOAD = 20; // bytes a millisecond. No copy competes with a request that may still be on its way.
  const LONGEST_PAUSE = 1500; // milliseconds after a failure
  const SHORTEST_WAIT = 3000; // milliseconds for an attempt, so that copies do not swamp a server that is only busy
  let flying = 0;

  /** @typedef {{ answer?: ChannelAnswer, refusal?: string | number }} Reply */

  /**
   * Gives nothing if the server is away, or stops in the middle of its answer.
   * @param {string} name
   * @param {Promise<Response>} sending
   * @returns {Promise<Reply | undefined>}
   */
  async function replyTo(name, sending) {
    try {
      const response = await sending;
      if (response.ok) return { answer: (await response.json()).response[`${name}-answer`].data };
      if (response.status > 500 || response.status === 404) return undefined;
      const isPlain = response.headers.get("Content-Type")?.startsWith("text/plain");
      return { refusal: isPlain ? await response.text() : response.status };
    } catch {
      return undefined;
    }
  }

  /**
   * Sends a request until it is answered, which is safe because the server keeps no state. The oldest attempt that has
   * not failed is never cancelled, as its answer may only be slow. A copy is sent beside it, and the earlier answer
   * counts. A worker that gets both knows them by their id, and computes once.
   * @param {string} name
   * @param {object} value
   * @returns {Promise<Reply>}
   */
  function call(name, value) {
    const body = connection.envelope(name, value);
    const id = Math.random().toString(36).slice(2);
    const uploadTime = body.length / SLOWEST_UPLOAD;
    /** @type {AbortController[]} two at most, the oldest first */
    let attempts = [];
    let sentAt = 0;
    let failures = 0;
    let patience = FIRST_COPY_AFTER + uploadTime;
    let timer = 0;

    return new Promise((resolve) => {
      /** @param {number} pause */
      function copyAfter(pause) {
        clearTimeout(timer);
        timer = window.setTimeout(send, pause);
      }

      async function send() {
        const attempt = new AbortController();
        attempts[1]?.abort();
        attempts = [...attempts.slice(0, 1), attempt];
        const askedAt = performance.now();
        sentAt = askedAt;
        copyAfter(patience);
        patience *= 2;
        const reply = await replyTo(name, connection.post(body, attempt.signal, id));
        if (attempt.signal.aborted) return;
        attempts = attempts.filter((other) => other !== attempt);
        if (reply) return finish(reply);
        failures++;
        sentAt = -Infinity;
        patience = FIRST_COPY_AFTER + uploadTime;
        if (failures > 1) connection.unanswered(askedAt);
        copyAfter(Math.min(150 * failures ** 2, LONGEST_PAUSE));
      }

      /** @param {Reply} reply */
      function finish(reply) {
        stopWatching();
        clearTimeout(timer);
        attempts.forEach((attempt) => attempt.abort());
        connection.heard();
        resolve(reply);
      }

      const stopWatching = connection.watch(() => {
        patience = FIRST_COPY_AFTER + uploadTime;
        copyAfter(Math.max(sentAt + SHORTEST_WAIT + uploadTime - performance.now(), 0));
      });
      send();
    });
  }

  // `next()` gives the request to send now, if any. `answered(answer, request)` gets no answer for a refusal.
  chagas.channel = (name, next, answered) => {
    let busy = false;
    async function ask() {
      const request = !busy && next();
      if (!request) return;
      busy = true;
      flying++;
      const { answer, refusal } = await call(name, request);
      flying--;
      if (refusal) update({ refusal: `${chagas.say("refused")} ${refusal}` });
      else if (state.refusal && name === "page") update({ refusal: "" });
      try {
        answered(/** @type {never} */ (answer), request);
      } finally {
        busy = false;
        ask(); // the server works on the next request while this answer is drawn
      }
      for (const [id, children] of Object.entries(answer?.regions ?? {})) window.dash_clientside.set_props(id, { children });
    }
    return { ask };
  };
  chagas.flying = () => flying > 0;
})();
