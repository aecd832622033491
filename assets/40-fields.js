// The small components: markup, boxes and menus, search, copying and the status line.
(() => {
  const { h, say, state, update, useShared } = chagas;

  const typeOf = (tag) => (tag === "KeyNumber" ? chagas.KeyNumber : tag);
  chagas.element = (node) => (Array.isArray(node) ? h(typeOf(node[0]), node[1], ...node.slice(2).map(chagas.element)) : node);
  chagas.Markup = ({ node }) => chagas.element(node);

  // A box that sends its text on Enter or on leaving, and shows `text` whenever the server has answered.
  // `read` may turn the text into a number, which the browser can follow without the server.
  chagas.useBox = (key, text, push, read = (typed) => typed) => {
    const reader = React.useRef();
    reader.current = read;
    const box = React.useRef();
    const sent = React.useRef(null);
    const [error, waiting, visit] = useShared((shared) => [shared.errors[key], shared.unsent.has(key), shared.visit]);
    const [answers, setAnswers] = React.useState(0);
    React.useEffect(() => {
      const element = box.current;
      const send = () => {
        sent.current = element.value;
        chagas.edit([[key, reader.current(element.value)]], push);
        setAnswers((count) => count + 1);
      };
      const escape = (event) => {
        if (event.key !== "Escape" || (element.value === text && !state.errors[key])) return;
        event.preventDefault();
        element.value = text;
        update({ errors: Object.fromEntries(Object.entries(state.errors).filter(([other]) => other !== key)) });
      };
      element.addEventListener("change", send);
      element.addEventListener("keydown", escape);
      return () => {
        element.removeEventListener("change", send);
        element.removeEventListener("keydown", escape);
      };
    }, [key, text, push]);
    React.useEffect(() => {
      const keepsMistake = error && box.current.tagName === "INPUT";
      if (!waiting && !keepsMistake && box.current.value !== text) box.current.value = text;
    }, [key, text, error, waiting, visit, answers]);
    return [box, error];
  };

  chagas.Field = ({ edit, label, detail, value, options, push, go, quiet, follows, text, className }) => {
    const id = React.useId();
    const current = useShared((shared) => (follows ? shared.rows[edit]?.value : null)) ?? value;
    const [box, error] = chagas.useBox(edit ?? "", current, push);
    const shared = { id, "aria-invalid": Boolean(error), "aria-describedby": error ? `${id}-error` : undefined };
    const choose = go
      ? { value, onChange: (event) => chagas.goToModel(event.target.value) }
      : { ref: box, defaultValue: current };
    const effect = options?.find(([name]) => name === current)?.[2];
    return h(
      "div",
      { className: `field ${text ? "text" : ""} ${className ?? ""}` },
      h("label", { htmlFor: id, className: quiet ? "unseen" : null }, label, detail && h("i", null, detail)),
      options
        ? h(
            "div",
            { className: "menu" },
            h(
              "select",
              { ...shared, ...choose },
              ...options.map(([name, words, , spoken]) => h("option", { value: name, "aria-label": spoken }, words)),
            ),
            // A closed menu would cut a long option short, so it is unseen over this, which can wrap.
            h("span", { "aria-hidden": true }, (options.find(([name]) => name === current) ?? options[0])?.[1]),
          )
        : h("input", { ...shared, ref: box, type: "text", defaultValue: current, autoComplete: "off" }),
      go && h("input", { ref: box, type: "hidden" }),
      effect && h("p", { className: "hint" }, effect),
      error && h("p", { id: `${id}-error`, className: "error", role: "alert" }, error),
    );
  };

  const folded = (text) =>
    text
      .normalize("NFD")
      .replace(/[\u0300-\u036f]/g, "")
      .toLowerCase();
  chagas.Search = ({ label }) => {
    const [none, setNone] = React.useState(false);
    const filter = ({ target }) => {
      const wanted = folded(target.value).split(/\s+/).filter(Boolean);
      for (const group of document.querySelectorAll("#sidebar details.group")) {
        const rows = [...group.querySelectorAll("[data-search]")];
        const about = (row) => folded(`${row.dataset.search} ${group.firstChild.textContent}`);
        rows.forEach((row) => (row.hidden = !wanted.every((word) => about(row).includes(word))));
        group.hidden = wanted.length > 0 && rows.every((row) => row.hidden);
        group.dataset.wasOpen ??= group.open;
        group.open = wanted.length > 0 || group.dataset.wasOpen === "true";
        if (!wanted.length) delete group.dataset.wasOpen;
      }
      setNone(!document.querySelector("#sidebar details.group:not([hidden])"));
    };
    return h(
      "div",
      { className: "search" },
      h("input", { type: "search", placeholder: label, "aria-label": label, onInput: filter }),
      h("p", { className: "hint", role: "status" }, none && say("noMatch")),
    );
  };

  // Plain HTTP has no `navigator.clipboard`, and a frame may not use it, but the older command works during a click.
  chagas.copy = async (text) => {
    const allowed = navigator.clipboard?.writeText(text).then(
      () => true,
      () => false,
    );
    if (allowed && (await allowed)) return true;
    const [box, focused] = [document.createElement("textarea"), document.activeElement];
    box.value = text;
    box.className = "unseen";
    (document.querySelector("dialog[open]") ?? document.body).append(box);
    box.select();
    const copied = document.execCommand("copy");
    box.remove();
    focused?.focus();
    return copied;
  };

  chagas.copyField = ({ id, label, text, action, lines, copied, onCopy }) => {
    const box = { id, value: text, readOnly: true, onFocus: (event) => event.target.select() };
    return h(
      "div",
      { className: "copyable field" },
      h("label", { htmlFor: id }, label),
      lines ? h("textarea", { ...box, rows: lines, wrap: "off" }) : h("input", { ...box, type: "text" }),
      h("button", { onClick: onCopy }, action),
      h("p", { className: "hint", role: "status" }, copied !== null && say(copied ? "copied" : "notCopied")),
    );
  };

  chagas.Copyable = ({ label, text, action, lines }) => {
    const id = React.useId();
    const [own, setOwn] = React.useState({});
    const onCopy = () => chagas.copy(text).then((copied) => setOwn({ text, copied }));
    return chagas.copyField({ id, label, text, action, lines, copied: own.text === text ? own.copied : null, onCopy });
  };

  chagas.Status = () => {
    const [offline, solvesHere, plotly, refusal, stale, slow] = useShared((shared) => [
      shared.offline,
      shared.offline && shared.previews,
      shared.plotly === "failed" && say("plotsFailed"),
      shared.refusal,
      Boolean(shared.failed) || chagas.hasRefusedValue(),
      shared.slow,
    ]);
    React.useEffect(() => {
      chagas.start();
      chagas.watchRoom();
      chagas.watchFitting();
      chagas.loadPlotly();
    }, []);
    const trouble = refusal || plotly || (slow && say("slow")) || (stale && say("stale"));
    const message = offline ? say(solvesHere ? "offlineButLive" : "offline") || "The server cannot be reached." : trouble;
    return h("div", { id: "status", role: "status" }, message && h("p", { className: "notice" }, message));
  };
})();
