// Moves the curves of a drawn graph by rewriting their SVG. Even Plotly's quickest call checks the whole figure
// again, which costs ten times as much. Plotly redraws properly once the slider rests; see 62-drawing.js.
(() => {
  const FAR = 1e5; // pixels, for zero on a log axis

  // Gives false, having changed nothing, for a trace that it cannot move.
  function mover(graph, trace, index) {
    const { xaxis, yaxis } = graph._fullLayout;
    const group = graph.querySelector(`.trace${graph._fullData[index]?.uid}`);
    if (!group || trace.stackgroup || trace.fill === "tonexty" || trace.text?.some((text) => text.includes("<br>")))
      return false;
    const pixel = (axis, value) => {
      const at = axis.c2p(value, true);
      return Math.round(10 * Math.min(Math.max(at, -FAR), FAR)) / 10;
    };
    const points = trace.x.map((x, i) =>
      Number.isNaN(x + trace.y[i]) ? null : [pixel(xaxis, x), pixel(yaxis, trace.y[i])],
    );
    const [lines, fill, dots, texts] = [".js-line", ".js-fill", ".point", ".textpoint"].map((each) => [
      ...group.querySelectorAll(each),
    ]);
    const oneEach = (elements) => elements.length === points.length && !points.includes(null);
    const has = (mode) => trace.mode.includes(mode);
    if ((has("lines") && !lines.length) || (has("markers") && !oneEach(dots)) || (has("text") && !oneEach(texts)))
      return false;
    if (trace.fill && !fill.length) return false;
    return () => {
      const path = points.map((point, i) => (point ? `${points[i - 1] ? "L" : "M"}${point}` : "")).join("");
      lines.forEach((line, i) => line.setAttribute("d", i ? "" : path));
      const floor = trace.fill === "tozeroy" ? `V${pixel(yaxis, 0)}H${points[0]?.[0] ?? 0}` : "";
      fill[0]?.setAttribute("d", path && `${path}${floor}Z`);
      dots.forEach((dot, i) => dot.setAttribute("transform", `translate(${points[i]})`));
      texts.forEach(({ firstChild: text }, i) => {
        if (!text) return; // it found no room
        ["x", "y"].forEach((name, k) => text.setAttribute(name, points[i][k]));
        const number = text.querySelector("tspan");
        if (number) number.textContent = trace.text[i].match(/<b>(.*)<\/b>/)?.[1] ?? number.textContent;
      });
      Object.assign(graph.data[index], { x: trace.x, y: trace.y });
    };
  }

  chagas.sketch = (graph, data, indices) => {
    const moves = indices.map((index) => mover(graph, data[index], index));
    if (moves.includes(false)) return false;
    moves.forEach((move) => move());
    return true;
  };
})();
