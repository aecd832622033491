// Makes React elements that survive a browser's translator.
//
// A translator takes text nodes off the page and puts its own in their place. React copes where a text is its
// element's only child, since it then sets the element's whole content. Where a text has siblings, React would update
// a node that is gone, or throw on removing it. So such an element is keyed by its words, and made anew when they change.
(() => {
  const SYMBOLS = new Set(["var", "math"]);

  /** @param {unknown} child */
  const isText = (child) => typeof child === "number" || (typeof child === "string" && child !== "");

  /**
   * The texts and tags within some children, in their order.
   * @param {unknown} child
   * @returns {string}
   */
  function wordsOf(child) {
    if (Array.isArray(child)) return `[${child.map(wordsOf).join()}]`;
    if (React.isValidElement(child)) {
      const { children } = /** @type {{ children?: unknown }} */ (child.props);
      return `<${typeof child.type === "string" ? child.type : ""} ${wordsOf(children)}>`;
    }
    return isText(child) ? JSON.stringify(child) : "";
  }

  chagas.h = (type, given, ...children) => {
    const props = typeof type === "string" && SYMBOLS.has(type) ? { ...given, translate: "no" } : given;
    const alone = children.length === 1 && isText(children[0]);
    if (alone || !children.flat().some(isText)) return React.createElement(type, props, ...children);
    const keyed = React.createElement(type, { ...props, key: wordsOf(children) }, ...children);
    return React.createElement(React.Fragment, { key: props?.key }, keyed); // its siblings may have the same words
  };
})();
