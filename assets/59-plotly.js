// Loads Plotly, which is larger than all the rest of the page together, and so comes last. A failure is tried again.
(() => {
  const FIRST_PAUSE = 1000;
  const LONGEST_PAUSE = 15000;
  const address = document.querySelector("meta[name=plotly]")?.getAttribute("content") ?? "";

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

  async function load() {
    for (let pause = FIRST_PAUSE; ; pause = Math.min(2 * pause, LONGEST_PAUSE)) {
      const arrived = await addScript();
      if ("Plotly" in window) return chagas.update({ plotly: "ready" });
      chagas.update({ plotly: "failed" });
      await new Promise((done) => setTimeout(done, pause));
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
