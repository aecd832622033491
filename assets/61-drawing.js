// Keeps one Plotly graph in step with its figure. In a drag only the curves move, which is several times
// quicker than a redraw, and the axes change only when a curve would leave them.
(() => {
  const { state } = chagas;
  const CONFIG = { displayModeBar: false, showSendToCloud: false, doubleClick: false, showTips: false };
  const IN_PLACE = { transition: { duration: 0 }, frame: { duration: 0, redraw: false }, mode: "immediate" };
  const loaded = new Promise((done) => {
    if (window.Plotly) done();
    document.getElementById("plotly").addEventListener("load", done);
  });
  const MOVING = new Set(["x", "y", "text"]);
  const shapeOf = ({ data, layout }) =>
    JSON.stringify([layout, data.map((trace) => (trace.type ? trace : Object.entries(trace).filter(([key]) => !MOVING.has(key))))]);

  chagas.Drawing = class {
    constructor(graph, onZoom) {
      Object.assign(this, { graph, onZoom, zoom: {}, visible: false, size: [0, 0], turn: Promise.resolve(loaded) });
      this.sizes = new ResizeObserver(() => {
        this.size = [graph.clientWidth, graph.clientHeight];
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
      this.schedule();
    }

    close() {
      [this.sizes, this.sight].forEach((observer) => observer.disconnect());
      this.unsubscribe();
      this.props = null;
      clearTimeout(this.timer);
      this.turn.then(() => Plotly.purge(this.graph));
    }

    // A plot that is out of sight waits for a pause.
    schedule(now = this.visible || chagas.printing) {
      clearTimeout(this.timer);
      if (!now) return void (this.timer = setTimeout(() => this.schedule(true), 400));
      if (this.scheduled) return;
      this.scheduled = true;
      this.turn = this.turn.then(() => this.draw()).catch(console.error);
    }

    unzoom() {
      this.zoom = {};
      this.onZoom(false);
      this.schedule();
    }

    // The figure as it should look now, for the screen or for a download.
    figure(theme, scale) {
      const { figure, marker, live, narrowNames } = this.props;
      const found = chagas.plotlyFigure(figure, theme, scale);
      const { xaxis, yaxis } = found.layout;
      const meaning = JSON.stringify([xaxis.title, yaxis.title, xaxis.type, yaxis.type]);
      if (meaning !== this.meaning || (this.visit !== state.visit && !state.view.hold)) {
        Object.assign(this, { meaning, visit: state.visit, ranges: null, zoom: {} });
        this.onZoom(false);
      }
      if (live && this.ranges && state.view.hold) [xaxis.range, yaxis.range] = this.ranges;
      else if (live && this.ranges && state.dragging) {
        yaxis.range = [Math.min(yaxis.range[0], this.ranges[1][0]), Math.max(yaxis.range[1], this.ranges[1][1])];
      }
      this.ranges = [xaxis.range, yaxis.range].map((range) => range && [...range]);
      if (marker && state.marker) found.data.push(chagas.markerTrace(marker, state.marker, found.layout, theme));
      for (const name in this.zoom) found.layout[name].range = [...this.zoom[name]];
      if (narrowNames && this.size[0] < 520) found.data[0].y = narrowNames;
      return found;
    }

    async draw() {
      this.scheduled = false;
      if (!this.props || !this.size[0] || !this.size[1]) return;
      const { graph, props } = this;
      const theme = chagas.theme();
      const inputs = JSON.stringify([theme, this.size, this.zoom, props.marker && state.marker, props.live && [!state.dragging, state.view.hold]]);
      if (props.figure === this.drawn && inputs === this.inputs) return;
      Object.assign(this, { drawn: props.figure, inputs });
      const scale = parseFloat(getComputedStyle(document.documentElement).fontSize) / 16;
      const { data, layout } = this.figure(theme, scale);
      [layout.width, layout.height] = this.size;
      const shape = shapeOf({ data, layout });
      if (shape !== this.shape) {
        const first = !this.shape;
        this.shape = shape;
        await Plotly.react(graph, data, layout, CONFIG);
        if (first) this.listen();
      } else {
        const same = (a, b) => a === b || (a.length === b.length && a.every((value, i) => Object.is(value, b[i])));
        const traces = [...data.keys()].filter((i) => ![...MOVING].every((key) => same(data[i][key], graph.data[i][key])));
        if (!traces.length) return;
        const moved = traces.map((i) => Object.fromEntries(Object.entries(data[i]).filter(([key]) => MOVING.has(key))));
        await Plotly.animate(graph, { data: moved, traces }, IN_PLACE).catch(() => {}); // rejected if a zoom cuts in
      }
      graph.dispatchEvent(new CustomEvent("chagas:drawn", { bubbles: true }));
    }

    listen() {
      this.graph.on("plotly_doubleclick", () => this.unzoom());
      this.graph.on("plotly_relayout", (changes) => {
        const zoomed = ["xaxis", "yaxis"].filter((name) => Object.keys(changes).some((key) => key.startsWith(`${name}.range`)));
        zoomed.forEach((name) => (this.zoom[name] = [...this.graph.layout[name].range]));
        if (zoomed.length) this.onZoom(true);
        this.schedule();
      });
    }
  };
})();
