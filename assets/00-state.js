// What the scripts share. Dash loads the files in the order of their names, and finds components in `chagas`.
window.chagas = (() => {
  const state = {
    link: "", // the last one the server wrote
    view: {},
    rows: {},
    errors: {},
    words: {},
    marker: null,
    progress: null,
    dragging: null, // the name of the parameter under the pointer
    unsent: new Set(), // keys whose edits have no answer yet
    pending: [], // those edits, in order
    move: 0, // counts the edits and the links asked for
    drawnMove: 0, // the last one for which the server drew the curves
    basis: null, // the server's last scenario, for assets/live, which sets the next three
    previews: false, // the browser draws the curves of the pending edits
    paced: false, // and nothing else needs an answer for every move
    years: {}, // of the timed changes, by the key of their edit
    slidersAhead: null, // the link and the key numbers with the pending edits
    lastEdited: [], // the keys of the last edits that were answered
    unansweredSince: null, // the time of the oldest edit that has no answer
    undrawnSince: null, // and of the oldest for which the server has drawn no curves
    laterBehindSince: null, // and of the oldest that the slow part of the view lacks
    slow: false,
    offline: false,
    plotly: "loading", // or "failed", or "ready"
    failed: false,
    refusal: "",
    visit: 0, // counts the links opened
  };
  const listeners = new Set();
  const subscribe = (listener) => {
    listeners.add(listener);
    return () => listeners.delete(listener);
  };
  return {
    state,
    subscribe,
    update(changes) {
      Object.assign(state, changes);
      listeners.forEach((listener) => listener());
    },
    // A component is drawn again only when the part of the state that it picks changes.
    useShared: (pick) => JSON.parse(React.useSyncExternalStore(subscribe, () => JSON.stringify(pick(state) ?? null))),
    say: (key, fields = {}) => (state.words[key] ?? "").replace(/\{(\w+)\}/g, (_, name) => fields[name]),
    base: document.querySelector("meta[name=base]").content,
    fromBase64: (text) => {
      const letters = atob(text);
      const bytes = new Uint8Array(letters.length);
      for (let i = 0; i < bytes.length; i++) bytes[i] = letters.charCodeAt(i);
      return bytes;
    },
    toBase64: (bytes) => {
      let letters = "";
      for (let i = 0; i < bytes.length; i += 0x8000) letters += String.fromCharCode(...bytes.subarray(i, i + 0x8000));
      return btoa(letters);
    },
  };
})();
