// A plot with its title, summary, table and downloads. A click or an arrow key on it can move the sliders.
(() => {
  const { h, say } = chagas;
  const TABLE_ROWS = 21;
  const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] };

  const { unescaped } = chagas.geometry;
  const untagged = (text = "") => unescaped(String(text).replace(/<[^>]*>/g, ""));
  const typeset = (text) =>
    text
      .split(/(<i>.*?<\/i>|<sub>.*?<\/sub>)/)
      .map((part, i) => (i % 2 ? h(part[1] === "i" ? "var" : "sub", null, untagged(part)) : unescaped(part)));
  const written = (value) => {
    if (typeof value !== "number") return untagged(value);
    return Number.isFinite(value) ? String(Number(value.toPrecision(3))).replace(".", say("separators")[0]) : "–";
  };

  // Shares of the way along each axis become values of three significant figures, or more on a narrow axis.
  function setFrom(graph, clicks, shares, push) {
    const [x, y] = ["xaxis", "yaxis"].map((name, i) => {
      const { range, type } = graph.drawing.axes()[name];
      const linear = range[0] + Math.min(Math.max(shares[i], 0), 1) * (range[1] - range[0]);
      const width = type === "log" ? range[1] - range[0] : (range[1] - range[0]) / range[1];
      const digits = Math.min(Math.max(3, Math.ceil(2.5 - Math.log10(width))), 12);
      return Number((type === "log" ? 10 ** linear : linear).toPrecision(digits));
    });
    const nearest = clicks.nearest?.slice().sort((a, b) => Math.abs(a[0] - x) - Math.abs(b[0] - x))[0][1];
    chagas.edit(
      [
        [clicks.x, x],
        [clicks.y ?? nearest, y],
      ].filter(([name]) => name),
      push,
    );
  }

  function sharesOfMarker(graph, at) {
    return ["xaxis", "yaxis"].map((name, i) => {
      const { range, type } = graph.drawing.axes()[name];
      const value = at[i] ?? 0;
      return Math.max(((type === "log" ? Math.log10(value) : value) - range[0]) / (range[1] - range[0]), 0);
    });
  }

  function Table({ figure, rows, label }) {
    const { data, layout } = chagas.plotlyFigure(figure, "light");
    const sampled = (values, count) => {
      const length = Math.min(values.length, count);
      return Array.from({ length }, (_, i) => Math.round((i * (values.length - 1)) / Math.max(length - 1, 1)));
    };
    const ofTrace = ({ name, x, y, z, type }) =>
      z
        ? sampled(y, 7).flatMap((row) => sampled(x, 7).map((column) => [written(z[row][column]), x[column], y[row]]))
        : sampled(x, type === "bar" ? Infinity : TABLE_ROWS).map((i) => [name, x[i], y[i]]);
    const body = rows ?? data.filter((trace) => trace.name).flatMap(ofTrace);
    const head = [data[0]?.z ? label : say("series"), layout.xaxis.title.text, layout.yaxis.title.text];
    const line = (cells, tag) =>
      h("tr", null, ...cells.map((cell) => h(cell === undefined ? "td" : tag, null, written(cell))));
    const table = h(
      "table",
      null,
      h("thead", null, line(head, "th")),
      h("tbody", null, ...body.map((row) => line(row, "td"))),
    );
    return h("div", { className: "table", tabIndex: 0, role: "group", "aria-label": label }, table);
  }

  // While the browser draws a plot's curves, the server sends only what else has changed.
  const lastWhole = new Map();

  chagas.Plot = (sent) => {
    if (sent.recipe) lastWhole.set(sent.id, sent);
    const props = sent.figure ? sent : { ...lastWhole.get(sent.id), ...sent };
    return props.figure ? h(WholePlot, props) : null; // one that is new comes at rest
  };

  const WholePlot = (props) => {
    const { id, title, label, summary, className, height, clicks, marker, legend, years } = props;
    const zooms = !props.figure.layout.xaxis.fixedrange && !props.figure.data.some((trace) => trace.type === "bar");
    const graph = React.useRef();
    const drawing = React.useRef();
    const [open, setOpen] = React.useState(false);
    const waiting = chagas.useShared((shared) => shared.plotly !== "ready") && !chagas.standIn.canDraw(props.figure);
    const [zoomed, setZoomed] = React.useState(false);
    React.useLayoutEffect(() => {
      drawing.current = new chagas.Drawing(graph.current, setZoomed);
      return () => drawing.current.close();
    }, []);
    React.useLayoutEffect(() => drawing.current.show(props));

    const pointer = chagas.usePointer(graph, clicks?.drags, (shares, push) => setFrom(graph.current, clicks, shares, push));
    const onKeyDown = (event) => {
      const markerX = clicks && marker ? chagas.markerOf(props)?.[0] : undefined;
      if (zooms && chagas.zoomByKey(event, drawing.current, markerX)) return event.preventDefault();
      if (!clicks || !ARROWS[event.key] || !chagas.markerOf(props) || !drawing.current.axes()) return;
      event.preventDefault();
      const [across, up] = ARROWS[event.key];
      const shares = sharesOfMarker(graph.current, chagas.markerOf(props)).map((share, i) => share + 0.025 * [across, up][i]);
      setFrom(graph.current, across ? { x: clicks.x } : { y: clicks.y }, shares, false);
    };
    const keys = [clicks && marker && say("keys"), zooms && say(clicks && marker ? "zoomKeys" : "zoomAndPanKeys")];
    const steered = keys.some(Boolean)
      ? { role: "application", tabIndex: 0, onKeyDown, "aria-label": [`${label}.`, summary, ...keys].filter(Boolean).join(" ") }
      : {};
    const pointed = clicks ? pointer : {};
    const classes = ["plot", className, clicks && "clickable", clicks?.drags && "draggable", props.recipe && "followed"];
    const action = (word, act) => h("button", { onClick: act }, say(word));
    return h(
      "figure",
      { id, className: classes.filter(Boolean).join(" ") },
      h(
        "figcaption",
        null,
        h("span", null, ...typeset(title)),
        zoomed && action("unzoom", () => drawing.current.unzoom()),
        h(
          "button",
          {
            className: "icon",
            "aria-expanded": open,
            "aria-label": say("menu", { name: label }),
            onClick: () => setOpen(!open),
          },
          "⋯",
        ),
      ),
      h(
        "div",
        {
          className: "frame",
          style: { height },
          role: "img",
          "aria-label": `${label}. ${summary}`,
          ...pointed,
          ...steered,
        },
        h("div", { ref: graph, className: "graph" }),
        waiting && h("p", { className: "hint waiting" }, say("plotsLoading")),
        zooms && h("p", { className: "hint key-help", "aria-hidden": true }, keys[1]),
      ),
      years && !waiting && chagas.yearHandles(years, graph),
      legend?.length > 0 &&
        h(
          "div",
          { className: "keys" },
          ...legend.map(([colour, number, words]) =>
            h(
              "span",
              { className: "key region", style: { "--colour": `var(--region-${colour})` } },
              h("b", null, number),
              ` ${words}`,
            ),
          ),
          h("span", { className: "key here" }, `${say("here")}. ${say("keys")}`),
        ),
      open &&
        h(
          "div",
          { className: "about" },
          h(
            "div",
            { className: "fields" },
            ...["svg", "png"].map((format) => action(format, () => chagas.saveFigure(drawing.current, format))),
          ),
          h("p", null, summary),
          h(Table, props),
        ),
    );
  };
})();
