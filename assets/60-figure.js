// From the server's figure to Plotly's: numbers unpacked, colours looked up, and the house style added.
(() => {
  const dark = matchMedia("screen and (prefers-color-scheme: dark)");
  const touch = matchMedia("(pointer: coarse)");
  const palettes = {};
  let family;

  // Figures for print and download are always light.
  function colour(token, theme) {
    const palette = (palettes[theme] ??= {});
    if (!(token in palette)) {
      const [name, percent] = token.split("/");
      const probe = document.body.appendChild(document.createElement("i"));
      probe.className = theme; // theme.css gives the light colours to `.light`, whatever the page's own
      probe.style.color = `var(${name})`;
      const rgb = getComputedStyle(probe)
        .color.match(/[\d.]+/g)
        .slice(0, 3)
        .join(",");
      probe.remove();
      palette[token] = `rgba(${rgb},${(percent ?? 100) / 100})`;
    }
    return palette[token];
  }

  const arrays = new WeakMap(); // so that a map is not unpacked again each time its marker moves
  function unpacked(part) {
    if (!arrays.has(part)) {
      const packed = new Float32Array(chagas.fromBase64(part.packed).buffer);
      const values = [];
      for (let i = 0; i < packed.length; i++) values.push(packed[i]);
      arrays.set(part, values);
    }
    return arrays.get(part);
  }

  function resolved(part, theme, isColour) {
    if (typeof part === "string") return isColour && part.startsWith("--") ? colour(part, theme) : part;
    if (Array.isArray(part)) return part.map((each) => resolved(each, theme, isColour));
    if (!part || typeof part !== "object") return part;
    if ("packed" in part) return unpacked(part);
    const found = {};
    for (const key in part) found[key] = resolved(part[key], theme, key.includes("color"));
    return found;
  }

  // Plotly would write 1, 10, 10². These are plain numbers while they are short.
  function decades([low, high]) {
    const [point, group] = chagas.say("separators");
    const every = Math.ceil((high - low) / 7);
    const powers = [];
    for (let power = Math.floor(high + 1e-9); power >= low - 1e-9; power -= every) powers.push(power);
    const plain = (power) =>
      power < 0 ? `0${point}${"0".repeat(-power - 1)}1` : String(10 ** power).replace(/000$/, `${group}000`);
    const raised = (power) => `10<sup>${String(power).replace("-", "−")}</sup>`;
    return {
      tickvals: powers.map((power) => 10 ** power),
      ticktext: powers.map(low > -4 && high < 6 ? plain : raised),
    };
  }

  const styled = (axis) => ({
    gridcolor: "--grid",
    zerolinecolor: "--rule",
    zeroline: false,
    exponentformat: axis.type === "log" && axis.range?.[0] > -5 && axis.range[1] < 7 ? "none" : "power",
    minexponent: 6,
    minorloglabels: "complete",
    separatethousands: true,
    hoverformat: ",.3~r",
    ticklabelstandoff: 3,
    ...(axis.type === "log" && axis.range?.[1] - axis.range?.[0] > 2 ? decades(axis.range) : {}),
    ...axis,
    title: { standoff: 7, ...axis.title },
  });

  chagas.theme = () => (dark.matches && !chagas.printing ? "dark" : "light");
  dark.addEventListener("change", () => chagas.update({}));

  chagas.plotlyFigure = ({ data, layout }, theme, zoom = 1) => {
    const top = layout.yaxis.type === "log" ? 10 ** layout.yaxis.range?.[1] : layout.yaxis.range?.[1];
    const margin = { l: top >= 1e6 ? 86 : top >= 1e5 ? 74 : 64, r: 14, t: 8, b: 44, ...layout.margin };
    for (const side in margin) margin[side] *= zoom;
    const house = {
      font: { family: (family ??= getComputedStyle(document.body).fontFamily), size: 12 * zoom, color: "--muted" },
      paper_bgcolor: "--paper/0",
      plot_bgcolor: "--paper/0",
      hoverlabel: { bgcolor: "--paper", bordercolor: "--rule", font: { color: "--ink" }, namelength: -1 },
      separators: chagas.say("separators"),
      showlegend: false,
      dragmode: touch.matches || layout.xaxis.fixedrange ? false : "zoom",
    };
    const axes = {
      xaxis: styled({
        showgrid: false,
        showline: true,
        linecolor: "--rule",
        ticks: "outside",
        tickcolor: "--rule",
        ...layout.xaxis,
      }),
      yaxis: styled(layout.yaxis),
    };
    const found = resolved({ data, layout: { ...house, ...layout, ...axes, margin } }, theme);
    found.data.forEach((trace) => trace.textfont?.size && (trace.textfont.size *= zoom));
    return found;
  };

  // The marker of the current values. It stays in sight when the value is off the axis, as zero is on a log axis.
  chagas.markerTrace = (kind, at, { xaxis, yaxis }, theme) => {
    const ends = (axis) => axis.range.map((end) => (axis.type === "log" ? 10 ** end : end));
    const within = (value, axis) => Math.min(Math.max(value, ends(axis)[0]), ends(axis)[1]);
    const x = within(at[0], xaxis);
    const common = { hoverinfo: "skip", cliponaxis: false, meta: "marker" };
    if (kind === "line") {
      const look = {
        line: { color: "--accent", width: 1.25 },
        marker: { symbol: "triangle-up", size: [10, 0], color: "--accent" },
      };
      return resolved({ ...common, ...look, x: [x, x], y: ends(yaxis), mode: "lines+markers" }, theme);
    }
    const marker = { size: 13, color: "--ink", line: { color: "--paper", width: 2.5 } };
    return resolved({ ...common, x: [x], y: [within(at[1] ?? 0, yaxis)], mode: "markers", marker }, theme);
  };
})();
