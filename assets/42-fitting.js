// A `.fitted` box has one height, so that the plots under it never move. Words that would not fit get a smaller size.
(() => {
  const SIZES = 4; // layout.css has one for each `data-fit`; past the last, the box scrolls
  let waiting = false;

  function fitAll() {
    waiting = false;
    for (const box of /** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(".fitted"))) {
      for (let size = 0; size < SIZES; size++) {
        if (box.dataset.fit !== String(size)) box.dataset.fit = String(size);
        if (box.scrollHeight <= box.clientHeight) break;
      }
      box.toggleAttribute("data-more", box.scrollHeight > box.clientHeight + 2);
    }
  }

  // Measuring is left to the frame, which must lay the page out anyway.
  function fitInTheFrame() {
    if (!waiting) requestAnimationFrame(fitAll);
    waiting = true;
  }

  /** @param {MutationRecord} change */
  function bearsOnABox({ target, addedNodes }) {
    const element = target instanceof Element ? target : target.parentElement;
    const holdsOne = (/** @type {Node} */ node) =>
      node instanceof HTMLElement && (node.matches(".fitted") || node.querySelector(".fitted"));
    return element?.closest(".fitted") || [...addedNodes].some(holdsOne);
  }

  chagas.watchFitting = () => {
    const main = document.querySelector("main");
    if (!main) return;
    new ResizeObserver(fitInTheFrame).observe(main);
    const observer = new MutationObserver((changes) => changes.some(bearsOnABox) && fitInTheFrame());
    observer.observe(main, { childList: true, characterData: true, subtree: true });
  };
})();
