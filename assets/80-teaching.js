// The offer of a first lesson, the focus in a lesson, and the printed handout.
(() => {
  const { h, state, update } = chagas;
  const SEEN = "chagas-lesson-offered";
  const remembered = (act) => {
    try {
      return act(localStorage);
    } catch {
      return null; // storage can be forbidden in a frame
    }
  };

  chagas.Offer = ({ words, link }) => {
    const [seen, setSeen] = React.useState(() => remembered((storage) => storage.getItem(SEEN)));
    const close = () => {
      remembered((storage) => storage.setItem(SEEN, "1"));
      setTimeout(setSeen, 0, true); // after the click has reached the document
    };
    if (seen) return null;
    return h(
      "div",
      { className: "offer" },
      h("p", null, words.text, " ", h("a", { href: link, "data-go": "1", onClick: close }, words.start)),
      h("button", { className: "icon", "aria-label": words.dismiss, onClick: close }, "×"),
    );
  };

  // A new step replaces the link that led to it, so the focus moves to what is new.
  let place = "";
  chagas.subscribe(() => {
    const { lesson, step, reveal } = state.view;
    const now = lesson ? `${lesson} ${step} ${reveal}` : "";
    if (now === place) return;
    place = now;
    setTimeout(() => {
      const target = document.querySelector(reveal ? "#lesson .question" : "#lesson h2");
      if (!reveal) document.getElementById("controls").scrollTop = 0;
      if (!target) return;
      target.tabIndex = -1;
      target.focus({ preventScroll: true });
      if (reveal) target.scrollIntoView({ block: "start" });
    });
  });

  // On paper the link is written out, and in an embed it leads to the whole page.
  chagas.WholeLink = ({ label }) => {
    const url = chagas.useShared((shared) => (shared.dragging ? "" : chagas.wholeUrl().replace(/[?&]embed=1$/, "")));
    return h(
      "p",
      { className: "whole" },
      h("a", { href: url, target: "_blank", rel: "noopener" }, h("span", null, label), h("code", null, url)),
    );
  };

  let opened = [];
  addEventListener("beforeprint", () => {
    opened = [...document.querySelectorAll("details:not([open])")];
    opened.forEach((details) => (details.open = true));
    chagas.printing = true;
    document.querySelectorAll(".graph").forEach((graph) => graph.drawing.drawAtOnce());
  });
  addEventListener("afterprint", () => {
    opened.forEach((details) => (details.open = false));
    chagas.printing = false;
    update({});
  });
})();
