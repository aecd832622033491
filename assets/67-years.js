// Handles on a plot's timed changes, which move their years by a drag or by the keyboard.
(() => {
  const { h } = chagas;
  const SLACK = 3; // pixels that a press may wander before it is a drag
  /** @type {Record<string, number>} */
  const STEPS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1, PageDown: -5, PageUp: 5, Home: -1e6, End: 1e6 };

  /** @type {(year: number, years: YearHandles) => number} */
  const onStep = (year, { step, last }) =>
    Math.min(Math.max(Number((Math.round(year / step) * step).toPrecision(12)), 0), last);

  /**
   * Grips may overlap, so a press takes the nearest year. Changes in that year move together, as the measures of one
   * campaign would.
   * @param {React.PointerEvent} press
   * @param {YearHandles} years
   * @param {PlotlyGraph} graph
   */
  function drag(press, years, graph) {
    const axes = graph.drawing?.axes();
    if (press.button !== 0 || !axes) return;
    const { range } = axes.xaxis;
    const pixels = axes.area.right - axes.area.left;
    const pressed = range[0] + ((press.clientX - press.currentTarget.getBoundingClientRect().left) * (range[1] - range[0])) / pixels;
    const [handle] = [...years.handles].sort((one, other) => Math.abs(one.year - pressed) - Math.abs(other.year - pressed));
    const edits = years.handles.filter(({ year }) => year === handle.year).map(({ edit }) => edit);
    press.preventDefault(); // or a mouse would select the text that it passes
    const over = new AbortController();
    let sent = handle.year;
    let dragging = false;

    /** @param {PointerEvent} event */
    function follow({ clientX, clientY, pointerId }) {
      if (pointerId !== press.pointerId) return;
      const across = clientX - press.clientX;
      // A finger that goes up or down is scrolling, and the browser is about to take it over.
      if (!dragging && Math.abs(across) <= Math.max(SLACK, Math.abs(clientY - press.clientY))) return;
      if (!dragging) chagas.update({ dragging: "a year" });
      dragging = true;
      const year = onStep(handle.year + (across * (range[1] - range[0])) / pixels, years);
      if (year !== sent) chagas.edit(edits.map((edit) => [edit, year]));
      sent = year;
    }

    addEventListener("pointermove", follow, over);
    for (const end of ["pointerup", "pointercancel", "blur"]) addEventListener(end, () => over.abort(), over);
  }

  /** @type {React.FunctionComponent<{ handle: YearHandle, years: YearHandles }>} */
  const Keys = ({ handle, years }) => {
    const asked = React.useRef(handle.year); // keys can come faster than the server's answers

    /** @param {React.KeyboardEvent} event */
    function onKeyDown(event) {
      if (!(event.key in STEPS)) return;
      event.preventDefault();
      const from = chagas.state.unsent.has(handle.edit) ? asked.current : chagas.state.rows[handle.edit].value;
      asked.current = onStep(from + STEPS[event.key] * years.step, years);
      chagas.edit([[handle.edit, asked.current]]);
    }

    return h("div", {
      className: "year-keys",
      style: { "--year": handle.year },
      role: "slider",
      tabIndex: 0,
      onKeyDown,
      "aria-label": handle.label,
      "aria-valuemin": 0,
      "aria-valuemax": years.last,
      "aria-valuenow": handle.year,
    });
  };

  /** @type {React.FunctionComponent<{ handle: YearHandle }>} */
  const Grip = ({ handle }) => {
    const year = chagas.useShared((shared) => shared.years[handle.edit]) ?? handle.year;
    return h("div", { className: "handle", style: { "--year": year }, title: handle.label, "aria-hidden": true });
  };

  chagas.yearHandles = (years, graph) => {
    const grips = years.handles.map((handle) => React.createElement(Grip, { key: handle.edit, handle }));
    const keys = years.handles.map((handle) => React.createElement(Keys, { key: handle.edit, handle, years }));
    const onPointerDown = (/** @type {React.PointerEvent} */ press) => drag(press, years, graph.current);
    return h("div", { className: "years" }, h("div", { onPointerDown }, ...grips), years.withKeys && h("div", null, ...keys));
  };

  // views.css places the handles by these.
  chagas.tellAxes = (graph, layout) => {
    const { left, right, top, bottom } = chagas.geometry.areaOf(layout);
    const [first, last] = layout.xaxis.range ?? [0, 1];
    const pixels = { left, width: right - left, height: bottom - top, below: layout.height - bottom };
    const style = graph.closest("figure")?.style;
    for (const [name, size] of Object.entries(pixels)) style?.setProperty(`--area-${name}`, `${size}px`);
    style?.setProperty("--first-year", String(first));
    style?.setProperty("--years-shown", String(last - first));
  };

  // The button that starts a campaign may be far from its sliders, or on another tab.
  chagas.showNewChange = (edited) => {
    const started = edited.find((key) => key.startsWith("start_campaign"));
    if (!started) return;
    const name = new URLSearchParams(started.split("?")[1]).get("parameter");
    const cards = [...document.querySelectorAll(`.change[data-change="${CSS.escape(name ?? "")}"]`)];
    document.getElementById("changes")?.setAttribute("open", "");
    cards.at(-1)?.scrollIntoView({ block: "nearest" });
    cards.at(-2)?.scrollIntoView({ block: "nearest" });
    cards.at(-2)?.querySelector("input")?.focus({ preventScroll: true });
  };
})();
