// Buttons and links that the server has given an edit, a link to open, or a region to clear. Each acts once for a
// double click, and once for any number of clicks that wait for the same answer.
(() => {
  const { state } = chagas;
  const DOUBLE_TAP = 350; // milliseconds. An iPhone does not count the taps of a click, as other browsers do.
  const FINGER = 24; // pixels
  const ACTING = "[data-edits], [data-go], [data-dismiss]";
  let isTouch = false;
  let lastTap = { at: -Infinity, x: 0, y: 0 };

  /** @param {MouseEvent} click */
  function isSecond({ detail, timeStamp, clientX, clientY }) {
    const earlier = lastTap;
    const isTap = isTouch && detail > 0;
    if (isTap) lastTap = { at: timeStamp, x: clientX, y: clientY };
    const isNear = Math.hypot(clientX - earlier.x, clientY - earlier.y) < FINGER;
    return detail > 1 || (isTap && isNear && timeStamp - earlier.at < DOUBLE_TAP);
  }

  /**
   * Pins and timed changes are known by their places, which a removal shifts.
   * @param {Edit[]} edits
   */
  function mustWait(edits) {
    const isRepeat = JSON.stringify(state.pending.slice(-edits.length)) === JSON.stringify(edits);
    const namesAPlace = (/** @type {Edit} */ [key]) => /[?&](position|place)=/.test(key);
    const isRemoving = state.pending.some((edit) => edit[0].startsWith("remove_") && namesAPlace(edit));
    return isRepeat || (isRemoving && edits.some(namesAPlace));
  }

  /** @param {Event} event */
  const actorOf = ({ target }) => (target instanceof Element ? /** @type {HTMLElement | null} */ (target.closest(ACTING)) : null);

  addEventListener("pointerdown", ({ pointerType }) => (isTouch = pointerType === "touch"), true);
  document.addEventListener("keydown", (event) => event.repeat && event.key === "Enter" && actorOf(event) && event.preventDefault());
  document.addEventListener("click", (event) => {
    const actor = actorOf(event);
    if (!actor) return;
    const { edits, push, go, dismiss } = actor.dataset;
    if (go && (event.ctrlKey || event.metaKey || event.shiftKey)) return; // The browser opens it elsewhere.
    if (go) event.preventDefault();
    if (isSecond(event)) return;
    if (dismiss) window.dash_clientside.set_props(dismiss, { children: [] });
    else if (actor instanceof HTMLAnchorElement && actor.matches(".models a")) chagas.goToModel(actor.href);
    else if (actor instanceof HTMLAnchorElement && go) chagas.go(actor.href);
    else if (edits && !mustWait(JSON.parse(edits))) chagas.edit(JSON.parse(edits), Boolean(push));
  });
})();
