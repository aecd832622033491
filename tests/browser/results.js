// What the page shows at full strength: each text and box, and where each line or set of points of a plot ends.
() => {
  /** @typedef {{ uid: string, name: string, meta?: string, mode?: string, text?: string[], y?: number[], z?: number[][] }} Trace */

  /** @type {(element: Element | null) => boolean} */
  const isPale = (element) => element !== null && (getComputedStyle(element).opacity === "0.4" || isPale(element.parentElement));
  /** @param {Element | null} element */
  const isShown = (element) => element?.checkVisibility() && !isPale(element) && !element.closest("#status, .graph, .unseen, .icon");

  /** @param {string} label */
  const numberIn = (label) => parseFloat(label.split("<b>")[1]?.replaceAll(",", ""));

  const texts = [];
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  while (walker.nextNode()) {
    const text = walker.currentNode.textContent?.trim();
    if (text && isShown(walker.currentNode.parentElement)) texts.push(text);
  }
  for (const box of document.querySelectorAll("input")) if (box.type === "text" && isShown(box)) texts.push(box.value);

  /** @type {Record<string, number>} */
  const ends = {};
  for (const graph of /** @type {NodeListOf<Element & { _fullData?: Trace[] }>} */ (document.querySelectorAll(".graph"))) {
    if (!graph.checkVisibility() || isPale(graph)) continue;
    graph._fullData?.forEach((trace, place) => {
      const isPlacedByRoom = trace.meta?.startsWith("change") || (trace.meta === "path-ends" && trace.mode === "text");
      if (isPlacedByRoom) return; // The height of these lines and words is no result.
      if (isPale(graph.querySelector(`.trace${CSS.escape(trace.uid)}`))) return;
      const numbers = trace.meta === "end-labels" ? trace.text?.map(numberIn) : trace.y;
      const values = (trace.z?.flatMap((row) => [...row]) ?? [...(numbers ?? [])]).filter(Number.isFinite);
      const size = trace.z ? values.reduce((sum, value) => sum + value, 0) : values.at(-1);
      if (size !== undefined) ends[`${graph.closest("[id^=plot-]")?.id} ${trace.meta} ${trace.name} ${place}`] = size;
    });
  }
  return { texts, ends };
};
