// A figure in pixels, before Plotly draws it: the size of a text, and where a value falls in the plot.
(() => {
  const LINE = 1.3; // Plotly's spacing, in font sizes
  const SMALLER = 0.7; // its subscripts
  const MOST_WIDTHS = 2000;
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

  chagas.geometry = {
    sizeOf,
    wrapped,
    areaOf,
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
