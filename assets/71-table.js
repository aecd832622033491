// The table that this tab uses. The server reads it afresh for each model and language, and 76-table-store.js keeps it.
//
// The link names the table by a random id. So a reload and Back find the right table, and another browser knows that
// it lacks one.
(() => {
  const { state, update } = chagas;
  const KEY = "own-table";
  /** @type {(ReadTable & { id: string }) | null} the table in use */
  let held = null;
  /** @type {ReadTable | null} a newer one that could not be used yet */
  let tried = null;
  /**
   * With no table, a job asks for the example. `id` is set if the table is stored already, and `isChosen` if the user
   * asked for it, so that the link must come to name it.
   * @typedef {{ table: StoredTable | null, id?: string, isChosen: boolean, context: string }} Job
   */
  /** @type {Job | null} */
  let wanted = null;
  /** @type {Job | null} */
  let asked = null;
  /** @type {Promise<void> | undefined} */
  let listing;
  let wasListed = false;
  let migratedId = "";

  chagas.modelOf = (link) => /^[^?]*(\?text=[^&]*)?/.exec(link)?.[0] ?? "";
  const context = () => `${chagas.modelOf(state.link)} ${document.documentElement.lang}`;
  const changed = () => update({ tables: (state.tables ?? 0) + 1 });
  const showsOwnTable = () => state.view.tab === "fit" && !state.view.table;

  /** @param {Omit<Job, "context">} job */
  function read(job) {
    wanted = { ...job, context: context() };
    channel.ask();
  }

  function next() {
    asked = wanted;
    wanted = null;
    return asked && { link: state.link, file: asked.table?.file, options: asked.table?.options, example: !asked.table };
  }

  /** @param {StoredTable} table */
  function keepForThisTab(table) {
    const { kept, writing } = chagas.tableStore.keep(table);
    chagas.tableStore.setOfThisTab(kept);
    writing.then(changed);
    return kept.id;
  }

  /** @param {KeptTable | null} table it is not read yet */
  function switchTo(table) {
    chagas.tableStore.setOfThisTab(table);
    held = tried = null;
    changed();
  }

  /** @param {TableAnswer | undefined} answer */
  function answered(answer) {
    const job = asked;
    asked = null;
    if (!answer || !job) return;
    const table = job.table ?? { name: answer.name ?? "", file: answer.file ?? "", options: {}, truth: answer.truth };
    // A match made for another model is set aside, and kept for when that model comes back.
    if (job.id && !answer.read && table.options.columns && !wanted)
      return read({ ...job, table: { ...table, options: { ...table.options, columns: null } } });
    const reading = { table, answer, context: job.context };
    const isUsable = answer.observations && !answer.read?.notes.some((note) => note.asks);
    const id = job.id ?? (isUsable ? keepForThisTab(table) : undefined);
    if (!id) {
      tried = reading;
      followLink(Boolean(chagas.observations(state.link)));
    } else if (id === chagas.tableStore.ofThisTab()?.id) {
      held = { ...reading, id };
      tried = null;
      if (job.isChosen && state.view[KEY] !== id) chagas.edit([[KEY, id]], showsOwnTable());
      else chagas.refresh();
    } else followLink(false);
    changed();
  }

  const channel = chagas.channel("upload", next, answered);

  /**
   * Takes up the table that the link names, or writes this tab's table into a link that names none.
   * @param {boolean} isDrawn whether the view was drawn with a table
   */
  function followLink(isDrawn) {
    if (!showsOwnTable() || state.pending.length || asked || wanted) return; // their answers lead here again
    const store = chagas.tableStore;
    const linkedId = state.view[KEY];
    const migrated = store.takeMigrated();
    if (linkedId && linkedId !== store.ofThisTab()?.id) {
      const linked = store.all().find(({ id }) => id === linkedId);
      if (linked || state.missingTable !== linkedId || store.ofThisTab()) {
        update({ missingTable: linked ? "" : linkedId });
        switchTo(linked ?? null);
      }
    } else if (migrated && !store.ofThisTab()) {
      migratedId = migrated.id;
      switchTo(migrated);
    }
    const table = store.ofThisTab();
    if (table && (held?.id !== table.id || held.context !== context())) read({ table, id: table.id, isChosen: false });
    else if (table && !linkedId && !state.errors[KEY]) chagas.edit([[KEY, table.id]]);
    else if (isDrawn !== Boolean(chagas.observations(state.link))) chagas.refresh();
  }

  function list() {
    listing = chagas.tableStore.load().then(() => {
      wasListed = true;
      changed();
    });
  }
  addEventListener("focus", () => showsOwnTable() && list());

  /** @param {{ data?: unknown[], opens?: boolean, push?: boolean, navigates?: boolean }} request */
  chagas.arrived = async (request) => {
    if (!showsOwnTable()) return;
    // The tab's table goes along to another model or lesson, but not to an address that was made without it.
    const isFromAddressBar = request.opens && !request.push;
    if (isFromAddressBar && !state.view[KEY]) switchTo(null);
    if (request.navigates || !listing) list();
    const linkedId = state.view[KEY];
    if (!wasListed || (linkedId && linkedId !== chagas.tableStore.ofThisTab()?.id)) await listing;
    followLink(Boolean(request.data));
  };

  chagas.table = {
    now: () => ({ held, tried }),
    read: (table) => read({ table, isChosen: true }),
    refuse(name, problem) {
      tried = { table: { name, file: "", options: {} }, answer: { problem }, context: context() };
      changed();
    },
    // After an upload that failed, this takes away that upload and leaves the table in use.
    remove() {
      if (tried || !held) {
        tried = null;
        return changed();
      }
      chagas.tableStore.remove(held.id);
      switchTo(null);
      chagas.edit([[KEY, ""]]);
    },
  };

  chagas.tableChooser = {
    earlier: () => chagas.tableStore.all().filter(({ id }) => id !== held?.id),
    use: (table) => read({ table, id: keepForThisTab(table), isChosen: true }),
    discard({ id }) {
      chagas.tableStore.remove(id);
      changed();
    },
    notices() {
      if (!held) return state.missingTable && state.missingTable === state.view[KEY] ? ["missing"] : [];
      return [...(held.id === migratedId ? ["notLinked"] : []), ...(chagas.tableStore.wasRefused(held.id) ? ["notStored"] : [])];
    },
  };

  // A course's table that the link names comes before the user's own, which is kept meanwhile.
  chagas.observations = (link) => {
    const keys = new URLSearchParams(link.split("?")[1]);
    if (!held || keys.get("tab") !== "fit" || keys.has("table")) return undefined;
    const namesAnother = keys.has(KEY) && keys.get(KEY) !== held.id && !state.unsent.has(KEY);
    return !namesAnother && held.context.startsWith(`${chagas.modelOf(link)} `) ? held.answer.observations : undefined;
  };
  chagas.truth = () => (chagas.observations(state.link) ? held?.table.truth : undefined);
  chagas.tableOptions = () =>
    held && chagas.observations(state.link) ? { name: held.table.name, options: held.table.options } : undefined;
})();
