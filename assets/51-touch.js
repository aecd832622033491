// A finger on a slider. Browsers move a range input as soon as it is touched, before they know that the finger is
// scrolling, and iPhones move it only by its knob. So what a browser does to it during a touch is taken back, and the
// value is set here: by a tap, or by a drag that starts sideways.
(() => {
  const SLOP = 10; // pixels that a tapping finger may wander
  const COASTING = 150; // ms

  // A swiped panel coasts on, and a touch meanwhile is only meant to stop it.
  let swipedAt = -Infinity;
  const isCoasting = () => performance.now() - swipedAt < COASTING;
  const noteSwipe = () => (swipedAt = performance.now());
  addEventListener("touchmove", noteSwipe, { capture: true, passive: true });
  addEventListener("scroll", () => isCoasting() && noteSwipe(), { capture: true, passive: true });

  /**
   * The knob's centre stops half a knob short of each end of the track.
   * @param {HTMLInputElement} input
   * @param {number} x
   */
  function positionAt(input, x) {
    const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
    const knob = parseFloat(getComputedStyle(input).getPropertyValue("--thumb")) * rem;
    const { left, width } = input.getBoundingClientRect();
    const share = (x - left - knob / 2) / (width - knob);
    return String(Math.round(Math.min(Math.max(share, 0), 1) * Number(input.max)));
  }

  /**
   * @typedef {object} Gesture
   * @property {number} x
   * @property {number} y
   * @property {string} position the slider's, as it should be now
   * @property {boolean} stopsScrolling
   * @property {"tap" | "drag" | "scroll"} intent a tap until the finger has moved
   */

  chagas.followTouches = (input) => {
    /** @type {Gesture | null} */
    let gesture = null;

    /** @param {number} x */
    function moveTo(x) {
      const position = positionAt(input, x);
      if (!gesture || position === gesture.position) return;
      gesture.position = position;
      input.value = position;
      input.dispatchEvent(new Event("input", { bubbles: true }));
    }

    /** @param {TouchEvent} event */
    function begin(event) {
      gesture = {
        x: event.changedTouches[0].clientX,
        y: event.changedTouches[0].clientY,
        position: input.value,
        stopsScrolling: isCoasting(),
        intent: "tap",
      };
    }

    /** @param {TouchEvent} event */
    function move(event) {
      if (!gesture) return;
      const { clientX, clientY } = event.changedTouches[0];
      const across = Math.abs(clientX - gesture.x);
      const along = Math.abs(clientY - gesture.y);
      if (gesture.intent === "tap" && Math.hypot(across, along) > SLOP) {
        const pinching = event.touches.length > 1;
        gesture.intent = across > along && !pinching ? "drag" : "scroll";
      }
      if (gesture.intent !== "drag") return;
      if (event.cancelable) event.preventDefault();
      moveTo(clientX);
    }

    /** @param {TouchEvent} event */
    function end(event) {
      if (event.cancelable) event.preventDefault(); // or the browser would follow the touch with a click of its own
      if (gesture?.intent === "tap" && !gesture.stopsScrolling && !event.touches.length) {
        input.focus({ preventScroll: true });
        moveTo(gesture.x);
      }
      gesture = null;
    }

    /** @param {Event} event */
    function takeBack(event) {
      if (!gesture || !event.isTrusted) return;
      event.stopPropagation();
      input.value = gesture.position;
    }

    input.addEventListener("touchstart", begin, { passive: true });
    input.addEventListener("touchmove", move, { passive: false });
    input.addEventListener("touchend", end);
    input.addEventListener("touchcancel", () => (gesture = null));
    input.addEventListener("input", takeBack);
  };
})();
