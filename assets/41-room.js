// Tells the style sheets how much room the results have. Container queries would, but they need Safari 16.
// The height is `--room`, and `data-within` lists each of these widths that the results do not exceed.
(() => {
  const WIDTHS = [30, 36, 40, 44, 50]; // rem

  /** @param {HTMLElement} scroller */
  function measure(scroller) {
    const style = getComputedStyle(scroller);
    const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
    // A scroll bar counts as room, or else one that came and went with the layout could make it flicker.
    const width = scroller.offsetWidth - parseFloat(style.paddingLeft) - parseFloat(style.paddingRight);
    const height = scroller.offsetHeight - parseFloat(style.paddingTop) - parseFloat(style.paddingBottom);
    const within = WIDTHS.filter((limit) => width <= limit * rem);
    scroller.dataset.within = within.map((limit) => `${limit}rem`).join(" ");
    scroller.style.setProperty("--room", `${height}px`);
  }

  chagas.watchRoom = () => {
    const scroller = document.getElementById("scroller");
    if (!scroller) return;
    // In a short window the layout decides the scroller's height, and an observer may not resize what it observes.
    const observer = new ResizeObserver(() => {
      if (matchMedia("(max-height: 480px)").matches) requestAnimationFrame(() => measure(scroller));
      else measure(scroller);
    });
    observer.observe(scroller, { box: "border-box" });
  };
})();
