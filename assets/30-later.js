// The slow part of a view. The rows of a long experiment are kept here and sent back to be drawn, each time
// their number has doubled, so that all the sending adds up to about twice their size.
(() => {
  const { state, update } = chagas;
  const SMALL = 100000; // bytes of rows that are sent back with every batch
  const PAUSE = 140; // in a drag, before a map is asked for
  const GRACE = 600; // for which an old picture is better than part of a new one
  let job = null;
  let drawn = { view: null, key: null };
  let asked = null; // the job of the request in flight
  let requested = null; // the last job that the user started, which outlasts a look at another view
  let timer = 0;

  const allRows = () => {
    const bytes = new Uint8Array(job.bytes);
    job.chunks.reduce((at, chunk) => (bytes.set(chunk, at), at + chunk.length), 0);
    return chagas.toBase64(bytes);
  };
  const afresh = () => {
    const { link } = state;
    return {
      chunks: [],
      bytes: 0,
      done: 0,
      size: -1,
      drawnAt: -1,
      began: performance.now(),
      link,
      data: chagas.observations(link),
      truth: chagas.truth(),
    };
  };
  const finished = () => job.done === job.size && job.drawnAt === job.done;

  function show() {
    const region = document.getElementById("later");
    region.hidden = !job || drawn.view !== job.view || (job.onRequest && drawn.key !== job.key);
    region.setAttribute("aria-busy", Boolean(job && !job.stopped && !finished()));
    region.parentElement.dataset.busy = region.getAttribute("aria-busy");
    const going = job && job.size > 0 && !finished() && (job.stopped || performance.now() - job.began > 250);
    const progress = going ? { done: job.done, size: job.size, stopped: job.stopped } : null;
    update({ progress, laterBehindSince: job && drawn.key !== job.key ? (drawn.outdatedAt ?? job.wantedAt) : null });
  }

  function next() {
    if (!job || timer || finished() || (job.stopped && job.drawnAt >= job.done) || (job.stopped && !job.done))
      return null;
    const draws = job.bytes < SMALL || job.done >= 2 * job.drawnAt || job.done === job.size || job.stopped;
    const whole = drawn.view === job.view && !job.stopped && performance.now() - job.began < GRACE;
    const { key, view, link, data, truth } = job;
    asked = job;
    return { key, view, link, data, truth, start: job.done, rows: draws ? allRows() : null, whole, stop: job.stopped };
  }

  function answered(answer, request) {
    if (answer?.drawn && job?.onRequest && drawn.key !== request.key) {
      setTimeout(() => document.querySelector("#later > *")?.scrollIntoView({ block: "nearest" }), 50);
    }
    if (answer?.drawn) drawn = { view: request.view, key: request.key, outdatedAt: asked.outdatedAt };
    if (job?.key === request.key && job.done === request.start) {
      if (!answer) job = null;
      else if (answer.again) wait(500);
      else {
        const chunk = chagas.fromBase64(answer.rows ?? "");
        job.chunks.push(chunk);
        Object.assign(job, { done: answer.done, size: answer.size, bytes: job.bytes + chunk.length });
        if (answer.drawn) job.drawnAt = job.done;
      }
    }
    show();
  }

  const channel = chagas.channel("later", next, answered);
  function wait(time) {
    clearTimeout(timer);
    timer = time && setTimeout(() => wait(job?.waits && state.dragging && state.unsent.size ? PAUSE : 0), time);
    channel.ask();
  }

  // `wanted` is the work that the view needs, or nothing, or "keep" to leave things as they are.
  // `wantedAt` is the time of the move that made it so.
  chagas.later = (wanted, view, wantedAt) => {
    if (wanted?.key && wanted.key !== job?.key) {
      const { key, onRequest, waits } = wanted;
      if (job) job.outdatedAt = wantedAt;
      drawn.outdatedAt = drawn.key === key ? undefined : (drawn.outdatedAt ?? wantedAt);
      job = { ...afresh(), key, view, onRequest, waits, wantedAt, stopped: onRequest };
      if (requested?.key === key) {
        const { chunks, bytes, done, size, stopped, link, data, truth } = requested;
        Object.assign(job, { chunks, bytes, done, size, stopped, link, data, truth });
        requested = job;
      }
      wait(waits && drawn.view === view && (state.dragging || state.unsent.size) ? PAUSE : 0);
    } else if (!wanted) job = null;
    show();
  };
  chagas.subscribe(() => timer && job?.waits && !state.dragging && !state.unsent.size && wait(0));

  chagas.setStopped = (stopped) => {
    if (!job) return;
    job.stopped = stopped;
    show();
    channel.ask();
  };
  // What an export needs: null while the work is unfinished.
  chagas.finishedRows = () => (!job || (job.stopped && !job.done) ? "" : finished() ? allRows() : null);

  chagas.Progress = () => {
    const { h, say } = chagas;
    const progress = chagas.useShared((shared) => shared.progress);
    if (!progress) return null;
    const { done, size, stopped } = progress;
    return h(
      "div",
      { className: "progress wide" },
      h("progress", { value: done, max: size, "aria-labelledby": "progress-words" }),
      h("span", { id: "progress-words" }, say("progress", { done, size })),
      h("button", { onClick: () => chagas.setStopped(!stopped) }, say(stopped ? "resume" : "cancel")),
    );
  };
  document.addEventListener("click", (event) => {
    if (!job || !event.target.closest("[data-start]")) return;
    const start = () => {
      if (state.unsent.size) return setTimeout(start, 30); // a box was just left, and its edit comes first
      requested = Object.assign(job, afresh());
      chagas.setStopped(false);
    };
    start();
  });
})();
