// Loads Plotly, which is larger than all the rest of the page together, and so comes last. A failure is tried again.
(() => {
  const FIRST_PAUSE = 1000;
  const LONGEST_PAUSE = 15000;
  const PATIENCE = 5000; // with the solver's modules, so that one that hangs does not keep Plotly away
  const LONGEST_PAINT = 1000; // a tab in the background is never painted

  /** @param {string} name */
  const meta = (name) => document.querySelector(`meta[name=${name}]`)?.getAttribute("content") ?? "";
  /** @param {number} milliseconds */
  const delay = (milliseconds) => new Promise((done) => setTimeout(done, milliseconds));
  const address = meta("plotly");

  // React renders an answer some time after it came, and a plot is drawn in the next frame, when it has a size.
  async function viewPainted() {
    const nextFrame = () => new Promise(requestAnimationFrame);
    const deadline = performance.now() + LONGEST_PAINT;
    do await nextFrame();
    while (!document.querySelector("#verdict p, #view > *") && performance.now() < deadline);
    await nextFrame();
    await delay(0);
  }

  async function firstAnswerPainted() {
    await new Promise((done) => {
      const check = () => chagas.state.link && done(null);
      chagas.subscribe(check);
      check();
    });
    await Promise.race([viewPainted(), delay(LONGEST_PAINT)]);
  }

  // The browser would otherwise learn of each module from the one that imports it, a round trip later.
  function loadSolver() {
    for (const href of meta("modules").split(" ")) {
      document.head.append(Object.assign(document.createElement("link"), { rel: "modulepreload", href }));
    }
    const preview = new URL(meta("preview"), location.href);
    const { basis } = chagas.state;
    const model = basis && !basis.described && basis.model; // a user's model has no module
    return Promise.allSettled([import(preview.href), model && import(new URL(`models/${model}.mjs`, preview).href)]);
  }

  /** @returns {Promise<boolean>} whether the script arrived, whatever it held */
  function addScript() {
    const script = document.createElement("script");
    script.src = address;
    return new Promise((done) => {
      script.onload = () => done(true);
      script.onerror = () => done(false);
      document.head.append(script);
    });
  }

  // On a slow network Plotly fills the line for half a minute, so the first answer and what a drag needs go before it.
  async function load() {
    await firstAnswerPainted();
    await Promise.race([loadSolver(), delay(PATIENCE)]);
    for (let pause = FIRST_PAUSE; ; pause = Math.min(2 * pause, LONGEST_PAUSE)) {
      const arrived = await addScript();
      if ("Plotly" in window) return chagas.update({ plotly: "ready" });
      chagas.update({ plotly: "failed" });
      await delay(pause);
      // A damaged copy would otherwise stay in the browser's cache for a year.
      if (arrived) await fetch(address, { cache: "reload" }).then(readWhole).catch(ignore);
    }
  }

  /** @param {Response} response */
  const readWhole = (response) => response.blob();
  const ignore = () => null; // the next attempt fails too, and says so

  /** @type {Promise<void> | undefined} */
  let loading;
  chagas.loadPlotly = () => (loading ??= load());
})();
