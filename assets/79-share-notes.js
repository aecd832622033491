// Tells whoever shares a link what it lacks. This needs no answer from the server.
(() => {
  const { h } = chagas;

  /** @param {SharedState} shared */
  function usesOwnTable({ view, unsent, missingTable }) {
    if (view.table) return false; // a course's table comes first
    return unsent.has("own-table") || ("own-table" in view && view["own-table"] !== missingTable);
  }

  /** @param {{ words: Record<string, string> }} props */
  function ShareNotes({ words }) {
    const lacks = chagas.useShared((shared) => ({
      table: usesOwnTable(shared),
      text: Boolean(shared.hasUnlinkedText),
    }));
    /** @param {"table" | "text"} part */
    const note = (part) => lacks[part] && h("p", { className: "remark share-note", role: "status" }, words[part]);
    return React.createElement(React.Fragment, null, note("table"), note("text"));
  }

  Object.assign(chagas, { ShareNotes });
})();
