// Keeps a figure's words inside it and clear of each other. The server cannot, as it knows no sizes in pixels.
(() => {
  const { sizeOf, wrapped, shortened, areaOf, meet, holds } = chagas.geometry;
  const EDGE = 1e29; // a label further out than this belongs at the plot's edge; see layouts/parts/labels.py
  const TITLE = 1.2; // Plotly's size of an axis's title, in font sizes
  const BAR_NAMES = { whole: 0.58, shortened: 0.5 }; // the shares of a plot's width that they may take
  const GAP = 3; // pixels between labels side by side

  /** @type {(value: number, least: number, most: number) => number} */
  const clamped = (value, least, most) => Math.max(Math.min(value, most), least);

  /**
   * As long as the longest number that Plotly may choose for a linear axis, which has up to ten.
   * @param {number[]} range
   */
  function longestTick([low, high]) {
    const largest = Math.max(Math.abs(low), Math.abs(high));
    if (largest >= 1e6 || largest < 1e-5) return "0.5×10<sup>−10</sup>";
    const decimals = clamped(Math.ceil(-Math.log10((high - low) / 5) - 1e-9), 0, 12);
    const separator = largest >= 1000 ? "," : "";
    return (low < 0 ? "−" : "") + largest.toFixed(decimals) + separator;
  }

  /** @param {FigureLayout} layout */
  function fitTicks({ yaxis, margin, font }) {
    const isChosenByPlotly = yaxis.type === "linear" && !yaxis.tickvals;
    if (isChosenByPlotly && !yaxis.range) yaxis.automargin = true; // no label of ours depends on its size
    const chosen = isChosenByPlotly && yaxis.range ? sizeOf(longestTick(yaxis.range), font).width + 1.8 * font.size : 0;
    const given = Math.max(...(yaxis.ticktext ?? []).map((text) => sizeOf(text, font).width)) + 2.2 * font.size;
    margin.l = Math.max(margin.l, Math.ceil(chosen), Math.ceil(given)); // with the title beside them
    // Plotly hides the top label if its exponent would be cut off.
    const labels = isChosenByPlotly && yaxis.range ? [longestTick(yaxis.range)] : (yaxis.ticktext ?? []);
    if (labels.some((label) => label.includes("<sup>"))) margin.t = Math.max(margin.t, font.size);
  }

  /**
   * The names of level bars leave room for the bars. Each bar keeps its whole name, as two of one name would merge.
   * @param {FigureTrace[]} data
   * @param {FigureLayout} layout
   */
  function fitBarNames(data, { yaxis, font, width }) {
    const names = data.find(({ type }) => type === "bar")?.y ?? [];
    const fits = (/** @type {string} */ name) => sizeOf(name, font).width <= BAR_NAMES.whole * width;
    const texts = names.map(String).map((name) => (fits(name) ? name : shortened(name, font, BAR_NAMES.shortened * width)));
    if (texts.some((text, index) => text !== String(names[index]))) {
      Object.assign(yaxis, { tickmode: "array", tickvals: names, ticktext: texts });
    }
  }

  /**
   * Along a few decades Plotly may label every digit, and 8, 9 and 10 then meet. "D2" labels 1, 2 and 5.
   * @param {FigureAxis} axis
   */
  function thinLogTicks(axis) {
    if (axis.type !== "log" || axis.tickvals || !axis.range) return;
    if (axis.range[1] - axis.range[0] > 0.7) axis.dtick = "D2";
  }

  /**
   * A title that is too long for its axis gets a second line, then a smaller font, and at last an ellipsis.
   * @param {FigureLayout} layout
   * @param {"xaxis" | "yaxis"} name
   */
  function fitTitle(layout, name) {
    const { title } = layout[name];
    const { l, r, t, b } = layout.margin;
    // A title is centred on its axis, so the narrower margin decides.
    const room = (name === "xaxis" ? layout.width - Math.abs(l - r) : layout.height - Math.abs(b - t)) - 2 * GAP;
    const font = { ...layout.font, size: Math.round(TITLE * layout.font.size) };
    if (!title.text || sizeOf(title.text, font).width <= room) return;
    let text;
    do {
      font.size -= 1;
      text = wrapped(title.text, font, room);
    } while (font.size > 0.8 * layout.font.size && (text.split("<br>").length > 2 || sizeOf(text, font).width > room));
    layout[name].title = { ...title, text: shortened(text, font, room), font };
    const extra = sizeOf(text, font).height - sizeOf("", font).height;
    if (name === "xaxis") Object.assign(layout.margin, { b: b + extra });
    else Object.assign(layout.margin, { l: l + extra });
  }

  /**
   * Where Plotly puts a text.
   * @param {Point} anchor
   * @param {string} position such as "top left"
   * @param {Size} size
   * @param {number} fontSize
   * @returns {Box}
   */
  function boxOf({ x, y }, position, { width, height }, fontSize) {
    const [level, side] = position.split(" ");
    const left = x - width * ({ left: 1, right: 0 }[side] ?? 0.5);
    const lead = 0.3 * fontSize; // of a line's height, which Plotly does not count
    const top = y - (height - lead) * ({ top: 1, bottom: 0 }[level] ?? 0.5) - (2 * lead) / 3;
    return { left: left - GAP / 2, right: left + width + GAP / 2, top, bottom: top + height };
  }

  /** @type {(box: Box, by: Point) => Box} */
  const moved = (box, { x, y }) => ({ left: box.left + x, right: box.right + x, top: box.top + y, bottom: box.bottom + y });

  /** The boxes that are taken in one plot. */
  class Room {
    /** @param {FigureLayout} layout */
    constructor(layout) {
      this.area = areaOf(layout);
      this.bounds = { left: this.area.left - GAP, right: layout.width + GAP, top: 0, bottom: this.area.bottom };
      /** @type {Box[]} */
      this.taken = [];
    }

    /** @param {Box} box */
    isFree(box) {
      return holds(this.bounds, box) && !this.taken.some((other) => meet(box, other));
    }

    /**
     * Nothing for a point that a zoom has left outside, which Plotly hides.
     * @param {number} x
     * @param {number} y
     */
    anchorOf(x, y) {
      const { area } = this;
      const anchor = {
        x: x < -EDGE ? area.left : area.x.toPixel(x),
        y: y > EDGE ? area.top : area.y.toPixel(y),
      };
      const inside = { x: clamped(anchor.x, area.left, area.right), y: clamped(anchor.y, area.top, area.bottom) };
      return Math.hypot(anchor.x - inside.x, anchor.y - inside.y) < 1 ? inside : null;
    }

    /**
     * The shortest move that frees a box: sideways only to stay in sight, and then up or down.
     * @param {Box} box
     * @param {Point} anchor which must stay within the axes
     */
    moveFor(box, anchor) {
      const { area, bounds } = this;
      const x = clamped(0, bounds.left - box.left + 0.1, bounds.right - box.right - 0.1);
      const ups = [bounds.bottom - 0.1, ...this.taken.map((other) => other.top)].map((edge) => edge - box.bottom);
      const downs = [bounds.top + 0.1, ...this.taken.map((other) => other.bottom)].map((edge) => edge - box.top);
      return [0, ...ups, ...downs]
        .filter((y) => area.top <= anchor.y + y && anchor.y + y <= area.bottom)
        .sort((a, b) => Math.abs(a) - Math.abs(b))
        .map((y) => ({ x, y }))
        .find((move) => this.isFree(moved(box, move)));
    }
  }

  /**
   * A label that has no room is left out. In a trace of `spots`, each text takes the first of its places that is free.
   * @param {FigureTrace} trace
   * @param {Room} room
   * @param {Font} font
   */
  function placeTexts(trace, room, font) {
    const { area } = room;
    // Cut short, the words of a timed change would say nothing, and would cover a small plot.
    const width = trace.meta === "change-words" ? Infinity : area.right - area.left;
    const texts = trace.text.map((text) => shortened(text, font, width));
    const placed = { x: [...trace.x], y: [...trace.y], text: [...texts] };
    const shown = new Set();
    texts.forEach((text, index) => {
      const anchor = room.anchorOf(trace.x[index], trace.y[index]);
      if (!anchor) return;
      const position = Array.isArray(trace.textposition) ? trace.textposition[index] : trace.textposition;
      const box = boxOf(anchor, position, sizeOf(text, font), font.size);
      let move;
      if (trace.meta !== "spots") move = room.moveFor(box, anchor);
      else if (!shown.has(text) && holds(area, box) && room.isFree(box)) move = { x: 0, y: 0 };
      if (!move) return void (placed.text[index] = "");
      shown.add(text);
      room.taken.push(moved(box, move));
      // A hair inside, or rounding could put it out of the range.
      placed.x[index] = area.x.toValue(clamped(anchor.x + move.x, area.left + 0.01, area.right - 0.01));
      placed.y[index] = area.y.toValue(clamped(anchor.y + move.y, area.top + 0.01, area.bottom - 0.01));
    });
    Object.assign(trace, placed);
  }

  chagas.placeLabels = (data, layout) => {
    fitTicks(layout);
    fitBarNames(data, layout);
    thinLogTicks(layout.xaxis);
    thinLogTicks(layout.yaxis);
    fitTitle(layout, "yaxis");
    fitTitle(layout, "xaxis");
    if (!layout.xaxis.range || !layout.yaxis.range) return;
    const room = new Room(layout);
    if (layout.regions) room.taken.push(...chagas.nameRegions(data, layout, layout.regions));
    delete layout.regions;
    for (const trace of data.filter(({ mode }) => mode === "text")) {
      placeTexts(trace, room, { ...layout.font, size: trace.textfont.size });
    }
  };
})();
