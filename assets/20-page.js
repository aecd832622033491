// Turns what the user does into edits of the link, and keeps the address bar in step. The server reads all links.
(() => {
  const { state, update, base } = chagas;
  const PACE = 400; // milliseconds between the requests of a drag that the browser follows by itself
  let queue = []; // steps: { open } or { edits }, each with its `move` and perhaps with `push`
  let sent = null; // the step that has no answer yet
  let sentAt = 0; // or when the drag began
  let paceTimer = 0;
  let previewing = null; // the loading of assets/live, without which the server draws every move
  let have = {};
  let dialog = "";
  let copiedLink = "";
  let addressTimer = 0;
  let rough = false; // the picture is from a drag, and is computed exactly when that is over

  // In `?a=1&#038;b=2`, as some sites write a link, the browser takes the second value for a fragment.
  const here = () => `/${location.pathname.slice(base.length)}${location.search}${location.hash}`;
  const href = (link) => base + link.slice(1);
  const writeAddress = () => {
    clearTimeout(addressTimer);
    addressTimer = 0;
    if (state.link && here() !== state.link) history.replaceState(null, "", href(state.link));
  };
  const unsent = () => new Set(queue.flatMap((step) => [...(step.edits?.keys() ?? [])]));

  const pending = () => [sent, ...queue].flatMap((step) => (step ? [...(step.edits ?? [["open", step.open]])] : []));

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
    sentAt = performance.now();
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
      dialog,
    };
  }

  function answered(answer, request) {
    const refines = rough && !request.edits.length;
    rough = false;
    const drawnMove = answer?.previewed ? state.drawnMove : sent.move;
    sent = null;
    const progress = () => ({ unsent: unsent(), pending: pending(), drawnMove, years: {} });
    if (!answer) return update(progress());
    const leaving = queue.some((step) => "open" in step && !step.push); // Back was pressed meanwhile
    if (request.push && !leaving && answer.link !== state.link) {
      writeAddress();
      history.pushState(null, "", href(answer.link));
    }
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
    update({ link, view, rows, errors, edited, failed, again, visit, basis, ...progress(), marker: answer.later?.marker });
    // Browsers limit how often the address may change, so a drag writes it once a second and at its end.
    if (!leaving) addressTimer ||= setTimeout(writeAddress, state.dragging ? 1000 : request.navigates ? 0 : 150);
    if (answer.again) setTimeout(chagas.refresh, 500);
    chagas.later(failed ? "keep" : answer.later, have.view);
    if (dialog && request.dialog === dialog) setTimeout(showDialog); // once its content is there
    if (dialog === "share" && link !== copiedLink) copyLink(); // an edit was still on its way
    setTimeout(chagas.showNewChange, 50, edited); // once it is drawn
    chagas.arrived(request);
    previewing ??= import(document.querySelector("meta[name=preview]").content).catch(() => null);
  }

  const channel = chagas.channel("page", next, answered);

  function send(moves) {
    queue.at(-1).move = state.move + moves;
    update({ move: state.move + moves, pending: pending() });
    channel.ask();
  }
  chagas.subscribe(() => document.body.classList.toggle("lagging", state.unsent.size > 0));

  // Of several moves of one slider that wait their turn, the latest wins.
  chagas.edit = (edits, push = false) => {
    const last = queue.at(-1);
    const merges = !push && last?.edits && !last.push && edits.every(([, value]) => typeof value === "number");
    if (merges) edits.forEach(([key, value]) => last.edits.set(key, value));
    else queue.push({ edits: new Map(edits), push });
    edits.forEach(([key]) => state.unsent.add(key));
    send(edits.length);
  };
  chagas.idle = () => !queue.length && !chagas.flying() && !addressTimer && !state.again && !rough;
  chagas.refresh = () => queue.length || chagas.edit([]);
  chagas.hasRow = (name) => Boolean(document.querySelector(`[data-row="${CSS.escape(name)}"]`));
  chagas.go = (link) => {
    const target = new URL(link, location.origin + base);
    const kept = ["lang", "embed"].filter((key) => state.view[key] && !target.searchParams.has(key));
    const query = [target.search.slice(1), ...kept.map((key) => `${key}=${state.view[key]}`)].filter(Boolean).join("&");
    queue.push({ open: `/${target.pathname.slice(base.length)}?${query}`, push: true });
    send(1);
  };
  const openAddress = () => {
    clearTimeout(addressTimer);
    addressTimer = 0;
    queue = [{ open: here() }];
    send(1);
  };
  chagas.start = openAddress;
  addEventListener("popstate", openAddress);
  addEventListener("pagehide", writeAddress);

  function showDialog() {
    const element = document.getElementById("window");
    if (element.open) return;
    element.setAttribute("aria-labelledby", "window-title");
    element.onclose = () => (dialog = "");
    element.showModal();
  }
  function copyLink() {
    copiedLink = state.link;
    chagas.copy(chagas.wholeUrl()).then((copied) => update({ copied }));
  }
  chagas.wholeUrl = () => (state.publicUrl || location.origin + base) + state.link.slice(1);

  document.addEventListener("click", (event) => {
    if (event.target.id === "window") return event.target.close();
    const target = event.target.closest("[data-edits], [data-go], [data-dialog], [data-dismiss]");
    if (!target) return;
    const { edits, push, go, dismiss } = target.dataset;
    if (edits) chagas.edit(JSON.parse(edits), Boolean(push));
    else if (dismiss) dash_clientside.set_props(dismiss, { children: [] });
    else if (go && !(event.ctrlKey || event.metaKey || event.shiftKey)) {
      event.preventDefault();
      chagas.go(target.href);
    } else if (!go) {
      dialog = target.dataset.dialog;
      if (dialog === "share") copyLink();
      if (dialog) chagas.edit([]);
      else document.getElementById("window").close();
    }
  });

  addEventListener("pointerdown", () => (sentAt = performance.now()), true);
  const release = () => {
    if (!state.dragging) return;
    update({ dragging: null });
    if (addressTimer) writeAddress();
    if (rough) chagas.refresh();
    channel.ask(); // a move may be waiting for its pace
  };
  addEventListener("pointerup", release);
  addEventListener("pointercancel", release);
  addEventListener("blur", release);
})();
