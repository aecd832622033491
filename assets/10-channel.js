// Calls a Dash callback, with one request in flight on each channel. Dash's own scheduler drops any answer that a
// newer request overtakes, never reports a failure, and doubles the time from slider to plot; see docs/architecture.md.
(() => {
  const { state, update, base } = chagas;
  const PATIENCE = 60000;
  let flying = 0;

  // A request that gets no answer is sent again, which is safe because the server keeps no state.
  async function call(name, value) {
    const [input, output] = ["request", "answer"].map((store) => ({ id: `${name}-${store}`, property: "data" }));
    const body = JSON.stringify({
      output: `${output.id}.data`,
      outputs: output,
      inputs: [{ ...input, value }],
      changedPropIds: [`${input.id}.data`],
    });
    for (let failures = 1; ; failures++) {
      const giveUp = new AbortController();
      const timer = setTimeout(() => giveUp.abort(), PATIENCE);
      try {
        const options = {
          method: "POST",
          headers: { "Content-Type": "application/json" },
          body,
          signal: giveUp.signal,
        };
        const response = await fetch(`${base}_dash-update-component`, options);
        if (response.ok) return { answer: (await response.json()).response[output.id].data };
        const plain = response.headers.get("Content-Type")?.startsWith("text/plain");
        if (response.status <= 500 && response.status !== 404)
          return { refusal: plain ? await response.text() : response.status };
      } catch {
        // The server is away, or stopped in the middle of its answer.
      } finally {
        clearTimeout(timer);
      }
      if (failures > 1) update({ offline: true });
      await new Promise((done) => setTimeout(done, Math.min(150 * failures ** 2, 1500)));
    }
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
      if (refusal) update({ offline: false, refusal: `${chagas.say("refused")} ${refusal}` });
      else if (state.offline || (state.refusal && name === "page")) update({ offline: false, refusal: "" });
      try {
        answered(answer, request);
      } finally {
        busy = false;
        ask(); // the server works on the next request while this answer is drawn
      }
      for (const [id, children] of Object.entries(answer?.regions ?? {})) dash_clientside.set_props(id, { children });
    }
    return { ask };
  };
  chagas.flying = () => flying > 0;
})();
