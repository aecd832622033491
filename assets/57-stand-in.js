// Draws a figure as plain SVG until Plotly has arrived, with everything where Plotly will put it.
// It knows lines, fills, dots and words on axes with a given range. Any other figure waits for Plotly.
(() => {
  const FAR = 1e5; // pixels, for zero on a log axis
  const TICK_LENGTH = 5;
  const LINE = 1.3; // Plotly's spacing, in font sizes
  /** @type {Record<string, number[]>} in line widths */
  const DASHES = { solid: [], dot: [1, 1], dash: [3, 3], longdash: [5, 5], dashdot: [3, 1, 1, 1], longdashdot: [5, 2, 1, 2] };
  /** @type {Record<string, Attributes>} */
  const TAGS = {
    b: { "font-weight": "bold" },
    i: { "font-style": "italic" },
    sub: { "font-size": "70%" },
    sup: { "font-size": "70%" },
  };
  /** @type {Record<string, number>} in ems of the smaller font */
  const SHIFTS = { sub: 0.3, sup: -0.6 };

  /** @typedef {Record<string, string | number | undefined>} Attributes */

  /** @type {(tag: string, attributes: Attributes, ...children: (Node | string)[]) => SVGElement} */
  function element(tag, attributes, ...children) {
    const made = document.createElementNS("http://www.w3.org/2000/svg", tag);
    for (const [name, value] of Object.entries(attributes)) {
      if (value !== undefined) made.setAttribute(name, String(value));
    }
    made.append(...children);
    return made;
  }

  /**
   * With the class that Plotly gives it, so that the style sheets treat both alike.
   * @type {(trace: FigureTrace, parts: SVGElement[]) => SVGElement}
   */
  const groupOf = ({ uid }, parts) => element("g", { class: `trace${uid}` }, ...parts);

  /**
   * A trace's style is one value for all its points, or a list with a value for each.
   * @type {<Value>(style: Value | Value[], index: number) => Value}
   */
  const styleAt = (style, index) => (Array.isArray(style) ? style[index] : style);

  /**
   * @param {string} line with Plotly's tags
   * @returns {(SVGElement | string)[]}
   */
  function spansOf(line) {
    const [, before, tag, inner, after] = line.match(/^(.*?)<(b|i|sub|sup)>(.*?)<\/\2>(.*)$/) ?? [];
    if (!tag) return [chagas.geometry.unescaped(line.replace(/<[^>]*>/g, ""))];
    const shift = SHIFTS[tag] ?? 0;
    const span = element("tspan", { ...TAGS[tag], dy: `${shift}em` }, ...spansOf(inner));
    const backToBaseline = element("tspan", { dy: `${-0.7 * shift}em` }, "\u200b");
    return [...spansOf(before), span, backToBaseline, ...spansOf(after)];
  }

  /**
   * @param {string} text
   * @param {Point} anchor
   * @param {string} position of the text from its anchor, such as "top left"
   * @param {{ size: number, color?: string }} font
   */
  function words(text, { x, y }, position, { size, color }) {
    const [level, side] = position.split(" ");
    const lines = text.split("<br>");
    const height = size * (1 + LINE * (lines.length - 1));
    const baseline = y + 0.75 * size - height * ({ top: 1, bottom: 0 }[level] ?? 0.5);
    const look = { "font-size": size, fill: color, "text-anchor": { left: "end", right: "start" }[side] ?? "middle" };
    const rows = lines.map((line, row) => element("tspan", { x, y: baseline + row * LINE * size }, ...spansOf(line)));
    return element("text", look, ...rows);
  }

  /** @param {LineStyle} [line] */
  function strokeOf({ color, width = 2, dash = "solid" } = {}) {
    const dashes = DASHES[dash]?.map((length) => length * Math.max(width, 3)).join() ?? dash;
    return { fill: "none", stroke: color, "stroke-width": width, "stroke-dasharray": dashes || undefined };
  }

  /** @type {(point: Point | undefined) => boolean} */
  const isKnown = (point) => point !== undefined && !Number.isNaN(point.x + point.y);

  /**
   * A missing value breaks the line.
   * @param {Point[]} points
   */
  function pathThrough(points) {
    const step = (/** @type {Point} */ { x, y }, /** @type {number} */ index) =>
      `${isKnown(points[index - 1]) ? "L" : "M"}${x.toFixed(1)},${y.toFixed(1)}`;
    return points.map((point, index) => (isKnown(point) ? step(point, index) : "")).join("");
  }

  /** @type {(scale: Scale, value: number) => number} */
  function pixelOf(scale, value) {
    if (Number.isNaN(value ?? NaN)) return NaN;
    const pixel = scale.toPixel(value);
    return Math.min(Math.max(Number.isNaN(pixel) ? scale.toPixel(0) : pixel, -FAR), FAR); // below zero on a log axis
  }

  /**
   * Each trace's points in pixels. The layers of a stack share their times, and each stands on the one before.
   * @param {FigureTrace[]} data
   * @param {PlotArea} area
   */
  function pointsOf(data, area) {
    /** @type {number[]} */
    let stack = [];
    return data.map(({ x, y, stackgroup }) => {
      if (stackgroup) stack = y.map((height, index) => height + (stack[index] ?? 0));
      const heights = stackgroup ? stack : y;
      return x.map((value, index) => ({ x: pixelOf(area.x, value), y: pixelOf(area.y, heights[index]) }));
    });
  }

  /**
   * @param {FigureTrace[]} data
   * @param {Point[][]} points of every trace
   * @param {number} index of the trace to draw
   * @param {PlotArea} area
   */
  function fillAndLine(data, points, index, area) {
    const { mode, line, fill, fillcolor, stackgroup } = data[index];
    const own = points[index];
    const drawn = [];
    if ((fill || stackgroup) && own.length) {
      const hasLayerBelow = fill === "tonexty" || (stackgroup && data[index - 1]?.stackgroup);
      const floor = hasLayerBelow ? points[index - 1] : own.map(({ x }) => ({ x, y: pixelOf(area.y, 0) }));
      const outline = fill === "toself" ? own : [...own, ...[...floor].reverse()].filter(isKnown);
      drawn.push(element("path", { d: pathThrough(outline), fill: fillcolor, "fill-rule": "evenodd" }));
    }
    if (mode?.includes("lines")) drawn.push(element("path", { "data-trace": index, d: pathThrough(own), ...strokeOf(line) }));
    return drawn;
  }

  /**
   * @param {FigureTrace} trace
   * @param {Point[]} points
   * @param {PlotArea} area
   * @param {Font} font
   */
  function dotsAndLabels({ mode, line, marker, text, textposition, textfont }, points, area, font) {
    return points.flatMap((point, index) => {
      const isInside = area.left - 1 < point.x && point.x < area.right + 1 && area.top - 1 < point.y && point.y < area.bottom + 1;
      if (!isInside) return [];
      if (mode === "text" && text[index]) {
        const own = { size: textfont.size, color: styleAt(textfont.color, index) ?? font.color };
        return element("g", { class: "label" }, words(text[index], point, styleAt(textposition, index), own));
      }
      if (!mode?.includes("markers")) return [];
      const colour = styleAt(marker?.color, index) ?? line?.color;
      const isOpen = styleAt(marker?.symbol, index)?.endsWith("open");
      const rim = isOpen ? { color: colour, width: 1 } : (marker?.line ?? { width: 0 });
      const circle = { cx: point.x, cy: point.y, r: (styleAt(marker?.size, index) ?? 6) / 2 };
      return element("circle", { ...circle, ...strokeOf(rim), fill: isOpen ? "none" : colour });
    });
  }

  /**
   * A place in a shape or an annotation is a value on the axes, or a share of the way along them.
   * @type {(x: number, y: number, references: { xref?: string, yref?: string }, area: PlotArea) => Point}
   */
  const placeOf = (x, y, { xref, yref }, area) => ({
    x: xref === "paper" ? area.left + x * (area.right - area.left) : pixelOf(area.x, x),
    y: yref === "paper" ? area.bottom - y * (area.bottom - area.top) : pixelOf(area.y, y),
  });

  /** @type {(shape: FigureShape, area: PlotArea) => SVGElement} */
  function shapeOf(shape, area) {
    const start = placeOf(shape.x0, shape.y0, shape, area);
    const end = placeOf(shape.x1, shape.y1, shape, area);
    const d = shape.type === "rect" ? `M${start.x},${start.y}H${end.x}V${end.y}H${start.x}Z` : pathThrough([start, end]);
    return element("path", { d, ...strokeOf(shape.line), fill: shape.fillcolor ?? "none" });
  }

  /**
   * A region's name, from 66-regions.js.
   * @type {(name: FigureAnnotation, area: PlotArea) => SVGElement[]}
   */
  function regionName(name, area) {
    const target = placeOf(name.x, name.y, name, area);
    const centre = { x: target.x + (name.ax ?? 0), y: target.y + (name.ay ?? 0) };
    const text = words(name.text, centre, "middle center", name.font);
    if (!name.bgcolor) return [text];
    const { width, height } = chagas.geometry.sizeOf(name.text, name.font);
    const tag = { x: centre.x - width / 2 - 2.5, y: centre.y - height / 2 - 2, width: width + 5, height: height + 4 };
    return [
      element("path", { d: pathThrough([target, centre]), stroke: name.font.color }),
      element("circle", { cx: target.x, cy: target.y, r: 2, fill: name.font.color }),
      element("rect", { ...tag, fill: name.bgcolor, stroke: name.bordercolor }),
      text,
    ];
  }

  /**
   * On a short log axis, the labels between the powers of ten are smaller.
   * @type {(axis: FigureAxis, value: number, font: Font) => Font}
   */
  const tickFont = ({ dtick }, value, font) =>
    dtick === "D2" && !value.toExponential(0).startsWith("1") ? { ...font, size: 0.75 * font.size } : font;

  /** @type {(layout: FigureLayout, area: PlotArea) => SVGElement[]} */
  function horizontalAxis({ xaxis, font }, { left, right, bottom, x }) {
    const ticks = chagas.geometry.ticksOf(xaxis, (right - left) / 80);
    const marks = ticks.map(({ value }) => `M${x.toPixel(value)},${bottom + 1}v${TICK_LENGTH}`).join("");
    const labelsTop = bottom + TICK_LENGTH + 6 + 0.25 * font.size;
    const titleFont = { size: Math.round(1.2 * font.size), ...xaxis.title.font };
    const labelsHeight = Math.max(0, ...ticks.map(({ text }) => chagas.geometry.sizeOf(text, font).height));
    const titleAnchor = { x: (left + right) / 2, y: labelsTop + labelsHeight + 1 };
    return [
      element("path", { d: `M${left},${bottom + 0.5}H${right}${marks}`, stroke: xaxis.linecolor }),
      ...ticks.map(({ value, text }) => words(text, { x: x.toPixel(value), y: labelsTop }, "bottom center", tickFont(xaxis, value, font))),
      words(xaxis.title.text ?? "", titleAnchor, "bottom center", titleFont),
    ];
  }

  /** @type {(layout: FigureLayout, area: PlotArea) => SVGElement[]} */
  function verticalAxis({ yaxis, font }, { left, right, top, bottom, y }) {
    const ticks = chagas.geometry.ticksOf(yaxis, (bottom - top) / 40);
    const grid = yaxis.showgrid === false ? [] : ticks.filter(({ value }) => top + 1 < y.toPixel(value) && y.toPixel(value) < bottom - 1);
    const labelsRight = left - 4;
    const labelsWidth = Math.max(0, ...ticks.map(({ text }) => chagas.geometry.sizeOf(text, font).width));
    const titleFont = { ...font, size: Math.round(1.2 * font.size), ...yaxis.title.font };
    const titleText = yaxis.title.text ?? "";
    const titleRight = Math.max(labelsRight - labelsWidth - 7, chagas.geometry.sizeOf(titleText, titleFont).height - 2);
    const title = words(titleText, { x: -(top + bottom) / 2, y: titleRight }, "top center", titleFont);
    return [
      element("path", { d: grid.map(({ value }) => `M${left},${y.toPixel(value)}H${right}`).join(""), stroke: yaxis.gridcolor }),
      ...ticks.map(({ value, text }) => words(text, { x: labelsRight, y: y.toPixel(value) + 1 }, "middle left", tickFont(yaxis, value, font))),
      element("g", { transform: "rotate(-90)" }, title),
    ];
  }

  /**
   * Hatching and the shapes of dots carry meaning, so a figure that has them is not shown without them.
   * @param {FigureTrace} trace
   */
  function isPlain({ type, fillpattern, marker }) {
    const symbols = [marker?.symbol ?? "circle"].flat();
    return !type && !fillpattern && symbols.every((symbol) => symbol === "circle" || symbol === "circle-open");
  }

  /** @type {StandIn} */
  const standIn = {
    canDraw: ({ data, layout }) => Boolean(layout.xaxis.range && layout.yaxis.range) && data.every(isPlain),

    draw(graph, data, layout) {
      const area = chagas.geometry.areaOf(layout);
      const points = pointsOf(data, area);
      /** @type {(trace: FigureTrace, index: number) => SVGElement[]} */
      const marksOf = (trace, index) => dotsAndLabels(trace, points[index], area, layout.font);
      const inner = { x: area.left, y: area.top, width: area.right - area.left, height: area.bottom - area.top };
      const clipped = element(
        "svg",
        { ...inner, viewBox: Object.values(inner).join(" ") },
        ...data.map((trace, index) => groupOf(trace, fillAndLine(data, points, index, area))),
        ...(layout.shapes ?? []).map((shape) => shapeOf(shape, area)),
      );
      const whole = element(
        "svg",
        { class: "stand-in", width: layout.width, height: layout.height, fill: layout.font.color, "aria-hidden": "true" },
        ...verticalAxis(layout, area),
        ...horizontalAxis(layout, area),
        clipped,
        ...data.flatMap((trace, index) => (trace.mode === "lines" ? [] : groupOf(trace, marksOf(trace, index)))),
        ...(layout.annotations ?? []).flatMap((name) => regionName(name, area)),
      );
      standIn.remove(graph);
      graph.append(whole);
    },

    remove: (graph) => graph.querySelector(".stand-in")?.remove(),
  };
  Object.assign(chagas, { standIn });
})();
