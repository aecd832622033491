// Clicks and drags in a plot, as shares of the way along its axes, and where its marker is.
(() => {
  const SLACK = 5; // pixels that a click may move

  // A view with several plots sends all its values, and each plot says which are its own.
  chagas.markerOf = ({ marker, markerAt }) => {
    const values = marker ? chagas.state.marker : undefined;
    return values && (markerAt?.map((place) => values[place]) ?? values);
  };

  /**
   * Nothing, until the graph is drawn.
   * @param {PlotlyGraph} graph
   * @param {React.MouseEvent} event
   */
  function sharesAt(graph, { clientX, clientY }) {
    const area = graph.drawing?.axes()?.area;
    if (!area) return [];
    const { left, top } = graph.getBoundingClientRect();
    return [(clientX - left - area.left) / (area.right - area.left), (area.bottom - (clientY - top)) / (area.bottom - area.top)];
  }

  /**
   * A region's tag lies over other regions, and stands for the place that it points at.
   * @param {PlotlyGraph} graph
   * @param {React.MouseEvent} event
   */
  function sharesChosen(graph, event) {
    const { left, top } = graph.getBoundingClientRect();
    const pointer = chagas.geometry.around(event.clientX - left, event.clientY - top, { width: 0, height: 0 });
    const tag = graph.drawing?.layout?.meta?.tags.find(({ box }) => chagas.geometry.holds(box, pointer));
    return tag ? [tag.target.x, tag.target.y] : sharesAt(graph, event);
  }

  /** @param {number[]} shares */
  const isInside = (shares) => shares.length > 0 && shares.every((share) => share >= 0 && share <= 1);

  chagas.usePointer = (graph, drags, set) => {
    const press = React.useRef({ x: 0, y: 0, held: false, dragged: false });
    /** @param {React.MouseEvent} event */
    const hasMoved = ({ clientX, clientY }) => Math.hypot(clientX - press.current.x, clientY - press.current.y) > SLACK;
    const letGo = () => {
      press.current.held = false;
    };
    return {
      onPointerDown(event) {
        const held = event.button === 0 && isInside(sharesAt(graph.current, event));
        press.current = { x: event.clientX, y: event.clientY, held, dragged: false };
        if (drags && held) event.currentTarget.setPointerCapture(event.pointerId);
      },
      onPointerMove(event) {
        if (!drags || !press.current.held || !(press.current.dragged || hasMoved(event))) return;
        // A finger that goes up or down is scrolling, and the browser is about to take it over.
        const scrolls = Math.abs(event.clientY - press.current.y) > Math.abs(event.clientX - press.current.x);
        if (!press.current.dragged && event.pointerType === "touch" && scrolls) return;
        if (!press.current.dragged) chagas.update({ dragging: "a plot" });
        press.current.dragged = true;
        set(sharesAt(graph.current, event), false);
      },
      onPointerUp: letGo,
      onPointerCancel: letGo,
      onClick(event) {
        const shares = sharesChosen(graph.current, event);
        if (!press.current.dragged && !hasMoved(event) && isInside(shares)) set(shares, true);
      },
    };
  };
})();
