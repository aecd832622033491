// Zoom by the keyboard. Plotly's own needs a mouse.
(() => {
  const CLOSER = 0.6; // the share of an axis that one step leaves in sight
  const SHIFT = 0.2;
  const NARROWEST = 1e-6; // of the whole axis

  /** @typedef {{ axis: "xaxis" | "yaxis", scale?: number, shift?: number }} Step */

  /** @type {Record<string, Step>} */
  const ZOOMS = {
    "+": { axis: "xaxis", scale: CLOSER },
    "=": { axis: "xaxis", scale: CLOSER }, // the same key without Shift
    "-": { axis: "xaxis", scale: 1 / CLOSER },
    PageUp: { axis: "yaxis", scale: CLOSER },
    PageDown: { axis: "yaxis", scale: 1 / CLOSER },
  };
  /** @type {Record<string, Step>} */
  const PANS = {
    ArrowLeft: { axis: "xaxis", shift: -SHIFT },
    ArrowRight: { axis: "xaxis", shift: SHIFT },
    ArrowDown: { axis: "yaxis", shift: -SHIFT },
    ArrowUp: { axis: "yaxis", shift: SHIFT },
  };

  /**
   * It stays within the whole axis. Nothing where it has become the whole again.
   * @param {number[]} shown
   * @param {number[]} whole
   * @param {Step} step
   * @param {number} [middle]
   */
  function rangeAfter(shown, whole, { scale = 1, shift = 0 }, middle = (shown[0] + shown[1]) / 2) {
    const most = whole[1] - whole[0];
    const width = Math.max(scale * (shown[1] - shown[0]), NARROWEST * most);
    if (width > 0.999 * most) return null;
    const first = Math.min(Math.max(middle + (shift - 0.5) * width, whole[0]), whole[1] - width);
    return [first, first + width];
  }

  // Where the arrows move a marker they do not pan, and the zoom closes in on the marker.
  chagas.zoomByKey = (event, drawing, markerX) => {
    const isZoomed = Object.keys(drawing.zoom).length > 0;
    if (event.ctrlKey || event.metaKey || event.altKey || !drawing.graph._fullLayout) return false;
    if (event.key === "Escape" || event.key === "0") {
      if (isZoomed) drawing.unzoom();
      return isZoomed;
    }
    const step = ZOOMS[event.key] ?? (isZoomed && markerX === undefined ? PANS[event.key] : undefined);
    if (!step) return false;
    const { range, type } = drawing.graph._fullLayout[step.axis];
    drawing.whole[step.axis] ??= [...range]; // of an axis that Plotly ranges by itself
    const whole = drawing.whole[step.axis] ?? range;
    const middle = step.axis === "xaxis" && markerX ? (type === "log" ? Math.log10(markerX) : markerX) : undefined;
    const next = rangeAfter(drawing.zoom[step.axis] ?? whole, whole, step, middle);
    if (next) drawing.zoom[step.axis] = next;
    else delete drawing.zoom[step.axis];
    drawing.onZoom(Object.keys(drawing.zoom).length > 0);
    drawing.schedule();
    return true;
  };
})();
