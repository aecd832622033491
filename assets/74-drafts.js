// What was typed into the editor of a model, kept in this browser: the link holds only a text with no mistake.
//
// A draft is one line of work. `typed` is its latest text, and `accepted` the last that the server took.
(() => {
  const KEY = "chagas-drafts-1";
  const MOST = 20;
  /** @type {Draft[]} those that the storage refused, because it is full or forbidden. They last until a reload */
  let refused = [];

  /** @type {(entry: Partial<Draft> | null) => boolean} */
  const isDraft = (entry) => [entry?.id, entry?.typed, entry?.accepted].every((part) => typeof part === "string");

  /**
   * They are read each time, since another tab may have written. An emptied draft stands for its last good text.
   * @returns {Draft[]}
   */
  function stored() {
    try {
      /** @type {Draft[]} */
      const drafts = JSON.parse(localStorage.getItem(KEY) ?? "[]").filter(isDraft);
      return drafts.map((draft) => (draft.typed.trim() ? draft : { ...draft, typed: draft.accepted }));
    } catch {
      return [];
    }
  }

  /** @param {string} id */
  const wasRefused = (id) => refused.some((draft) => draft.id === id);

  function all() {
    const drafts = [...refused, ...stored().filter(({ id }) => !wasRefused(id))];
    return drafts.sort((one, other) => other.when - one.when);
  }

  /** @param {Omit<Draft, "when">} draft */
  function keep(draft) {
    const isAnother = (/** @type {Draft} */ { id }) => id !== draft.id;
    const dated = { ...draft, when: Date.now() };
    refused = refused.filter(isAnother);
    try {
      localStorage.setItem(KEY, JSON.stringify([dated, ...stored().filter(isAnother)].slice(0, MOST)));
    } catch {
      refused = [dated, ...refused].slice(0, MOST);
    }
  }

  const newId = () => `${Date.now()}-${Math.random()}`;
  chagas.drafts = { limit: MOST, all, keep, wasRefused, newId };
})();
