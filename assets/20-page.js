// Turns what the user does into edits of the link. The server reads all links.
(() => {
  const { state, update, base } = chagas;
  const PACE = 400; // milliseconds between the requests of a drag that the browser follows by itself
  let queue = []; // steps: { open } or { edits }, each with its `move`, its time `at`, and perhaps `push`
  let sent = null; // the step that has no answer yet
  let askedAt = 0;
  let sentAt = 0; // the same, or when the drag began
  let paceTimer = 0;
  let previewing = null; // the loading of assets/live, without which the server draws every move
  let have = {};
  let dialog = "";
  let shareWindow = []; // it comes with the header, so that it opens with no server
  let memory = {}; // what the server wants back with each request: lowered values, and the settings of other views
  let linksByModel = {}; // how the user left each model, by the link that the header has for it
  let rough = false; // the picture is from a drag, and is computed exactly when that is over

  const unsent = () => new Set(queue.flatMap((step) => [...(step.edits?.keys() ?? [])]));

  const editsOf = (step) => [...(step.edits ?? [["open", step.open]])];
  const waitingSteps = () => [sent, ...queue].filter((step) => step && editsOf(step).length > 0);
  const unanswered = () => ({ pending: waitingSteps().flatMap(editsOf), unansweredSince: waitingSteps()[0]?.at ?? null });

  function next() {
    const early = sentAt + PACE - performance.now();
    clearTimeout(paceTimer);
    if (queue.length && state.dragging && state.paced && early > 0) {
      paceTimer = setTimeout(channel.ask, early);
      return null;
    }
    const step = queue.shift();
    if (!step) return null;
    sent = step;
    sentAt = askedAt = performance.now();
    return {
      link: step.open ?? state.link,
      edits: [...(step.edits ?? [])],
      opens: "open" in step,
      navigates: "open" in step || Boolean(step.push),
      push: Boolean(step.push),
      rough: Boolean(state.dragging),
      previewed: Boolean(state.dragging) && state.previews,
      site: location.origin + base,
      data: chagas.observations(step.open ?? state.link),
      ...(dialog === "export" && chagas.tableOptions()),
      have,
      memory,
      dialog,
    };
  }

  function answered(answer, request) {
    const refines = rough && !request.edits.length;
    rough = false;
    const drawnMove = answer?.previewed ? state.drawnMove : sent.move;
    const madeAt = sent.at;
    const undrawnSince = answer?.previewed ? (state.undrawnSince ?? madeAt) : null;
    sent = null;
    const progress = () => ({ ...unanswered(), unsent: unsent(), drawnMove, undrawnSince, slidersAhead: null, years: {} });
    const leaving = queue.some((step) => "open" in step && !step.push); // Back was pressed meanwhile
    chagas.address.setLeaving(leaving || queue.some((step) => step.isReplayed) || (!answer && request.opens));
    if (!answer) return update(progress());
    if (request.rough) chagas.preview?.noteAnswer(performance.now() - askedAt, !answer.previewed);
    if (request.push && !leaving && answer.link !== state.link) chagas.address.push(state.link, answer.link);
    memory = answer.memory;
    const isAside = "lesson" in answer.view || ["lessons", "papers"].includes(answer.view.tab);
    if (!isAside && !answer.basis.described) linksByModel[answer.link.split("?")[0]] = answer.link;
    const edited = request.edits.map(([key]) => key);
    const afresh = request.opens || edited.includes("preset") || edited.includes("reset");
    const kept = Object.entries(afresh ? {} : state.errors).filter(([key]) => !request.navigates || chagas.hasRow(key));
    const errors = { ...Object.fromEntries(kept.filter(([key]) => !edited.includes(key))), ...answer.errors };
    // A note on a lowered value stays while the drag that caused it goes on, and when its picture is made exact.
    for (const [name, row] of Object.entries(state.rows)) {
      const same = !afresh && (refines || edited.length) && edited.every((key) => state.edited?.includes(key));
      if (row.warning && same && answer.rows[name]?.value === row.value) answer.rows[name].warning = row.warning;
    }
    if (answer.have.view !== have.view) document.getElementById("scroller").scrollTop = 0;
    have = answer.have;
    rough = request.rough;
    if (rough && !state.dragging) chagas.refresh();
    if (answer.words) {
      Object.assign(state, { words: answer.words, publicUrl: answer.publicUrl });
      shareWindow = answer.shareWindow;
      document.documentElement.lang = answer.language;
    }
    if (document.title !== answer.title) document.title = answer.title;
    if (document.body.dataset.tab !== (answer.view.tab ?? "trajectories"))
      document.body.dataset.tab = answer.view.tab ?? "trajectories";
    if (document.body.dataset.lever !== (answer.view.lever ?? "1")) document.body.dataset.lever = answer.view.lever ?? "1";
    document.body.classList.toggle("embed", "embed" in answer.view);
    document.body.classList.toggle("alone", ["lessons", "papers"].includes(answer.view.tab));
    document.body.classList.toggle("titled", answer.titled);
    document.body.classList.toggle("timed", Object.keys(answer.rows).some((key) => key.startsWith("set_change")));
    document.body.classList.toggle("editing", "set_text" in answer.rows);
    document.body.classList.toggle("teaching", "lesson" in answer.view);
    const { link, view, rows, failed, again, basis } = answer;
    const visit = state.visit + afresh;
    const lastEdited = edited.length || afresh ? edited : state.lastEdited;
    const marker = answer.later?.marker;
    const qrCode = answer.qrCode ?? state.qrCode;
    update({ link, view, rows, errors, edited, lastEdited, failed, again, visit, basis, ...progress(), marker, qrCode });
    if (answer.again) setTimeout(chagas.refresh, 500);
    chagas.later(failed ? "keep" : answer.later, have.view, madeAt);
    if (dialog && request.dialog === dialog) setTimeout(showDialog); // once its content is there
    setTimeout(chagas.showNewChange, 50, edited); // once it is drawn
    chagas.arrived(request);
    previewing ??= import(document.querySelector("meta[name=preview]").content).catch(() => null);
  }

  const channel = chagas.channel("page", next, answered);

  function send(moves) {
    queue.at(-1).move = state.move + moves;
    queue.at(-1).at ??= performance.now();
    update({ move: state.move + moves, ...unanswered() });
    channel.ask();
  }

  // Of several moves of one slider that wait their turn, the latest wins.
  chagas.edit = (edits, push = false) => {
    const last = queue.at(-1);
    const merges = !push && last?.edits && !last.push && edits.every(([, value]) => typeof value === "number");
    if (merges && !last.edits.size) last.at = performance.now();
    if (merges) edits.forEach(([key, value]) => last.edits.set(key, value));
    else queue.push({ edits: new Map(edits), push });
    edits.forEach(([key]) => state.unsent.add(key));
    send(edits.length);
  };
  chagas.idle = () => !queue.length && !chagas.flying() && chagas.address.isWritten() && !state.again && !rough;
  chagas.refresh = () => queue.length || chagas.edit([]);
  chagas.hasRow = (name) => Boolean(document.querySelector(`[data-row="${CSS.escape(name)}"]`));
  chagas.go = (link) => {
    const target = new URL(link, location.origin + base);
    const kept = ["lang", "embed"].filter((key) => state.view[key] && !target.searchParams.has(key));
    const query = [target.search.slice(1), ...kept.map((key) => `${key}=${state.view[key]}`)].filter(Boolean).join("&");
    queue.push({ open: `/${target.pathname.slice(base.length)}?${query}`, push: true });
    send(1);
  };
  chagas.goToModel = (link) => {
    const { pathname, search } = new URL(link, location.origin + base);
    const left = !search && linksByModel[`/${pathname.slice(base.length)}`];
    const [path, query = ""] = (left || "").slice(1).split(/\?(.*)/);
    const pairs = query.split("&").filter((pair) => !/^(lang|embed)=/.test(pair)); // these stay as they are now
    chagas.go(left ? `${path}?${pairs.join("&")}` : link);
  };
  const open = (link, steps = []) => {
    chagas.address.setLeaving(true);
    queue = [{ open: link }, ...steps.map((edits) => ({ edits: new Map(edits), isReplayed: true }))];
    const at = performance.now();
    queue.forEach((step, place) => Object.assign(step, { at, move: state.move + place + 1 }));
    send(queue.length);
  };
  addEventListener("popstate", () => open(chagas.address.here()));

  // After a reload, the edits that had no answer are made again.
  chagas.start = () => {
    const kept = chagas.address.keptBeforeReload();
    memory = kept?.memory ?? {};
    linksByModel = kept?.linksByModel ?? {};
    open(kept?.link ?? chagas.address.here(), kept?.steps);
  };
  addEventListener("pagehide", () => {
    if (!state.link) return;
    const isOpening = waitingSteps().some((step) => "open" in step);
    const work = isOpening ? { link: chagas.address.here(), steps: [] } : { link: state.link, steps: waitingSteps().map(editsOf) };
    chagas.address.keepForReload({ ...work, memory, linksByModel });
  });

  function showDialog() {
    const element = document.getElementById("window");
    if (element.open || !dialog) return;
    element.setAttribute("aria-labelledby", "window-title");
    element.onclose = () => {
      dialog = "";
      chagas.share.closed();
    };
    element.showModal();
  }

  document.addEventListener("click", (event) => {
    if (event.target.id === "window") return event.detail > 1 || event.target.close(); // not for a double click on Share
    const target = event.target.closest("[data-dialog]");
    if (!target) return;
    dialog = target.dataset.dialog;
    if (dialog === "share") {
      dash_clientside.set_props("dialog", { children: shareWindow });
      chagas.share.opened();
      setTimeout(showDialog); // once its content is there
    }
    if (dialog) chagas.edit([]);
    else document.getElementById("window").close();
  });

  addEventListener("pointerdown", () => (sentAt = performance.now()), true);
  const release = () => {
    if (!state.dragging) return;
    update({ dragging: null });
    if (rough) chagas.refresh();
    channel.ask(); // a move may be waiting for its pace
  };
  addEventListener("pointerup", release);
  addEventListener("pointercancel", release);
  addEventListener("blur", release);
})();
