// What the server understood of the user's table, its questions, and the controls that answer them.
(() => {
  const { h } = chagas;
  const ALWAYS_SHOWN = ["start", "date_order", "decimal"];
  const SHOWN_WHEN_NEEDED = ["year", "times", "dash", "layout"];
  let shownPreview = { file: "", isOpen: true };

  /** @param {[string, string]} choice */
  const optionOf = ([value, label]) => h("option", { value }, label);

  /**
   * Another sheet or layout has other columns, and another place other years and groups.
   * @param {StoredTable} table
   * @param {string} option
   * @param {TableChoice["value"]} value
   */
  function set(table, option, value) {
    /** @type {StoredTable["options"]} */
    const kept = option === "sheet" ? { start: table.options.start } : { ...table.options };
    if (option === "layout") kept.columns = null;
    if (option === "place") kept.year = "";
    if (["place", "year", "layout", "columns"].includes(option)) kept.group = "";
    const given = typeof value === "string" ? value : { ...table.options.columns, ...value };
    const isUsual = option === "dash" && value === "missing";
    chagas.table.read({ ...table, options: { ...kept, [option]: isUsual ? "" : given } });
  }

  /**
   * The button goes with its question, so the focus is moved to a place that stays.
   * @param {StoredTable} table
   * @param {TableChoice[]} choices
   */
  const buttons = (table, choices) =>
    choices.length > 0 &&
    h(
      "div",
      { className: "fields" },
      ...choices.map(({ label, option, value }) => {
        const onClick = () => {
          document.getElementById("table-told")?.focus({ preventScroll: true });
          set(table, option, value);
        };
        return h("button", { onClick }, label);
      }),
    );

  /**
   * @param {StoredTable} table
   * @param {string} text
   * @param {TableChoice[]} choices
   */
  const question = (table, text, choices) =>
    h("div", { className: "remark table-question" }, h("p", { role: "alert" }, text), buttons(table, choices));

  /**
   * @param {StoredTable} table
   * @param {NonNullable<TableAnswer["read"]>["menus"]} menus
   */
  function surveyChooser(table, menus) {
    const fields = menus.map(({ option, label, choices }) => {
      const id = `survey-${option}-menu`;
      const control = menu({ id, value: table.options[option] ?? "" }, choices, (value) => set(table, option, value));
      return h("div", { key: option, className: "field" }, h("label", { htmlFor: id }, label), control);
    });
    return fields.length > 0 && h("div", { className: "fields" }, ...fields);
  }

  chagas.tableSummary = ({ table, answer }, afterProblem, words) => {
    const notes = answer.read?.notes ?? [];
    const told = notes.filter((note) => !note.asks);
    const problem = [table.name && `${table.name}:`, answer.problem, afterProblem].filter(Boolean).join(" ");
    const menus = answer.read?.menus ?? [];
    const hasMenu = (/** @type {TableChoice} */ choice) => choice.option !== "group" && menus.some(({ option }) => option === choice.option);
    return [
      answer.problem && question(table, problem, (answer.answers ?? []).filter((choice) => !hasMenu(choice))),
      surveyChooser(table, menus),
      ...notes.filter((note) => note.asks).map((note) => question(table, `${note.text} ${afterProblem}`, note.answers)),
      answer.read && h("p", { className: "hint understood" }, h("b", null, table.name), `\n${answer.read.summary}`),
      answer.read && preview(table, answer.read, words),
      told.length > 0 &&
        h(
          "ul",
          { className: "table-notes" },
          ...told.map((note) => h("li", null, h("span", null, note.text), buttons(table, note.answers))),
        ),
    ];
  };

  /**
   * @param {Record<string, unknown>} props
   * @param {[string, string][]} options
   * @param {(value: string) => void} choose
   */
  function menu(props, options, choose) {
    const onChange = (/** @type {React.ChangeEvent<HTMLSelectElement>} */ event) => choose(event.target.value);
    return h("select", { ...props, onChange }, ...options.map(optionOf));
  }

  /**
   * A role of the other kind of table starts afresh, since the roles that were chosen before would contradict it.
   * @param {StoredTable} table
   * @param {NonNullable<TableAnswer["read"]>} read
   * @param {{ header: string, role: string }} column
   */
  function roleMenu(table, { roles, otherKind, otherRoles }, { header, role }) {
    const onChange = (/** @type {React.ChangeEvent<HTMLSelectElement>} */ { target: { value } }) => {
      const isOtherKind = otherRoles.some(([other]) => other === value);
      set(isOtherKind ? { ...table, options: {} } : table, "columns", { [header]: value });
    };
    const others = h("optgroup", { label: otherKind }, ...otherRoles.map(optionOf));
    return h("select", { value: role, "aria-label": header, onChange }, ...roles.map(optionOf), others);
  }

  /**
   * The table's first rows under their roles. It is open until the user closes it, but for the simulated example.
   * @param {StoredTable} table
   * @param {NonNullable<TableAnswer["read"]>} read
   * @param {UploadProps["words"]} words
   */
  function preview(table, read, words) {
    const { columns, rows } = read;
    const unusedAt = (/** @type {number} */ place) => (columns[place].role === "ignore" ? "unused" : null);
    const menus = columns.map((column) => h("td", null, roleMenu(table, read, column)));
    const headers = columns.map(({ header }, place) => h("th", { scope: "col", className: unusedAt(place) }, header));
    const body = rows.map(({ number, cells, isLeftOut }) => {
      const label = [number, isLeftOut && words.leftOut].filter(Boolean).join(", ");
      const values = cells.map((text, place) => h("td", { className: unusedAt(place) }, text));
      return h("tr", { className: isLeftOut ? "left-out" : null }, h("td", null, label), ...values);
    });
    const head = h("thead", null, h("tr", null, h("td", null), ...menus), h("tr", null, h("th", { scope: "col" }, words.row), ...headers));
    const onToggle = (/** @type {React.SyntheticEvent<HTMLDetailsElement>} */ { currentTarget }) =>
      (shownPreview = { file: table.file, isOpen: currentTarget.open });
    return h(
      "details",
      { key: "preview", open: shownPreview.file === table.file ? shownPreview.isOpen : !table.truth, onToggle },
      h("summary", null, words.preview),
      h("div", { className: "table preview", tabIndex: 0, role: "group", "aria-label": table.name }, h("table", null, head, h("tbody", null, ...body))),
    );
  }

  /**
   * A menu, or a box where the answer is typed.
   * @param {ReadTable} reading
   * @param {string} name
   * @param {UploadProps} props
   */
  function field({ table, answer }, name, { words, menus }) {
    const now = String(table.options[name] ?? "");
    const common = { id: `table-${name}`, "aria-invalid": answer.asks === name };
    const choose = (/** @type {string} */ value) => value !== now && set(table, name, value);
    const box = {
      type: "text",
      defaultValue: now,
      onBlur: (/** @type {React.FocusEvent<HTMLInputElement>} */ event) => choose(event.currentTarget.value),
      onKeyDown: (/** @type {React.KeyboardEvent<HTMLInputElement>} */ event) =>
        event.key === "Enter" && choose(event.currentTarget.value),
    };
    const control = menus[name] ? menu({ ...common, value: now }, menus[name], choose) : h("input", { ...common, ...box });
    const label = name === "year" && answer.read?.byAge ? words.surveyYear : words[name];
    return h("div", { key: name, className: "field" }, h("label", { htmlFor: common.id }, label), control);
  }

  /** @param {ReadTable} reading */
  function optionsShown({ table, answer }) {
    const isNeeded = (/** @type {string} */ name) => table.options[name] || answer.asks === name;
    if (answer.read?.byAge) {
      const hasYear = answer.read.columns.some(({ role }) => role === "survey_year");
      return [...(hasYear ? [] : ["year"]), ...["dash", "layout"].filter(isNeeded), "decimal"];
    }
    const needed = SHOWN_WHEN_NEEDED.filter((name) => isNeeded(name) || (name === "layout" && answer.asks === "columns"));
    return [...needed, ...(answer.read ? ALWAYS_SHOWN : [])];
  }

  chagas.tableControls = (reading, props) => {
    const { table } = reading;
    const fields = optionsShown(reading).map((name) => field(reading, name, props));
    return fields.length > 0 && h("div", { key: `${table.name} ${table.file.length}`, className: "fields" }, ...fields);
  };
})();
