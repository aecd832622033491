// Where the user's tables are kept: the last few in IndexedDB, for all tabs, and each tab's own in its sessionStorage.
//
// Storage can be full, or forbidden, as in a frame on another site. A table then lasts as long as the page.
(() => {
  const { base } = chagas;
  const LIMITS = { tables: 10, examples: 3 }; // apart, so that no number of examples pushes out a user's table
  const TAB_KEY = `chagas-table-2 ${base}`;
  const LONGEST_TAB_COPY = 1_000_000; // characters of a file; sessionStorage may hold only 2.5 million in all
  /** @type {KeptTable[]} */
  let stored = [];
  /** @type {Map<string, KeptTable>} by id, the tables that are being written or were refused */
  const unstored = new Map();
  /** @type {Set<string>} */
  const refused = new Set();
  /** @type {KeptTable | null | undefined} undefined until sessionStorage is read */
  let tabTable;
  /** @type {KeptTable | null} */
  let migrated = null;
  /** @type {Promise<void> | undefined} */
  let migration;

  /**
   * Resolves once the transaction is committed, because a full disk refuses only then.
   * @template Result
   * @param {(tables: IDBObjectStore) => IDBRequest<Result>} act
   * @returns {Promise<Result>}
   */
  async function transact(act) {
    /** @type {IDBDatabase} */
    const database = await new Promise((done, fail) => {
      const opening = indexedDB.open("chagas");
      opening.onupgradeneeded = () => opening.result.createObjectStore("tables");
      opening.onsuccess = () => done(opening.result);
      opening.onerror = fail;
    });
    return new Promise((done, fail) => {
      const transaction = database.transaction("tables", "readwrite");
      const request = act(transaction.objectStore("tables"));
      transaction.oncomplete = () => done(request.result);
      transaction.onabort = fail;
    }).finally(() => database.close());
  }

  // Links hold the id, so it is random: even a hash would let a reader check a guess at the table.
  const newId = () => [...crypto.getRandomValues(new Uint8Array(6))].map((byte) => byte.toString(16).padStart(2, "0")).join("");

  function all() {
    const tables = [...unstored.values(), ...stored.filter(({ id }) => !unstored.has(id))];
    return tables.sort((one, other) => other.when - one.when);
  }

  async function readList() {
    const ofThisSite = (/** @type {IDBObjectStore} */ tables) => tables.getAll(IDBKeyRange.bound([base], [base, []]));
    stored = await transact(ofThisSite).catch(() => stored);
  }

  /** @param {string} id */
  async function remove(id) {
    unstored.delete(id);
    stored = stored.filter((table) => table.id !== id);
    await transact((tables) => tables.delete([base, id])).catch(() => null); // the next list shows it if it is still there
  }

  /** @param {KeptTable} table */
  async function write(table) {
    unstored.set(table.id, table);
    try {
      await transact((tables) => tables.put(table, [base, table.id]));
    } catch {
      refused.add(table.id);
      return;
    }
    refused.delete(table.id);
    await readList();
    if (unstored.get(table.id) === table) unstored.delete(table.id);
    const uploads = all().filter(({ truth }) => !truth);
    const examples = all().filter(({ truth }) => truth);
    const surplus = [...uploads.slice(LIMITS.tables), ...examples.slice(LIMITS.examples)];
    await Promise.all(surplus.map(({ id }) => remove(id)));
  }

  /** @param {StoredTable} table */
  function keep(table) {
    const isSame = (/** @type {KeptTable | null | undefined} */ other) => other?.name === table.name && other.file === table.file;
    const id = [tabTable, ...all()].find(isSame)?.id ?? newId();
    const kept = { ...table, id, when: Date.now() };
    return { kept, writing: write(kept) };
  }

  // Format 1 was one table for all tabs, under the key `base`. It is deleted only once its copy is stored.
  async function migrate() {
    const table = await transact((tables) => tables.get(base)).catch(() => null);
    if (!table) return;
    await readList();
    const { kept, writing } = keep(table);
    migrated = kept;
    await writing;
    if (!refused.has(kept.id)) await transact((tables) => tables.delete(base)).catch(() => null);
  }

  async function load() {
    migration ??= migrate();
    await migration;
    await readList();
  }

  function takeMigrated() {
    const table = migrated;
    migrated = null;
    return table;
  }

  /** @returns {KeptTable | null} */
  function readTabTable() {
    try {
      const table = JSON.parse(sessionStorage.getItem(TAB_KEY) ?? "null");
      const file = table?.file ?? all().find(({ id }) => id === table?.id)?.file;
      return file ? { ...table, file } : null;
    } catch {
      return null;
    }
  }

  function ofThisTab() {
    if (tabTable === undefined) tabTable = readTabTable();
    return tabTable;
  }

  /**
   * With a copy of its own, a tab keeps its table and options even if another tab changes or deletes them.
   * @param {KeptTable | null} table
   */
  function setOfThisTab(table) {
    tabTable = table;
    try {
      sessionStorage.removeItem(TAB_KEY);
      if (!table) return;
      const file = table.file.length > LONGEST_TAB_COPY ? null : table.file;
      sessionStorage.setItem(TAB_KEY, JSON.stringify({ ...table, file }));
    } catch {
      // After a reload the link still names the table, which is then looked up in IndexedDB.
    }
  }

  chagas.tableStore = {
    limits: LIMITS,
    load,
    all,
    keep,
    remove,
    wasRefused: (id) => refused.has(id),
    takeMigrated,
    ofThisTab,
    setOfThisTab,
  };
})();
