// Keeps the sliders' present values in the address bar, and carries over a reload what a link cannot hold.
(() => {
  const { state, base } = chagas;
  const STORAGE_KEY = "chagas-before-reload";
  // Safari allows 100 changes of the address in 30 seconds. So some may come at once, and then one at each interval.
  const MOST_AT_ONCE = 25;
  const INTERVAL = 450; // milliseconds
  let allowance = MOST_AT_ONCE;
  let writtenAt = -Infinity;
  let timer = 0;
  let isLeaving = false; // The address is that of Back or of a new visit, and the server has not opened it yet.

  // In `?a=1&#038;b=2`, as some sites write a link, the browser takes the second value for a fragment.
  const here = () => `/${location.pathname.slice(base.length)}${location.search}${location.hash}`;
  const href = (/** @type {string} */ link) => base + link.slice(1);
  const present = () => state.slidersAhead?.link ?? state.link;

  function write() {
    clearTimeout(timer);
    timer = 0;
    if (isLeaving || !state.link || here() === present()) return;
    const elapsed = performance.now() - writtenAt;
    const available = Math.min(allowance + elapsed / INTERVAL, MOST_AT_ONCE);
    // A drag saves the allowance for its end.
    const wait = state.dragging ? 2 * INTERVAL - elapsed : (1 - available) * INTERVAL;
    if (wait > 0) {
      timer = window.setTimeout(write, wait);
      return;
    }
    allowance = available - 1;
    writtenAt = performance.now();
    history.replaceState(null, "", href(present()));
  }

  // Other scripts are told of a change in turn, and one of the later ones works out the present link.
  chagas.subscribe(() => queueMicrotask(write));

  /** @type {typeof chagas.address.push} */
  function push(previous, link) {
    if (here() !== previous) history.replaceState(null, "", href(previous));
    history.pushState(null, "", href(link));
  }

  // A reload takes the address as it is when it begins, and this page may still write a later one.
  let reloadedAddress = "";
  addEventListener("beforeunload", () => (reloadedAddress = here()));

  /** @type {typeof chagas.address.keepForReload} */
  function keepForReload(work) {
    try {
      sessionStorage.setItem(STORAGE_KEY, JSON.stringify({ ...work, addresses: [reloadedAddress, here()] }));
    } catch {
      // Storage can be forbidden in a frame. The address still holds the sliders' values.
    }
  }

  /** @type {typeof chagas.address.keptBeforeReload} */
  function keptBeforeReload() {
    try {
      const kept = JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? "null");
      const [arrival] = /** @type {PerformanceNavigationTiming[]} */ (performance.getEntriesByType("navigation"));
      if (arrival && arrival.type !== "navigate" && kept?.addresses.includes(here())) return kept;
      sessionStorage.removeItem(STORAGE_KEY);
    } catch {
      // Nothing was kept.
    }
    return null;
  }

  chagas.address = {
    here,
    present,
    push,
    keepForReload,
    keptBeforeReload,
    isWritten: () => !timer,
    setLeaving(leaving) {
      isLeaving = leaving;
    },
  };
})();
