// What was typed into the editor of a model, kept in this browser: the link holds only a text with no mistake.
//
// A draft is one line of work. `typed` is its latest text, and `accepted` the last that the server took.
(() => {
  const KEY = "chagas-drafts-1";
  const MOST = 20;
  /** @type {Draft[]} the latest first. Where storage is forbidden, as in a frame, they last until a reload */
  let held = [];

  /** @type {(entry: Partial<Draft> | null) => boolean} */
  const isDraft = (entry) => [entry?.id, entry?.typed, entry?.accepted].every((part) => typeof part === "string");

  function all() {
    try {
      const stored = JSON.parse(localStorage.getItem(KEY) ?? "[]").filter(isDraft);
      // Another tab may have written since, and a full store may have refused what this one holds.
      const others = stored.filter((/** @type {Draft} */ one) => !held.some(({ id }) => id === one.id));
      return [...held, ...others].sort((one, other) => other.when - one.when).slice(0, MOST);
    } catch {
      return held;
    }
  }

  /** @param {Omit<Draft, "when">} draft */
  function keep(draft) {
    held = [{ ...draft, when: Date.now() }, ...held.filter(({ id }) => id !== draft.id)].slice(0, MOST);
    try {
      localStorage.setItem(KEY, JSON.stringify(all()));
    } catch {
      // It is still held.
    }
  }

  chagas.drafts = { all, keep, newId: () => `${Date.now()}-${Math.random()}` };
})();
