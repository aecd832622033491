// The user's table. It is kept in this browser's IndexedDB, and the server reads it afresh for each model and language.
(() => {
  const { state, update } = chagas;
  /** @type {ReadTable | null} the table in use */
  let held = null;
  /** @type {StoredTable | null} the same, as the user last set it */
  let saved = null;
  /** @type {ReadTable | null} a newer one that could not be used yet */
  let tried = null;
  /** @typedef {{ table: StoredTable | null, again: boolean, context: string }} Job no table means the example */
  /** @type {Job | null} */
  let wanted = null;
  /** @type {Job | null} */
  let asked = null;
  let restored = false;

  /**
   * Storage can be forbidden, as in a frame on another site. The table then lasts until a reload.
   * @param {(tables: IDBObjectStore) => IDBRequest} act
   * @returns {Promise<StoredTable | null | undefined>}
   */
  const stored = (act) =>
    new Promise((done, fail) => {
      const opening = indexedDB.open("chagas");
      opening.onupgradeneeded = () => opening.result.createObjectStore("tables");
      opening.onerror = fail;
      opening.onsuccess = () => {
        const request = act(opening.result.transaction("tables", "readwrite").objectStore("tables"));
        request.onsuccess = () => done(request.result);
        request.onerror = fail;
      };
    }).catch(() => null);

  /** @param {string} link of a built-in model, or one whose first key is a model's text */
  const modelOf = (link) => /^[^?]*(\?text=[^&]*)?/.exec(link)?.[0];
  const context = () => `${modelOf(state.link)} ${document.documentElement.lang}`;
  const changed = () => update({ tables: (state.tables ?? 0) + 1 });

  /** @param {StoredTable | null} table */
  function read(table, again = false) {
    wanted = { table, again, context: context() };
    channel.ask();
  }

  function next() {
    asked = wanted;
    wanted = null;
    return asked && { link: state.link, file: asked.table?.file, options: asked.table?.options, example: !asked.table };
  }

  /** @param {TableAnswer | undefined} answer */
  function answered(answer) {
    if (!answer || !asked) return;
    const { table, again } = asked;
    const found = table ?? { name: answer.name ?? "", file: answer.file ?? "", options: {}, truth: answer.truth };
    // A match made for another model is set aside, and kept for when that model comes back.
    if (again && !answer.read && found.options.columns)
      return read({ ...found, options: { ...found.options, columns: null } }, true);
    const waits = answer.read?.notes.some((note) => note.asks);
    const reading = { table: found, answer, context: asked.context };
    if (again || (answer.observations && !waits)) {
      held = reading;
      tried = null;
      if (!again) saved = found;
      if (!again) stored((tables) => tables.put(found, chagas.base));
      chagas.refresh();
    } else tried = reading;
    changed();
  }

  const channel = chagas.channel("upload", next, answered);

  chagas.table = {
    now: () => ({ held, tried }),
    read,
    refuse(name, problem) {
      tried = { table: { name, file: "", options: {} }, answer: { problem }, context: context() };
      changed();
    },
    remove() {
      held = saved = tried = null;
      stored((tables) => tables.delete(chagas.base));
      changed();
      chagas.refresh();
    },
  };

  // A table that the link names comes before the user's own, which is kept meanwhile.
  chagas.observations = (link) => {
    const isWanted = /[?&]tab=fit(&|$)/.test(link) && !/[?&]table=/.test(link);
    return isWanted && held?.context.startsWith(`${modelOf(link)} `) ? held.answer.observations : undefined;
  };
  chagas.truth = () => (chagas.observations(state.link) ? held?.table.truth : undefined);
  chagas.tableOptions = () =>
    held && chagas.observations(state.link) ? { name: held.table.name, options: held.table.options } : undefined;

  chagas.arrived = async (request) => {
    if (state.view.tab !== "fit") return;
    if (!restored) {
      restored = true;
      saved = (await stored((tables) => tables.get(chagas.base))) ?? saved;
      if (saved && !held) read(saved, true);
    } else if (saved && held && held.context !== context() && asked?.context !== context()) read(saved, true);
    else if (chagas.observations(state.link) && !request.data) chagas.refresh();
  };
})();
