// The one rule for results that were computed for other values than the sliders': they turn pale.
//
// This script lists on the body which parts are behind, and stale.css turns pale all that is in each part. So a new
// view needs no code for it.
(() => {
  const { state, update } = chagas;
  const GRACE = 800; // milliseconds. The answers in a drag come sooner than this, so a healthy drag does not flicker.
  const SLOW = 4000; // milliseconds, after which the page says why results are pale
  let timer = 0;

  /** @param {(number | null)[]} times */
  const earliest = (...times) => Math.min(...times.map((time) => time ?? Infinity));

  /** For each part, the time from which it has lacked a move, or Infinity if it is current. */
  function behindSince() {
    const hasNoResult = state.failed || state.again;
    const refusedSince = chagas.hasRefusedValue() ? -Infinity : null;
    const answer = earliest(state.unansweredSince, refusedSince);
    const view = hasNoResult ? -Infinity : answer;
    const followsTheSliders = state.previews && !hasNoResult && refusedSince === null;
    return {
      verdict: answer,
      numbers: refusedSince ?? Infinity,
      view,
      curves: followsTheSliders ? Infinity : earliest(view, state.undrawnSince),
      later: earliest(view, state.laterBehindSince),
    };
  }

  function mark() {
    clearTimeout(timer);
    const now = performance.now();
    const parts = Object.entries(behindSince());
    // Where a drag's answers are only just late, a part stays pale until it is current, or it would flicker.
    const staysPale = (/** @type {string} */ part) => state.dragging && document.body.dataset.stale?.includes(part);
    const isPale = (/** @type {[string, number]} */ [part, since]) => now >= since + GRACE || (since < Infinity && staysPale(part));
    const stale = parts.filter(isPale).map(([part]) => part).join(" ");
    if (document.body.dataset.stale !== stale) document.body.dataset.stale = stale;
    const slowAt = earliest(state.unansweredSince) + SLOW;
    const next = Math.min(...[slowAt, ...parts.map(([, since]) => since + GRACE)].filter((time) => time > now));
    if (next < Infinity) timer = window.setTimeout(mark, next - now);
    if (state.slow !== now >= slowAt) update({ slow: now >= slowAt });
  }

  // After a good move of another slider the picture is current again, though the bad text is still in its box.
  chagas.hasRefusedValue = () => state.lastEdited.some((key) => Object.hasOwn(state.errors, key) && chagas.hasRow(key));
  chagas.subscribe(mark);
})();
