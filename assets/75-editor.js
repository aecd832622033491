// The editor of a user's own model. The text is only ever sent to the server, which reads it and names its mistakes.
(() => {
  const { h, drafts } = chagas;

  /** @param {string} text */
  const titleOf = (text) => /^\s*#+([^\n]*)/.exec(text)?.[1].replace(/#/g, "").trim().slice(0, 60);

  /**
   * Windows saves UTF-16 or its own code page.
   * @param {Uint8Array} bytes
   */
  function decoded(bytes) {
    const marked = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.slice(0, 2).join()];
    try {
      return new TextDecoder(marked ?? "utf-8", { fatal: true }).decode(bytes);
    } catch {
      return new TextDecoder("windows-1252").decode(bytes);
    }
  }

  /** @param {string} text */
  function download(text) {
    const name = titleOf(text)?.toLowerCase().replace(/[^\p{L}\p{N}]+/gu, "-").replace(/^-|-$/g, "");
    chagas.save(`${name || "model"}.txt`, chagas.toBase64(new TextEncoder().encode(text)));
  }

  chagas.shortTime = (when) =>
    new Date(when || 0).toLocaleString(document.documentElement.lang, { month: "short", day: "numeric", hour: "numeric", minute: "numeric" });

  /**
   * @param {EditorProps} props
   * @param {string} current the draft in the box
   * @param {(text: string) => void} startFrom
   */
  function menu({ words, examples }, current, startFrom) {
    const earlier = drafts.all().filter(({ id }) => id !== current);
    const texts = [...examples, ...earlier.map(({ typed }) => typed)];
    /** @param {number} place */
    const option = (place, more = "") => h("option", { value: place }, (titleOf(texts[place]) || words.untitled) + more);
    const earlierLabel = words.earlier.replace("{most}", String(drafts.limit));
    const onChange = (/** @type {React.ChangeEvent<HTMLSelectElement>} */ { target }) => startFrom(texts[Number(target.value)]);
    return h(
      "div",
      { className: "menu" },
      h(
        "select",
        { value: "", onChange, "aria-label": words.start },
        h("option", { value: "", disabled: true }, words.start),
        h("optgroup", { label: words.examples }, ...examples.map((_text, place) => option(place))),
        earlier.length > 0 &&
          h("optgroup", { label: earlierLabel }, ...earlier.map((each, place) => option(examples.length + place, `, ${chagas.shortTime(each.when)}`))),
      ),
      h("span", { "aria-hidden": true }, words.start),
    );
  }

  /**
   * Each line again, unseen under the text area: it gives the height, the numbers and the marks.
   * @param {string} text
   * @param {TextMark[]} marks
   * @param {string} kind
   */
  function underlay(text, marks, kind) {
    const marked = new Set(marks.map(({ line }) => line));
    const lines = text.split("\n").map((line, place) => h("div", { key: place, className: marked.has(place + 1) ? kind : null }, `${line} `));
    return React.createElement("div", { className: "lines", "aria-hidden": true, translate: "no" }, lines);
  }

  /**
   * @param {HTMLTextAreaElement} box
   * @param {number} line
   */
  function goTo(box, line) {
    const end = box.value.split("\n").slice(0, line).join("\n").length;
    box.focus({ preventScroll: true });
    box.setSelectionRange(end, end);
    box.previousElementSibling?.children[line - 1]?.scrollIntoView({ block: "nearest" });
  }

  chagas.TextEditor = (props) => {
    const { edit, words, notation, mostBytes } = props;
    const { typed, id, key, isTooLong, isAccepted, offer, type, startFrom, resume, decline, revert } = chagas.useTypedText(props);
    const [refusal, warnings] = chagas.useShared((shared) => [shared.errors[key], shared.rows[edit]?.warnings]);
    const [problem, setProblem] = React.useState("");
    const [showsHelp, setShowsHelp] = React.useState(false);
    const box = React.useRef(/** @type {HTMLTextAreaElement | null} */ (null));
    const isPastingOver = React.useRef(false);

    /**
     * The button goes once it is pressed, so the focus moves to the text.
     * @param {string} label
     * @param {() => void} act
     */
    function textButton(label, act) {
      const onClick = () => {
        act();
        box.current?.focus({ preventScroll: true });
      };
      return h("button", { onClick }, label);
    }

    /** @param {File | undefined} file */
    async function open(file) {
      if (!file) return;
      if (file.size > 4 * mostBytes) return setProblem(words.tooLong);
      const text = decoded(new Uint8Array(await file.arrayBuffer()));
      setProblem(text.includes("\0") ? words.notText : "");
      if (!text.includes("\0")) startFrom(text);
    }

    const refused = isTooLong ? words.tooLong : !isAccepted && refusal;
    const mistakes = typeof refused === "string" ? [{ line: 0, message: refused }] : refused || [];
    const marks = mistakes.length ? mistakes : /** @type {TextMark[]} */ (warnings ?? []);
    const kind = mistakes.length ? "mistake" : "warning";
    const told = marks.map(({ line, message }) =>
      h("li", { className: kind }, line ? h("button", { onClick: () => box.current && goTo(box.current, line) }, message) : message),
    );
    const chooser = {
      type: "file",
      className: "unseen",
      onChange(/** @type {React.ChangeEvent<HTMLInputElement>} */ { target }) {
        open(target.files?.[0]);
        target.value = ""; // so that the same file can be chosen again
      },
    };
    const dropping = {
      onDragOver: (/** @type {React.DragEvent} */ event) => event.dataTransfer.types.includes("Files") && event.preventDefault(),
      onDrop(/** @type {React.DragEvent} */ event) {
        if (!event.dataTransfer.files.length) return;
        event.preventDefault();
        open(event.dataTransfer.files[0]);
      },
    };
    return h(
      "div",
      { className: "editor", ...dropping },
      h(
        "div",
        { className: "tools" },
        menu(props, id, startFrom),
        h("label", { className: "button" }, h("span", null, words.open), h("input", chooser)),
        h("button", { onClick: () => download(typed) }, words.download),
        h("button", { "aria-expanded": showsHelp, onClick: () => setShowsHelp(!showsHelp) }, words.help),
      ),
      offer &&
        h(
          "p",
          { className: "remark with-button", role: "status" },
          h("span", null, words.offer.replace("{when}", chagas.shortTime(offer.when))),
          textButton(words.resume, () => resume(offer)),
          textButton(words.decline, decline),
        ),
      showsHelp && h("dl", { tabIndex: 0 }, ...notation.map(([code, about]) => h("div", null, h("dt", { translate: "no" }, code), h("dd", null, about)))),
      h(
        "div",
        { className: "sheet" },
        h(
          "div",
          null,
          underlay(isTooLong ? typed.slice(0, 4 * mostBytes) : typed, marks, kind),
          h("textarea", {
            ref: box,
            value: typed,
            onPaste(/** @type {React.ClipboardEvent<HTMLTextAreaElement>} */ { currentTarget }) {
              const { value, selectionStart, selectionEnd } = currentTarget;
              isPastingOver.current = !(value.slice(0, selectionStart) + value.slice(selectionEnd)).trim();
              setTimeout(() => (isPastingOver.current = false)); // a paste that changes nothing has no change event
            },
            onChange(/** @type {React.ChangeEvent<HTMLTextAreaElement>} */ { target }) {
              setProblem("");
              type(target.value, isPastingOver.current);
            },
            "aria-label": words.label,
            "aria-invalid": mistakes.length > 0,
            "aria-describedby": "text-marks",
            spellCheck: false,
            autoCapitalize: "off",
            autoCorrect: "off",
            autoComplete: "off",
            translate: "no",
          }),
        ),
      ),
      h(
        "ul",
        { id: "text-marks", "aria-live": "polite" },
        problem && h("li", { className: "mistake" }, problem),
        ...told,
        drafts.wasRefused(id) && h("li", { className: "remark" }, words.notStored),
      ),
      mistakes.length > 0 && h("p", { className: "hint with-button" }, h("span", null, words.stale), textButton(words.revert, revert)),
    );
  };
})();
