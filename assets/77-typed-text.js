// The text in the editor's box: when it is sent, which draft it belongs to, and when it has become another model.
(() => {
  const { state, drafts } = chagas;
  const PAUSE = 120; // milliseconds after a key, before the text is sent
  const SHORTEST_LOSS = 20; // characters; a shorter text is not worth a draft of its own

  // It outlasts the editor, so that a look at another tab of the page leaves the box as it was.
  const work = {
    id: "",
    typed: "",
    sent: "",
    accepted: "",
    /** The part of the link that holds `accepted`, and the visit in which it came. */
    model: "",
    visit: -1,
    /** What the draft held when this page last read or wrote it. An example that was not changed has no draft. */
    kept: /** @type {string | null} */ (null),
    /** Whether the box holds another model than `accepted`. With "perhaps", their lines decide. */
    isAnotherModel: /** @type {"yes" | "perhaps" | "no"} */ ("no"),
    wasReplacedSinceSending: false,
    /** An unfinished draft of another model, which waits until its last good text is open. */
    resuming: /** @type {Draft | null} */ (null),
    key: "",
    lastKeyAt: 0,
  };

  /** @param {string} text as a text area would hold it */
  const asTyped = (text) => text.replace(/\r\n?/g, "\n");

  /**
   * Whether one change took away over half of a text, as pasting over it or emptying the box does.
   * @param {string} before
   * @param {string} after
   */
  function removesMost(before, after) {
    const shorter = Math.min(before.length, after.length);
    let start = 0;
    while (start < shorter && before[start] === after[start]) start++;
    let end = 0;
    while (start + end < shorter && before.at(-1 - end) === after.at(-1 - end)) end++;
    return before.length - start - end > Math.max(before.length / 2, SHORTEST_LOSS);
  }

  /**
   * Whether over half of the shorter text's lines are in the other text too.
   * @param {string} one
   * @param {string} other
   */
  function sharesMostLines(one, other) {
    const linesOf = (/** @type {string} */ text) => new Set(text.split("\n").map((line) => line.trim()).filter(Boolean));
    const [shorter, longer] = [linesOf(one), linesOf(other)].sort((a, b) => a.size - b.size);
    return [...shorter].filter((line) => longer.has(line)).length > shorter.size / 2;
  }

  /** @param {string} text a link's */
  const unfinishedDrafts = (text) => drafts.all().filter(({ typed, accepted }) => accepted === text && typed !== text);

  /**
   * Goes on with the draft that holds this very text, or begins another. The present draft stays as it is.
   * @param {string} text
   */
  function switchDraft(text) {
    const draft = drafts.all().find(({ typed }) => typed === text);
    work.id = draft?.id ?? drafts.newId();
    work.kept = draft?.typed ?? null;
  }

  /**
   * @param {string} text it takes the place of the box's, in a draft of its own
   * @param {"yes" | "perhaps"} isAnotherModel
   */
  function replaceBy(text, isAnotherModel) {
    switchDraft(text);
    work.wasReplacedSinceSending = true;
    if (work.isAnotherModel !== "yes") work.isAnotherModel = isAnotherModel;
  }

  function keep() {
    if (!work.typed.trim()) return;
    const stored = drafts.all().find(({ id }) => id === work.id);
    const isChangedElsewhere = stored && stored.typed !== work.kept;
    if (isChangedElsewhere) switchDraft(work.typed);
    drafts.keep({ id: work.id, typed: work.typed, accepted: work.accepted });
    work.kept = work.typed;
  }

  /** @param {string} accepted the link's text */
  function followLink(accepted) {
    const isOurs = state.visit === work.visit && [work.sent, work.accepted].includes(accepted);
    if (isOurs && accepted === work.accepted) return;
    Object.assign(work, { accepted, model: chagas.modelOf(state.link), visit: state.visit });
    // Another model may have been pasted while this text was on its way.
    if (!isOurs || !work.wasReplacedSinceSending) work.isAnotherModel = "no";
    if (isOurs) {
      if (work.kept !== null) keep();
    } else {
      work.typed = work.sent = accepted;
      switchDraft(accepted);
    }
    if (work.resuming?.accepted === accepted && work.typed === accepted) {
      work.typed = work.resuming.typed;
      switchDraft(work.typed);
    }
    work.resuming = null;
  }

  /** @param {EditorProps} props */
  function send({ edit, replace }) {
    const isReplaced =
      work.isAnotherModel === "perhaps" ? !sharesMostLines(work.accepted, work.typed) : work.isAnotherModel === "yes";
    work.sent = work.typed;
    work.wasReplacedSinceSending = false;
    work.key = isReplaced ? replace : edit;
    chagas.edit([[work.key, work.typed]], isReplaced);
  }

  function tellShare() {
    const isPresent = work.visit === state.visit && work.model === chagas.modelOf(state.link);
    const hasUnlinkedText = isPresent && work.typed !== work.accepted;
    if (hasUnlinkedText !== Boolean(state.hasUnlinkedText)) chagas.update({ hasUnlinkedText });
  }
  chagas.subscribe(tellShare);

  chagas.useTypedText = (props) => {
    const { edit, replace, examples, mostBytes } = props;
    const linked = chagas.useShared((shared) => shared.rows[edit]?.text);
    const [isWaiting, visit] = chagas.useShared((shared) => [shared.unsent.has(edit) || shared.unsent.has(replace), shared.visit]);
    const language = chagas.useShared(() => document.documentElement.lang);
    const [, redraw] = React.useReducer((count) => count + 1, 0);
    const { typed, accepted } = work;
    const isTooLong = React.useMemo(() => new Blob([typed]).size > mostBytes, [typed]);

    React.useLayoutEffect(() => {
      if (typeof linked !== "string") return;
      followLink(asTyped(linked));
      redraw();
    }, [linked, visit]);

    // A text's mistakes are forgotten when its tab is left, and are worded in one language. So it is sent again.
    React.useLayoutEffect(() => {
      if (!isWaiting) work.sent = work.accepted;
    }, [language]);

    React.useEffect(() => {
      tellShare();
      if (isWaiting || isTooLong || work.typed === work.sent) return;
      const timer = setTimeout(send, work.lastKeyAt + PAUSE - performance.now(), props);
      return () => clearTimeout(timer);
    }, [typed, accepted, isWaiting, isTooLong, visit, language]);

    /** @param {string} text */
    function show(text, isKept = true) {
      work.typed = text;
      work.lastKeyAt = performance.now();
      if (text === work.accepted) work.isAnotherModel = "no";
      if (isKept) keep();
      redraw();
    }

    /** @type {TypedText["type"]} */
    function type(text, isPastedOver) {
      const wasEmpty = !work.typed.trim();
      if (isPastedOver && !wasEmpty) replaceBy(text, "yes");
      else if (wasEmpty || removesMost(work.typed, text)) replaceBy(text, "perhaps");
      show(text);
    }

    /** @type {TypedText["startFrom"]} */
    function startFrom(text) {
      const isOfAnotherText = (/** @type {Draft} */ draft) => draft.typed === text && ![text, work.accepted].includes(draft.accepted);
      work.resuming = drafts.all().find(isOfAnotherText) ?? null;
      const first = work.resuming?.accepted ?? asTyped(text);
      replaceBy(first, "yes");
      show(first, !work.resuming && !examples.includes(text));
    }

    /** @type {TypedText["resume"]} */
    function resume(draft) {
      replaceBy(draft.typed, "perhaps");
      show(draft.typed);
    }

    function revert() {
      switchDraft(work.accepted);
      show(work.accepted, false);
    }

    // A draft is tied to a link only by its `accepted`.
    function decline() {
      for (const draft of unfinishedDrafts(work.accepted)) drafts.keep({ ...draft, accepted: draft.typed });
      redraw();
    }

    const isAccepted = typed === accepted;
    const offer = isAccepted ? unfinishedDrafts(accepted)[0] : undefined;
    return { typed, id: work.id, key: work.key, isTooLong, isAccepted, offer, type, startFrom, resume, decline, revert };
  };
})();
