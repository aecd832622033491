// Finds text that overlaps other text or is cut off, in a plot or outside one. Its value is the function that looks.
(() => {
  const SLACK = 1.5; // pixels
  const INK = 0.7; // the share of a line's height that its letters fill

  /** @typedef {{ box: Box, words: string, element: Element, block: Element }} Piece */

  /** @param {Element} element */
  function isShown(element) {
    if (element.closest(".unseen, select, textarea, script, noscript, style, title, #js-plotly-tester")) return false;
    const dialog = document.querySelector("dialog[open]");
    if (dialog && !dialog.contains(element)) return false; // it is meant to cover the page
    if (!element.checkVisibility({ opacityProperty: true, visibilityProperty: true })) return false;
    for (let each = /** @type {Element | null} */ (element); each; each = each.parentElement) {
      if (getComputedStyle(each).clipPath === "inset(50%)") return false;
    }
    return parseFloat(getComputedStyle(element).fontSize) > 0;
  }

  /**
   * Subscripts and brackets reach into their neighbours, so a formula or a label counts as one.
   * @param {Element} element
   */
  const blockOf = (element) => element.closest("math, text, var") ?? element;

  /** @returns {Piece[]} one for each line of each text */
  function pieces() {
    const found = [];
    const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    for (let node = walker.nextNode(); node; node = walker.nextNode()) {
      const element = /** @type {Element} */ (node.parentElement);
      const words = (node.textContent ?? "").replaceAll("\u200b", "");
      if (!words.trim() || !isShown(element)) continue;
      const range = document.createRange();
      range.setStart(node, (node.textContent ?? "").search(/\S/));
      range.setEnd(node, (node.textContent ?? "").trimEnd().length);
      const isUpright = element.closest("text")?.getAttribute("transform")?.includes("rotate(-90");
      for (const { left, right, top, bottom, width, height } of range.getClientRects()) {
        const across = isUpright ? (width * (1 - INK)) / 2 : 0;
        const down = isUpright ? 0 : (height * (1 - INK)) / 2;
        const box = { left: left + across, right: right - across, top: top + down, bottom: bottom - down };
        if (width > 0) found.push({ box, words: words.trim().slice(0, 40), element, block: blockOf(element) });
      }
    }
    return found;
  }

  /**
   * What a scroll bar brings into sight is not cut off.
   * @param {Piece} piece
   * @param {string[]} faults
   */
  function checkEdges({ box, words, element }, faults) {
    const scrolls = { x: false, y: false };
    for (let outer = /** @type {Element | null} */ (element); outer; outer = outer.parentElement) {
      const style = getComputedStyle(outer);
      const isPage = outer === document.documentElement;
      if (style.display === "contents" || style.display === "inline" && !outer.matches("svg")) continue;
      const edge = isPage ? new DOMRect(0, 0, innerWidth, innerHeight) : outer.getBoundingClientRect();
      const beyond = {
        x: Math.max(edge.left - box.left, box.right - edge.right),
        y: Math.max(edge.top - box.top, box.bottom - edge.bottom),
      };
      for (const [way, overflow] of /** @type {const} */ ([["x", style.overflowX], ["y", style.overflowY]])) {
        // The sliders must not scroll sideways, and nor must the verdict.
        const mayScroll = way === "y" || !outer.matches("#controls, #verdict");
        const bounds = isPage || overflow !== "visible" || outer.matches("button, .menu span, .graph");
        if (overflow === "auto" && mayScroll) scrolls[way] = true;
        if (bounds && !scrolls[way] && beyond[way] > SLACK) return void faults.push(`“${words}” is cut off`);
      }
    }
  }

  /**
   * Texts in different scrolling panels meet only where both are in sight.
   * @param {Piece} piece
   * @param {Piece} other
   */
  function seenBeside({ box, element }, other) {
    const seen = { ...box };
    for (let outer = element.parentElement; outer && !outer.contains(other.element); outer = outer.parentElement) {
      if (getComputedStyle(outer).overflowY === "visible") continue;
      const { left, right, top, bottom } = outer.getBoundingClientRect();
      Object.assign(seen, { left: Math.max(seen.left, left), right: Math.min(seen.right, right) });
      Object.assign(seen, { top: Math.max(seen.top, top), bottom: Math.min(seen.bottom, bottom) });
    }
    return seen;
  }

  /** @type {(a: Box, b: Box) => boolean} */
  const overlap = (a, b) =>
    Math.min(a.right, b.right) - Math.max(a.left, b.left) > SLACK &&
    Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > SLACK;

  /** @param {string[]} faults */
  function checkBoxes(faults) {
    for (const box of document.querySelectorAll("input")) {
      if (box.type === "text" && !box.readOnly && isShown(box) && box.scrollWidth > box.clientWidth + SLACK) {
        faults.push(`“${box.value}” is cut off in its box`);
      }
    }
  }

  return () => {
    /** @type {string[]} */
    const faults = [];
    const all = pieces().sort((a, b) => a.box.top - b.box.top);
    all.forEach((piece, index) => {
      checkEdges(piece, faults);
      for (let next = index + 1; all[next]?.box.top < piece.box.bottom; next++) {
        const other = all[next];
        if (piece.block === other.block || !overlap(piece.box, other.box)) continue;
        if (overlap(seenBeside(piece, other), seenBeside(other, piece))) faults.push(`“${piece.words}” meets “${other.words}”`);
      }
    });
    checkBoxes(faults);
    return faults;
  };
})();
