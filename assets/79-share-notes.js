// Tells whoever shares a link what it lacks. This needs no answer from the server.
(() => {
  const { h } = chagas;

  /** @param {{ words: Record<string, string> }} props */
  function ShareNotes({ words }) {
    const lacks = chagas.useShared((shared) => ({
      table: ("own-table" in shared.view || shared.unsent.has("own-table")) && !shared.view.table,
      text: Boolean(shared.hasUnlinkedText),
    }));
    /** @param {"table" | "text"} part */
    const note = (part) => lacks[part] && h("p", { className: "remark share-note", role: "status" }, words[part]);
    return React.createElement(React.Fragment, null, note("table"), note("text"));
  }

  Object.assign(chagas, { ShareNotes });
})();
