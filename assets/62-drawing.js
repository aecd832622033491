// Keeps one Plotly graph in step with its figure. In a drag only the curves move, and the axes change only
// when a curve would leave them. Until Plotly has arrived, 57-stand-in.js draws the same figure.
(() => {
  const { state } = chagas;
  const CONFIG = { displayModeBar: false, showSendToCloud: false, doubleClick: false, showTips: false };
  const REST = 200;
  const MOVING = new Set(["x", "y", "text"]);
  const shownOf = (props) => chagas.preview?.figureOf(props) ?? props.figure;
  const wording = (text) => text.replace(/<b>.*<\/b>/, "");
  const shapeOf = ({ data, layout }) =>
    JSON.stringify([
      layout,
      data.map((trace) => (trace.type ? trace : [{ ...trace, x: 0, y: 0, text: 0 }, trace.text?.map(wording)])),
    ]);

  // A page is printed before its new layout can be measured, so these repeat the sizes in zz-print.css.
  const onPaper = (graph) =>
    graph.closest(".levers")
      ? [220, 150]
      : [graph.closest(".wide") ? 680 : 335, graph.closest(".tall, .wide") ? 340 : 210];

  chagas.Drawing = class {
    constructor(graph, onZoom) {
      Object.assign(this, { graph, onZoom, zoom: {}, whole: {}, visible: false, size: [0, 0], turn: Promise.resolve() });
      graph.drawing = this;
      this.sizes = new ResizeObserver(() => {
        this.size = [graph.clientWidth, graph.clientHeight];
        this.scale = parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;
        this.schedule();
      });
      this.sight = new IntersectionObserver((entries) => {
        this.visible = entries.at(-1).isIntersecting;
        this.schedule();
      });
      [this.sizes, this.sight].forEach((observer) => observer.observe(graph));
      this.unsubscribe = chagas.subscribe(() => this.schedule());
    }

    show(props) {
      this.props = props;
      this.graph.dataset.drawn = false;
      this.schedule();
    }

    close() {
      [this.sizes, this.sight].forEach((observer) => observer.disconnect());
      this.unsubscribe();
      this.props = null;
      [this.timer, this.rest].forEach(clearTimeout);
      if (this.listening) this.turn.then(() => Plotly.purge(this.graph));
    }

    // A plot that is out of sight waits for a pause. The first stand-in comes in the same frame as the verdict.
    schedule(now = this.visible || (state.plotly !== "ready" && !this.shown)) {
      clearTimeout(this.timer);
      if (!now) return void (this.timer = setTimeout(() => this.schedule(true), 400));
      if (this.scheduled) return;
      this.scheduled = true;
      this.turn = this.turn
        .then(() => this.draw())
        .then(
          () => (this.graph.dataset.drawn = !this.sketched && Boolean(this.drawn) && this.drawn === this.props?.figure),
        )
        .catch(console.error);
    }

    // Firefox copies the page for the printer as soon as `beforeprint` returns, before any promise is kept.
    drawAtOnce() {
      this.draw().catch(console.error);
    }

    // The range of each axis and its place in pixels, whoever drew it. Nothing, until it is drawn.
    axes() {
      if (!this.layout) return undefined;
      const { xaxis, yaxis } = this.graph._fullLayout ?? this.layout;
      if (!this.graph._fullLayout) return { xaxis, yaxis, area: chagas.geometry.areaOf(this.layout) };
      const [left, top] = [xaxis._offset, yaxis._offset];
      return { xaxis, yaxis, area: { left, top, right: left + xaxis._length, bottom: top + yaxis._length } };
    }

    unzoom() {
      this.zoom = {};
      this.onZoom(false);
      this.schedule();
    }

    // The figure as it should look now, for the screen or for a download.
    figure(theme, scale, wide = this.size[0] >= 520) {
      const { marker, live, narrowNames } = this.props;
      const found = chagas.plotlyFigure(shownOf(this.props), theme, scale);
      const { xaxis, yaxis } = found.layout;
      const meaning = JSON.stringify([xaxis.title, yaxis.title, xaxis.type, yaxis.type]);
      if (meaning !== this.meaning || (this.visit !== state.visit && !state.view.hold)) {
        Object.assign(this, { meaning, visit: state.visit, ranges: null, zoom: {} });
        this.onZoom(false);
      }
      if (live && this.ranges && state.view.hold) [xaxis.range, yaxis.range] = this.ranges;
      else if (live && this.ranges && state.dragging) {
        // An axis that must grow in a drag grows with room to spare, as each change is a full redraw.
        const [wanted, shown] = [yaxis.range[1], this.ranges[1][1]];
        const top = wanted <= shown ? shown : yaxis.type === "log" ? wanted : 1.25 * wanted;
        yaxis.range = [Math.min(yaxis.range[0], this.ranges[1][0]), top];
      }
      this.ranges = [xaxis.range, yaxis.range].map((range) => range && [...range]);
      if (this.ranges[0] || !this.zoom.xaxis) this.whole.xaxis = this.ranges[0];
      if (this.ranges[1] || !this.zoom.yaxis) this.whole.yaxis = this.ranges[1];
      const at = chagas.markerOf(this.props);
      if (at) found.data.push(chagas.markerTrace(marker, at, found.layout, theme));
      // Plotly makes a class of each uid, by which stale.css finds the steady states. A trace with no uid would inherit
      // that of the trace which was in its place.
      found.data.forEach((trace, index) => (trace.uid = `${trace.meta === "steady" ? "steady" : "other"}${index}`));
      for (const name in this.zoom) found.layout[name].range = [...this.zoom[name]];
      if (narrowNames && !wide) found.data[0].y = narrowNames;
      return found;
    }

    async draw() {
      this.scheduled = false;
      if (!this.props || !this.size[0] || !this.size[1]) return;
      const { graph, props } = this;
      const theme = chagas.theme();
      const hasPlotly = state.plotly === "ready";
      const inputs = JSON.stringify([
        hasPlotly,
        theme,
        this.size,
        chagas.printing,
        this.zoom,
        chagas.markerOf(props),
        props.live && [!state.dragging, state.view.hold],
      ]);
      const shown = shownOf(props);
      if (shown === this.shown && inputs === this.inputs) return;
      Object.assign(this, { drawn: hasPlotly && props.figure, shown, inputs });
      if (!hasPlotly && !chagas.standIn.canDraw(props.figure)) {
        this.layout = null;
        return chagas.standIn.remove(graph);
      }
      const { data, layout } = this.figure(theme, chagas.printing ? 0.85 : this.scale);
      [layout.width, layout.height] = chagas.printing ? onPaper(graph) : this.size;
      chagas.placeLabels(data, layout);
      if (props.years) chagas.tellAxes(graph, layout);
      this.layout = layout;
      if (!hasPlotly) return chagas.standIn.draw(graph, data, layout);
      const shape = shapeOf({ data, layout });
      const ranged = layout.xaxis.range && layout.yaxis.range;
      clearTimeout(this.rest);
      if (shape === this.shape && ranged) {
        const same = (a, b) => a === b || (a.length === b.length && a.every((value, i) => Object.is(value, b[i])));
        const moved = [...data.keys()].filter(
          (i) => ![...MOVING].every((key) => same(data[i][key], graph.data[i][key])),
        );
        if (!moved.length && !this.sketched) return;
        this.sketched = chagas.sketch(graph, data, moved);
        if (this.sketched) return this.redrawAtRest();
      }
      const first = !this.listening;
      Object.assign(this, { shape, sketched: false, listening: true });
      await Plotly.react(graph, data, layout, CONFIG);
      chagas.standIn.remove(graph);
      if (first) this.listen();
    }

    // Hovering and zooming need Plotly to know the curves that are shown.
    redrawAtRest() {
      this.rest = setTimeout(() => {
        if (state.dragging || chagas.flying()) return this.redrawAtRest();
        Object.assign(this, { shape: null, inputs: null });
        this.schedule();
      }, REST);
    }

    listen() {
      this.graph.on("plotly_doubleclick", () => this.unzoom());
      this.graph.on("plotly_relayout", (changes) => {
        const zoomed = ["xaxis", "yaxis"].filter((name) =>
          Object.keys(changes).some((key) => key.startsWith(`${name}.range`)),
        );
        zoomed.forEach((name) => (this.zoom[name] = [...this.graph.layout[name].range]));
        if (zoomed.length) this.onZoom(true);
        this.schedule();
      });
    }
  };
})();
