// The user's table. It is kept in this browser's IndexedDB, and the server reads it afresh for each model and language.
(() => {
  const { h, state, update } = chagas;
  let held = null; // the table in use: { name, file, options }, with the server's answer and what it was read for
  let saved = null; // the same, as the user last set it
  let tried = null; // a newer one that could not be used yet
  let wanted = null;
  let restored = false;

  // Storage can be forbidden, as in a frame on another site. The table then lasts until a reload.
  const stored = (act) =>
    new Promise((done, fail) => {
      const opening = indexedDB.open("chagas");
      opening.onupgradeneeded = () => opening.result.createObjectStore("tables");
      opening.onerror = fail;
      opening.onsuccess = () => {
        const request = act(opening.result.transaction("tables", "readwrite").objectStore("tables"));
        Object.assign(request, { onsuccess: () => done(request.result), onerror: fail });
      };
    }).catch(() => null);

  const modelOf = (link) => link.split("?")[0];
  const context = () => `${modelOf(state.link)} ${document.documentElement.lang}`;
  const changed = () => update({ tables: (state.tables ?? 0) + 1 });
  const read = (table, again = false) => {
    wanted = { table, again, context: context() };
    channel.ask();
  };

  let asked;
  const next = () => {
    [asked, wanted] = [wanted, null];
    return (
      asked && { link: state.link, file: asked.table.file, options: asked.table.options, example: asked.table.example }
    );
  };
  const channel = chagas.channel("upload", next, (answer) => {
    if (!answer) return;
    const { table, again, context } = asked;
    const found = { name: answer.name ?? table.name, file: answer.file ?? table.file, options: table.options ?? {} };
    // A match made for another model is set aside, and kept for when that model comes back.
    if (again && !answer.read && found.options.columns)
      return read({ ...found, options: { ...found.options, columns: null } }, true);
    if (answer.observations || again) {
      [held, tried] = [{ ...found, answer, context }, null];
      if (!again) saved = found;
      if (!again) stored((tables) => tables.put(found, chagas.base));
      chagas.refresh();
    } else tried = { ...found, answer };
    changed();
  });

  chagas.observations = (link) => {
    const sameModel = held?.context.startsWith(`${modelOf(link)} `);
    return sameModel && /[?&]tab=fit(&|$)/.test(link) ? held.answer.observations : undefined;
  };
  chagas.tableOptions = () =>
    held?.answer.observations && state.view.tab === "fit" && { name: held.name, options: held.options };
  chagas.arrived = async (request) => {
    if (state.view.tab !== "fit") return;
    if (!restored) {
      restored = true;
      saved = (await stored((tables) => tables.get(chagas.base))) ?? saved;
      if (saved && !held) read(saved, true);
    } else if (held && held.context !== context() && asked?.context !== context()) read(saved, true);
    else if (chagas.observations(state.link) && !request.data) chagas.refresh();
  };

  function Reading({ table, words, menus }) {
    const { read: found, asks } = table.answer;
    const set = (changes) => read({ name: table.name, file: table.file, options: { ...table.options, ...changes } });
    const menu = (props, options) =>
      h("select", props, ...options.map(([value, label]) => h("option", { value }, label)));
    const role = ({ header, role }) =>
      menu(
        {
          value: role,
          "aria-label": header,
          onChange: ({ target }) => set({ columns: { ...table.options.columns, [header]: target.value } }),
        },
        found.roles,
      );
    const labelled = (name, control) =>
      h("div", { className: "field" }, h("label", { htmlFor: `table-${name}` }, words[name]), control);
    const option = (name) =>
      labelled(
        name,
        menu(
          {
            id: `table-${name}`,
            value: table.options[name] ?? "",
            "aria-invalid": asks === name,
            onChange: ({ target }) => set({ [name]: target.value }),
          },
          menus[name],
        ),
      );
    const setStart = ({ target }) => target.value !== (table.options.start ?? "") && set({ start: target.value });
    const start = h("input", {
      id: "table-start",
      type: "text",
      defaultValue: table.options.start,
      onBlur: setStart,
      onKeyDown: (event) => event.key === "Enter" && setStart(event),
    });
    const line = (tag, cell) => h("tr", null, ...found.columns.map((column) => h(tag, null, cell(column))));
    const body = (found.columns[0]?.cells ?? []).map((_, row) => line("td", (column) => column.cells[row]));
    const preview = h(
      "table",
      null,
      h(
        "thead",
        null,
        line("th", (column) => column.header),
      ),
      h("tbody", null, line("td", role), ...body),
    );
    return [
      h("p", { key: "summary" }, h("b", null, table.name), ` ${found.summary}`),
      h(
        "div",
        { key: "table", className: "table preview", tabIndex: 0, role: "group", "aria-label": table.name },
        preview,
      ),
      h(
        "div",
        { key: `options ${table.name}`, className: "fields" },
        labelled("start", start),
        option("date_order"),
        option("decimal"),
      ),
    ];
  }

  chagas.Upload = ({ words, menus, mostBytes }) => {
    chagas.useShared((shared) => shared.tables);
    const cells = React.useRef();
    const take = async (blob, name) => {
      if (!blob) return;
      if (blob.size <= mostBytes)
        return read({ name, file: chagas.toBase64(new Uint8Array(await blob.arrayBuffer())) });
      tried = { name, answer: { problem: words.tooLarge } };
      changed();
    };
    const takeText = (text) => take(new Blob([text]), `${words.pasted}.txt`);
    const choose = ({ target }) => take(target.files[0], target.files[0]?.name).then(() => (target.value = "")); // so that it can be chosen again
    React.useEffect(() => {
      const drop = (event) => {
        if (!event.dataTransfer.types.includes("Files")) return;
        event.preventDefault();
        take(event.dataTransfer.files[0], event.dataTransfer.files[0]?.name);
      };
      const paste = (event) => {
        if (event.target === cells.current || !event.target.closest("input, textarea"))
          takeText(event.clipboardData.getData("text"));
      };
      const listeners = Object.entries({ drop, dragover: drop, paste });
      listeners.forEach((pair) => document.addEventListener(...pair));
      return () => listeners.forEach((pair) => document.removeEventListener(...pair));
    });
    const remove = () => {
      held = saved = tried = null;
      stored((tables) => tables.delete(chagas.base));
      changed();
      chagas.refresh();
    };
    const shown = tried?.answer.read ? tried : held;
    const problem = (tried ?? held)?.answer.problem;
    const inUse = Boolean(held?.answer.observations);
    const card = h(
      "section",
      { className: `card wide ${inUse && !tried ? "after" : "first"}`, id: "upload" },
      h("h2", null, words.title),
      problem &&
        h(
          "p",
          { className: "remark", role: "alert" },
          `${(tried ?? held).name ?? ""}: ${problem} ${tried && inUse ? words.kept : ""}`,
        ),
      shown?.answer.read && h(Reading, { table: shown, words, menus }),
      h("p", { className: "hint" }, `${words.about} ${words.private}`),
      h(
        "div",
        { className: "sources" },
        h(
          "label",
          { className: "drop" },
          words.choose,
          h("input", { type: "file", className: "unseen", onChange: choose }),
        ),
        h("textarea", { ref: cells, rows: 3, placeholder: words.paste, "aria-label": words.paste }),
      ),
      h(
        "div",
        { className: "fields" },
        h("button", { onClick: () => read({ example: true }) }, words.example),
        h("button", { onClick: () => takeText(cells.current.value) }, words.read),
        held && h("button", { onClick: () => chagas.save(held.name, held.file) }, words.save),
        (held || tried) && h("button", { onClick: remove }, words.remove),
      ),
    );
    return h(React.Fragment, null, inUse && h("p", { className: "wide first hint" }, h("b", null, held.name)), card);
  };
})();
