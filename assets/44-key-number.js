// A number beside the verdict. Where it is a formula, assets/live/sliders.mjs gives its value ahead of the server.
(() => {
  const { h } = chagas;

  chagas.KeyNumber = ({ name, children }) => {
    const ahead = chagas.useShared((shared) => shared.slidersAhead?.numbers[name]);
    const parts = children;
    const value = ahead ? h("b", null, ahead) : parts.at(-1);
    return React.createElement("li", { className: ahead ? "followed" : null }, ...parts.slice(0, -1), value);
  };
})();
