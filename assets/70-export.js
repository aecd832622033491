// Downloads: the server writes tables, and the browser draws figures.
(() => {
  const { h, say, state, update } = chagas;
  let wanted = null;

  chagas.save = (name, base64) => {
    const href = URL.createObjectURL(new Blob([chagas.fromBase64(base64)], { type: "application/octet-stream" }));
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  };

  const channel = chagas.channel(
    "export",
    () => [wanted, (wanted = null)][0],
    (answer) => (answer?.file ? chagas.save(answer.name, answer.file) : update({ exportProblem: answer?.problem })),
  );
  document.addEventListener("click", (event) => {
    const form = event.target.closest("[data-export]")?.dataset.export;
    if (!form) return;
    const rows = form === "table" ? "" : chagas.finishedRows();
    update({ exportProblem: rows === null ? say("unfinished") : "" });
    if (rows === null) return;
    wanted = {
      form,
      rows,
      link: state.link,
      site: location.origin + chagas.base,
      data: chagas.observations(state.link),
    };
    channel.ask();
  });

  // At the size of a two-column figure, on white, with its title. The PNG has about 400 dots an inch at that size.
  chagas.saveFigure = async (drawing, format) => {
    await chagas.loadPlotly();
    if (!drawing.props) return; // its view was left meanwhile
    const { title, id, height, legend } = drawing.props;
    const { data, layout } = drawing.figure("light", 1, true);
    const swatch = ([colour, number, words]) => ({
      x: [null],
      y: [null],
      mode: "markers",
      name: `${number} ${words}`,
      marker: { color: `--region-${colour}`, symbol: "square", size: 14 },
    });
    const key = chagas.plotlyFigure({ data: (legend ?? []).map(swatch), layout }, "light").data;
    data.forEach((trace) => (trace.showlegend = trace.meta === "pin"));
    const font = { family: "Helvetica, Arial, sans-serif", size: 13, color: "#222" };
    const heading = chagas.geometry.shortened(title, { ...font, size: 16 }, 690);
    Object.assign(layout, {
      paper_bgcolor: "white",
      title: { text: heading, x: 0.02, xanchor: "left", font: { size: 16, color: "black" } },
      font,
      margin: { ...layout.margin, l: layout.margin.l + 12, r: layout.margin.r + 10, t: 48, b: layout.margin.b + 10 + 20 * key.length },
      showlegend: true,
      legend: { orientation: "h", y: -0.16, yanchor: "top" },
    });
    const size = { width: 720, height: Math.max(height ?? 0, key.length ? 580 : 450), scale: format === "png" ? 4 : 1 };
    chagas.placeLabels(data, Object.assign(layout, { width: size.width, height: size.height }));
    await Plotly.downloadImage(
      { data: [...data, ...key], layout },
      { format, filename: `chagas-${id.replace("plot-", "")}`, ...size },
    );
  };

  chagas.Figures = () => {
    const problem = chagas.useShared((shared) => shared.exportProblem);
    const drawings = [...document.querySelectorAll(".graph")]
      .filter((graph) => graph.offsetParent)
      .map((graph) => graph.drawing);
    const row = (drawing) =>
      h(
        "div",
        { className: "figure-row", role: "group", "aria-label": drawing.props.label },
        h("span", null, drawing.props.label),
        ...["svg", "png"].map((format) =>
          h("button", { onClick: () => chagas.saveFigure(drawing, format) }, format.toUpperCase()),
        ),
      );
    return h("div", null, problem && h("p", { className: "remark", role: "alert" }, problem), ...drawings.map(row));
  };
})();
