// One request in flight on each channel. Dash drops any answer that a newer request overtakes, so without this
// gate a drag would draw nothing. A request that gets no answer is sent again, since the server keeps no state.
(() => {
  const { state, update } = chagas;
  const PATIENCE = 45000;
  const channels = {};
  let count = 0;

  // `next()` gives the request to send now, if any. `answered(answer, request)` gets null for a refusal.
  chagas.channel = (name, next, answered) => {
    const self = { flying: null, timer: 0, failures: 0 };
    const send = () => {
      self.flying.number = ++count;
      clearTimeout(self.timer);
      self.timer = setTimeout(self.lost, PATIENCE);
      dash_clientside.set_props(`${name}-request`, { data: { ...self.flying } });
    };
    self.ask = () => {
      if (!self.flying && (self.flying = next())) send();
    };
    self.lost = () => {
      clearTimeout(self.timer);
      if (++self.failures > 1) update({ offline: true });
      self.timer = setTimeout(send, Math.min(150 * self.failures ** 2, 1500));
    };
    self.land = (answer) => {
      const request = self.flying;
      clearTimeout(self.timer);
      Object.assign(self, { flying: null, failures: 0 });
      if (state.offline || (state.refusal && answer && name === "page")) update({ offline: false, refusal: "" });
      answered(answer, request);
      self.ask();
    };
    return (channels[name] = self);
  };

  // Dash tells a script nothing when a callback fails, so the failure is read off its request.
  const plainFetch = window.fetch;
  window.fetch = async (url, options) => {
    if (!String(url).includes("_dash-update-component")) return plainFetch(url, options);
    const failed = (how) => {
      const { id, value } = JSON.parse(options.body).inputs[0];
      const channel = channels[id.replace("-request", "")];
      if (channel.flying?.number === value.number) how(channel);
    };
    try {
      const response = await plainFetch(url, options);
      const body = await response.arrayBuffer(); // a server can also stop in the middle of an answer
      if (response.status > 500 || response.status === 404) failed((channel) => channel.lost());
      else if (!response.ok) {
        const plain = response.headers.get("Content-Type")?.startsWith("text/plain");
        update({ refusal: `${chagas.say("refused")} ${plain ? new TextDecoder().decode(body) : response.status}` });
        failed((channel) => channel.land(null));
      }
      return new Response(body.byteLength ? body : null, response);
    } catch (error) {
      failed((channel) => channel.lost());
      throw error;
    }
  };

  window.dash_clientside = Object.assign(window.dash_clientside ?? {}, {
    chagas: {
      answered(answer) {
        if (!answer) return chagas.start();
        const channel = channels[answer.channel];
        if (channel.flying?.number === answer.number) channel.land(answer);
      },
    },
  });
})();
