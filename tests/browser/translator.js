// Does to a page what Chrome's translator does, for as long as the page lives. Each run of text is taken off the page
// and replaced by <font> elements, and the small inline elements within a sentence are made anew. The translation of
// a text is that text between ⟦ and ⟧.
(() => {
  const LEFT_ALONE = "script, style, noscript, textarea, svg, math, font, [translate=no], .notranslate";
  const REBUILT = "b, i, em, strong, var, sub, sup, small";

  /** @param {Text} node */
  function translate(node) {
    const parent = node.parentElement;
    if (!parent || !node.data.trim() || parent.closest(LEFT_ALONE)) return;
    while (node.nextSibling instanceof Text) {
      node.data += node.nextSibling.data;
      node.nextSibling.remove();
    }
    const outer = document.createElement("font");
    outer.appendChild(document.createElement("font")).textContent = `⟦${node.data}⟧`;
    node.replaceWith(outer);
    for (const sibling of [...parent.children]) {
      if (sibling.matches(REBUILT)) sibling.replaceWith(sibling.cloneNode(true));
    }
  }

  /** @returns {Text[]} */
  function untranslated() {
    const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    const found = [];
    for (let node = walker.nextNode(); node instanceof Text; node = walker.nextNode()) {
      if (node.data.trim() && !node.parentElement?.closest(LEFT_ALONE)) found.push(node);
    }
    return found;
  }

  function translateAll() {
    for (let left = untranslated(); left.length; left = untranslated()) {
      left.filter((node) => node.isConnected).forEach(translate);
    }
  }

  document.documentElement.lang = "fr";
  translateAll();
  new MutationObserver(translateAll).observe(document.body, { childList: true, characterData: true, subtree: true });
})();
