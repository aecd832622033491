// A parameter's row. The range input counts positions; only a move of it gives a rounded value.
(() => {
  const { h, say, update, element } = chagas;
  const POSITIONS = 200;
  // Only the server reads any other text. That includes 1,500 and 1.500, which may be counts.
  const PLAIN_NUMBER = /^(0[.,]\d+|(0|[1-9]\d*)([.,](\d\d?|\d{4,}))?)$/;

  // On a log scale, position 0 is the stop at zero where zero has meaning.
  function scaleOf({ log, zero, step }, [low, high], exact) {
    const first = log && zero ? 1 : 0;
    const last = step ? Math.min(Math.max(Math.round((high - low) / step), 1), 1000) : POSITIONS;
    const position = (value) => {
      if (log && value <= 0) return 0;
      const share = log ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low);
      return Math.round(first + share * (last - first));
    };
    const value = (at) => {
      if (at < first) return 0;
      if (at === first || at === last) return at === last ? high : low;
      const share = (at - first) / (last - first);
      const found = log ? low * (high / low) ** share : low + share * (high - low);
      return exact.find((each) => position(each) === at) ?? Number(step ? (Math.round(found / step) * step).toPrecision(12) : found.toPrecision(3));
    };
    return { last, position, value };
  }

  // The row of a timed change has no symbol, help or preset, and its scale and notch may come with its value.
  const Row = ({ name, label, unlabelled, symbol, unit, help, source, assumed, scale: usualScale, usual, preset, timed, derived }) => {
    const [own, held, visit] = chagas.useShared((shared) => [
      shared.rows[name],
      shared.dragging === name || shared.unsent.has(name),
      shared.visit,
    ]);
    const id = `row-${name}`;
    const row = { ...usual, ...own };
    const scale = row.scale ?? usualScale;
    const notch = timed ? row.notch : usual.value;
    const asIfDragged = (text) => {
      const number = Number(text.replace(",", "."));
      const isOnTheTrack = ends[0] <= number && number <= ends[1] && (!scale.step || Number.isInteger(number));
      if (timed || !PLAIN_NUMBER.test(text) || !isOnTheTrack) return text;
      range.current.value = position(number);
      return number;
    };
    const [box, error] = chagas.useBox(name, row.text, false, asIfDragged);
    const [explained, setExplained] = React.useState(false);
    const range = React.useRef();
    // The range widens to fit a typed value, and stays so until another link is opened.
    const ends = React.useMemo(() => [...scale.ends], [visit, String(scale.ends)]);
    if (row.value > 0 || !scale.log) ends.splice(0, 2, Math.min(ends[0], row.value), Math.max(ends[1], row.value));
    const { last, position, value } = scaleOf(scale, ends, [preset, notch].filter(Number.isFinite));
    React.useEffect(() => {
      if (!held) range.current.value = position(row.value);
    });
    React.useEffect(() => chagas.followTouches(range.current), []);

    const move = ({ target }) => {
      const moved = value(Number(target.value));
      const text = moved > 0 && moved < 1e-4 ? moved.toExponential() : String(moved); // as the server will write it
      box.current.value = text.replace(".", say("separators")[0]);
      chagas.edit([[name, moved]]);
    };
    const changed = !timed && Math.abs(row.value - preset) > 1e-12 * Math.abs(preset);
    React.useEffect(() => {
      const group = range.current.closest(".group");
      group?.classList.toggle("holds-changed", Boolean(group.querySelector(".changed")));
    }, [changed]);
    const describedBy = `${id}-reads${error ? ` ${id}-error` : ""}`;
    const search = () =>
      `${name} ${label} ${symbol[2] ?? ""} ${assumed ? say("assumed") : ""} ${help.filter((part) => part.trim).join("")}`;
    return h(
      "div",
      {
        className: ["row", changed && "changed", held ? "held" : derived && "derived"].filter(Boolean).join(" "),
        "data-row": name,
        ...(!timed && { "data-parameter": name, "data-search": search() }),
      },
      h(
        "div",
        { className: "name" },
        h(
          "label",
          { htmlFor: `${id}-range`, "data-unit": unit && `(${unit})` },
          !unlabelled && label,
          " ",
          element(symbol),
          assumed && " ",
          assumed && h("span", { className: "origin assumed" }, say("assumed")),
        ),
        h(
          "button",
          {
            className: "icon",
            hidden: timed || (!changed && !error),
            "aria-label": say("reset", { name: label }),
            onClick: () => chagas.edit([[name, preset]]),
          },
          "↺",
        ),
        h(
          "button",
          {
            className: "icon",
            hidden: timed,
            "aria-expanded": explained,
            "aria-label": say("about", { name: label }),
            onClick: () => setExplained(!explained),
          },
          "?",
        ),
      ),
      h(
        "div",
        {
          className: notch === undefined ? "track plain" : "track",
          style: { "--usual": Math.min(Math.max(position(notch ?? 0) / last, 0), 1) },
        },
        h("input", {
          ref: range,
          id: `${id}-range`,
          type: "range",
          min: 0,
          max: last,
          defaultValue: position(row.value),
          "aria-valuetext": `${row.text} ${unit}`.trim(),
          onInput: move,
          onPointerDown: () => update({ dragging: name }),
        }),
      ),
      h("input", {
        ref: box,
        type: "text",
        defaultValue: row.text,
        autoComplete: "off",
        spellCheck: false,
        "aria-label": say("exact", { name: label }),
        "aria-invalid": Boolean(error),
        "aria-describedby": describedBy,
      }),
      h("p", { id: `${id}-reads`, className: "reads" }, row.reads),
      error && h("p", { id: `${id}-error`, className: "error", role: "alert" }, error),
      row.warning && h("p", { className: "remark", role: "status" }, row.warning),
      row.hint && h("p", { className: "hint" }, row.hint),
      explained && h("div", { className: "help" }, element(["p", {}, ...help]), element(["p", {}, ...source])),
    );
  };

  chagas.Sliders = ({ rows }) => rows.map((row) => h(Row, { ...row, key: row.name }));
})();
