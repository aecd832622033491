// A figure in pixels, before Plotly draws it: the size of a text, where a value falls, and the ticks of an axis.
(() => {
  const LINE = 1.3; // Plotly's spacing, in font sizes
  const SMALLER = 0.7; // its subscripts
  const MOST_WIDTHS = 2000;
  const FEWEST_KEPT = 5; // characters at each end of a shortened text
  const pen = /** @type {CanvasRenderingContext2D} */ (document.createElement("canvas").getContext("2d"));

  /** @param {string} text */
  const unescaped = (text) => text.replaceAll("&lt;", "<").replaceAll("&gt;", ">").replaceAll("&amp;", "&");

  /**
   * @param {string} line with Plotly's tags
   * @param {Font} font
   */
  function measured(line, font) {
    let width = 0;
    let weight = "normal";
    let size = font.size;
    for (const part of line.split(/(<[^>]*>)/)) {
      if (part === "<b>" || part === "</b>") weight = part === "<b>" ? "bold" : "normal";
      else if (/^<\/?su[bp]>$/.test(part)) size = part[1] === "/" ? font.size : SMALLER * font.size;
      else if (part && !part.startsWith("<")) {
        pen.font = `${weight} ${size}px ${font.family}`;
        width += pen.measureText(unescaped(part)).width;
      }
    }
    return width;
  }

  /** @type {Map<string, number>} a drag asks for the same ones in every frame */
  const widths = new Map();

  /** @type {(line: string, font: Font) => number} */
  function widthOf(line, font) {
    const key = `${font.size} ${font.family} ${line}`;
    const width = widths.get(key) ?? measured(line, font);
    if (widths.size > MOST_WIDTHS) widths.clear();
    widths.set(key, width);
    return width;
  }

  /** @type {Geometry["sizeOf"]} */
  function sizeOf(text, font) {
    const lines = text.split("<br>");
    return { width: Math.max(...lines.map((line) => widthOf(line, font))), height: LINE * font.size * lines.length };
  }

  /** @type {Geometry["wrapped"]} */
  function wrapped(text, font, width) {
    /** @type {string[]} */
    const lines = [];
    for (const word of text.split(" ")) {
      const longer = `${lines.at(-1)} ${word}`;
      if (lines.length && widthOf(longer, font) <= width) lines[lines.length - 1] = longer;
      else lines.push(word);
    }
    return lines.join("<br>");
  }

  /**
   * The longest run of text between tags loses its middle, so that a symbol or a number beside it is kept.
   * @type {(line: string, font: Font, width: number) => string}
   */
  function shortenedLine(line, font, width) {
    if (widthOf(line, font) <= width) return line;
    const parts = line.split(/(<[^>]*>)/).map((part) => part.match(/<[^>]*>|&\w+;|./gu) ?? []);
    const longest = parts.reduce((most, part) => (part.length > most.length ? part : most));
    /** @param {number} kept characters at each end */
    const cutTo = (kept) =>
      parts.flatMap((part) => (part === longest ? [...part.slice(0, kept), "…", ...part.slice(-kept)] : part)).join("");
    let kept = Math.floor((longest.length - 2) / 2);
    if (kept < FEWEST_KEPT) return line;
    while (kept > FEWEST_KEPT && widthOf(cutTo(kept), font) > width) kept -= 1;
    return shortenedLine(cutTo(kept), font, width);
  }

  /** @type {Geometry["shortened"]} */
  function shortened(text, font, width) {
    const lines = text.split("<br>");
    return lines.map((line) => shortenedLine(line, font, width)).join("<br>");
  }

  /**
   * @param {FigureAxis} axis
   * @param {number} start the pixel of its first end
   * @param {number} end
   * @returns {Scale}
   */
  function scaleOf({ range = [0, 1], type }, start, end) {
    const pixels = (end - start) / (range[1] - range[0]);
    return {
      toPixel: (value) => start + pixels * ((type === "log" ? Math.log10(value) : value) - range[0]),
      toValue(pixel) {
        const linear = range[0] + (pixel - start) / pixels;
        return type === "log" ? 10 ** linear : linear;
      },
    };
  }

  /** @type {Geometry["areaOf"]} */
  function areaOf({ margin, width, height, xaxis, yaxis }) {
    const box = { left: margin.l, right: width - margin.r, top: margin.t, bottom: height - margin.b };
    return { ...box, x: scaleOf(xaxis, box.left, box.right), y: scaleOf(yaxis, box.bottom, box.top) };
  }

  /**
   * @param {number} value
   * @param {number} largest on its axis, which decides between plain numbers and powers of ten
   */
  function written(value, largest) {
    const [point, group] = chagas.say("separators");
    const power = Math.floor(Math.log10(largest) + 1e-9);
    const hasPower = value !== 0 && Math.abs(power) > 6;
    const digits = (hasPower ? value / 10 ** power : value).toLocaleString("en", { maximumSignificantDigits: 10 });
    const local = digits.replace(/[.,]/g, (mark) => (mark === "." ? point : group));
    return (hasPower ? `${local}×10<sup>${power}</sup>` : local).replaceAll("-", "−");
  }

  /**
   * Multiples of 1, 2 or 5 times a power of ten.
   * @param {number[]} range
   * @param {number} room for so many ticks
   */
  function roundValues([low, high], room) {
    const rough = (high - low) / (Math.min(Math.max(room, 4), 9) + 1);
    const unit = 10 ** Math.floor(Math.log10(rough));
    const step = unit * ([2, 5].find((factor) => factor > rough / unit) ?? 10);
    const first = Math.ceil(low / step - 1e-4);
    const last = Math.floor(high / step + 1e-4);
    return Array.from({ length: last - first + 1 }, (_, index) => (first + index) * step);
  }

  /**
   * For two decades or fewer. 60-figure.js gives a longer log axis its ticks.
   * @param {number[]} range in decades
   * @param {number} room
   */
  function logValues([low, high], room) {
    if (high - low <= 0.7) return roundValues([10 ** low, 10 ** high], room);
    return [0, 1, 2]
      .flatMap((decade) => [1, 2, 5].map((digit) => digit * 10 ** (Math.floor(low) + decade)))
      .filter((value) => low - 1e-9 <= Math.log10(value) && Math.log10(value) <= high + 1e-9);
  }

  /** @type {Geometry["ticksOf"]} */
  function ticksOf({ range = [0, 1], type, tickvals, ticktext }, room) {
    const values = tickvals ?? (type === "log" ? logValues(range, room) : roundValues(range, room));
    const largest = Math.max(...values.map(Math.abs));
    return values.map((value, index) => ({ value, text: ticktext?.[index] ?? written(value, largest) }));
  }

  chagas.geometry = {
    unescaped,
    sizeOf,
    wrapped,
    shortened,
    areaOf,
    ticksOf,
    around: (x, y, { width, height }) => ({
      left: x - width / 2,
      right: x + width / 2,
      top: y - height / 2,
      bottom: y + height / 2,
    }),
    meet: (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom - 0.01 && b.top < a.bottom - 0.01,
    holds: (outer, inner) =>
      outer.left <= inner.left && inner.right <= outer.right && outer.top <= inner.top && inner.bottom <= outer.bottom,
  };
})();
