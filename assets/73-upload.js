// The place where a table is dropped, pasted or chosen.
(() => {
  const { h, table, tableChooser } = chagas;
  let typedCells = ""; // They outlast a look at another tab.

  /**
   * @param {Blob | undefined} blob
   * @param {string} name
   * @param {UploadProps} props
   */
  async function take(blob, name, { words, mostBytes }) {
    if (!blob) return;
    if (blob.size > mostBytes) return table.refuse(name, words.tooLarge);
    table.read({ name, file: chagas.toBase64(new Uint8Array(await blob.arrayBuffer())), options: {} });
  }

  /**
   * @param {string} text
   * @param {UploadProps} props
   */
  const takeText = (text, props) => take(new Blob([text]), `${props.words.pasted}.txt`, props);

  /**
   * A file may be dropped, or cells pasted, anywhere on the page.
   * @param {UploadProps} props
   * @returns {() => void} stops listening
   */
  function listen(props) {
    const listening = new AbortController();
    const { signal } = listening;
    const drop = (/** @type {DragEvent} */ event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      const [file] = event.dataTransfer.files;
      take(file, file?.name, props);
    };
    const paste = (/** @type {ClipboardEvent} */ event) => {
      const target = /** @type {Element} */ (event.target);
      if (target.closest("#upload textarea") || !target.closest("input, textarea"))
        takeText(event.clipboardData?.getData("text") ?? "", props);
    };
    document.addEventListener("drop", drop, { signal });
    document.addEventListener("dragover", drop, { signal });
    document.addEventListener("paste", paste, { signal });
    return () => listening.abort();
  }

  /** @param {UploadProps} props */
  function sources(props) {
    const { words } = props;
    const choose = async (/** @type {React.ChangeEvent<HTMLInputElement>} */ { target }) => {
      const file = target.files?.[0];
      await take(file, file?.name ?? "", props);
      target.value = ""; // so that it can be chosen again
    };
    const keep = (/** @type {React.FormEvent<HTMLTextAreaElement>} */ { currentTarget }) => (typedCells = currentTarget.value);
    return h(
      "div",
      { className: "sources" },
      h("label", { className: "drop" }, words.choose, h("input", { type: "file", className: "unseen", onChange: choose })),
      h("textarea", { rows: 3, placeholder: words.paste, "aria-label": words.paste, defaultValue: typedCells, onInput: keep }),
    );
  }

  /** @param {UploadProps} props */
  function actions(props) {
    const { words } = props;
    const { held, tried } = table.now();
    return h(
      "div",
      { className: "fields" },
      h("button", { onClick: () => table.read(null) }, words.example),
      h("button", { onClick: () => takeText(typedCells, props) }, words.read),
      held && h("button", { onClick: () => chagas.save(held.table.name, held.table.file) }, words.save),
      (held || tried) && h("button", { onClick: table.remove }, held && tried ? words.dismiss : words.remove),
    );
  }

  /** @param {UploadProps} props */
  function earlierTables({ words }) {
    const { tables, examples } = chagas.tableStore.limits;
    const limits = words.limits.replace("{tables}", String(tables)).replace("{examples}", String(examples));
    const rows = tableChooser.earlier().map((kept) => {
      // The row goes when either button is pressed, so the focus is moved to a place that stays.
      const pressing = (/** @type {(table: KeptTable) => void} */ act) => () => {
        document.getElementById("table-card")?.focus({ preventScroll: true });
        act(kept);
      };
      const deleteLabel = words.deleteNamed.replace("{name}", () => kept.name);
      return h(
        "li",
        { key: kept.id },
        h("button", { className: "use", translate: "no", onClick: pressing(tableChooser.use) }, kept.name),
        h("span", { className: "hint" }, chagas.shortTime(kept.when)),
        h("button", { "aria-label": deleteLabel, onClick: pressing(tableChooser.discard) }, words.delete),
      );
    });
    return (
      rows.length > 0 &&
      h("div", { className: "earlier-tables" }, h("h3", null, words.earlier), h("ul", null, ...rows), h("p", { className: "hint" }, limits))
    );
  }

  /** @param {UploadProps} props */
  function offered({ words, offers }) {
    const links = offers.map(({ title, link }) =>
      h("li", null, h("a", { href: chagas.base + link.slice(1), "data-go": "1" }, title)),
    );
    return links.length > 0 && h("div", { className: "offered" }, h("p", null, words.offered), h("ul", null, ...links));
  }

  /**
   * The second click of a double click would act again, or fall on the button that took the first one's place.
   * @param {React.MouseEvent} click
   */
  function ignoreSecondClick(click) {
    if (click.detail > 1 && /** @type {Element} */ (click.target).closest("button")) click.stopPropagation();
  }

  // What was understood comes first. Once a table is in use, the card that changes it goes below the plots.
  chagas.Upload = (props) => {
    const { words } = props;
    chagas.useShared((shared) => [shared.tables, shared.view["own-table"]]);
    React.useEffect(() => listen(props));
    const { held, tried } = table.now();
    const shown = tried ?? held;
    const inUse = Boolean(held?.answer.observations);
    const told = shown ? chagas.tableSummary(shown, tried && inUse ? words.kept : "", words) : [];
    const notices = tableChooser.notices().map((key) => h("p", { className: "remark", role: "status" }, words[key]));
    const controlled = tried && (tried.answer.read || Object.values(tried.table.options).some(Boolean)) ? tried : held;
    const fields = controlled && chagas.tableControls(controlled, props);
    return h(
      "div",
      { id: "upload", onClickCapture: ignoreSecondClick },
      h("div", { id: "table-told", className: "wide first", tabIndex: -1, hidden: !shown && !notices.length }, ...notices, ...told),
      h(
        "section",
        { id: "table-card", className: `card wide ${inUse && !tried ? "after" : "first"}`, tabIndex: -1 },
        h("h2", null, words.title),
        fields,
        h("p", { className: "hint" }, `${words.about} ${words.aboutSurveys} ${words.private}`),
        sources(props),
        actions(props),
        earlierTables(props),
        offered(props),
      ),
    );
  };
})();
