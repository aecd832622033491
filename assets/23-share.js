// The parts of the Share window that hold the link. They follow the sliders, and only the QR code needs the server.
(() => {
  const { state, update, base, h } = chagas;

  /**
   * A title that was just typed is in the link at once, since the click that leaves its box may be on Copy.
   * @param {string} link
   */
  function withTypedTitle(link) {
    const titles = state.pending.filter(([key]) => key === "title").map(([, text]) => String(text).trim());
    const title = titles.at(-1);
    if (title === undefined) return link;
    const [path, query = ""] = link.split(/\?(.*)/);
    const pairs = query.split("&").filter((pair) => pair && !pair.startsWith("title="));
    if (title) pairs.push(new URLSearchParams({ title }).toString().replaceAll("+", "%20"));
    return pairs.length > 0 ? `${path}?${pairs.join("&")}` : path;
  }

  chagas.wholeUrl = () => (state.publicUrl || location.origin + base) + withTypedTitle(chagas.address.present()).slice(1);

  /** @param {SharedKind} kind */
  function textOf(kind) {
    const url = chagas.wholeUrl();
    if (kind === "link") return url;
    const embedded = state.view.embed ? url : `${url}${url.includes("?") ? "&" : "?"}embed=1`;
    const source = embedded.replaceAll("&", "&amp;").replaceAll('"', "&quot;");
    return `<iframe src="${source}" title="Chagas" width="100%" height="620" style="border:0"></iframe>`;
  }

  /** @param {SharedKind} kind */
  async function copy(kind) {
    const copied = { kind, text: textOf(kind), isDone: null };
    update({ copied });
    const isDone = await chagas.copy(copied.text);
    if (state.copied === copied) update({ copied: { ...copied, isDone } });
  }

  // An edit that was on its way may alter the link. What the user last copied is then copied again.
  function renewTheCopy() {
    const { copied } = state;
    if (copied && state.pending.length === 0 && copied.text !== textOf(copied.kind)) copy(copied.kind);
  }
  chagas.subscribe(() => state.copied && queueMicrotask(renewTheCopy));

  chagas.share = { opened: () => copy("link"), closed: () => update({ copied: null }) };

  function lacksAnEdit() {
    const unapplied = state.slidersAhead?.unapplied ?? state.pending;
    return (state.offline || state.slow) && unapplied.some(([key]) => key !== "title");
  }

  chagas.ShareText = ({ kind, label, action, lacking }) => {
    const id = React.useId();
    const shown = chagas.useShared((shared) => ({ text: textOf(kind), last: shared.copied, lacks: lacksAnEdit() }));
    const copied = shown.last?.text === shown.text ? shown.last.isDone : null;
    const field = chagas.copyField({ id, label, text: shown.text, action, copied, onCopy: () => copy(kind) });
    const note = lacking && shown.lacks && h("p", { className: "remark", role: "status" }, lacking);
    return React.createElement(React.Fragment, null, field, note);
  };

  // It keeps its size while it waits, so that the button under it does not move from under a click.
  chagas.QrCode = ({ alt, away }) => {
    const { code, isCurrent, offline } = chagas.useShared((shared) => ({
      code: shared.qrCode,
      isCurrent: shared.qrCode?.link === shared.link && shared.pending.length === 0,
      offline: shared.offline,
    }));
    if (code?.reason) return h("p", { className: "hint" }, code.reason);
    if (code && isCurrent) return h("img", { src: code.picture, alt, className: "qr" });
    return h("p", { className: "hint no-qr" }, offline ? away : "");
  };
})();
