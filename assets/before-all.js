// Says why the page does not start: the browser is too old, or one of the page's files did not arrive.
// It is written into the page itself, and in ES5, so that it runs where nothing else does. See layouts/frame/index.py.
(function () {
  var FAILURES = "chagas-failed-starts";
  var FIRST_PAUSE = 2000;
  var LONGEST_PAUSE = 60000;
  var PATIENCE = 30000; // for Dash's two small requests, once all the scripts are here
  var CHECK_EVERY = 200;
  var failed = false;

  /** @param {string} id */
  function reveal(id) {
    var notice = document.getElementById(id);
    if (notice) notice.removeAttribute("hidden");
  }

  // Each of these came with the oldest version that we support: Chrome 109, Safari 15.4 and Firefox 115.
  function isTooOld() {
    var isFirefox = "MozAppearance" in document.documentElement.style;
    return (
      !("MathMLElement" in window) || !("HTMLDialogElement" in window) || (isFirefox && !("toSorted" in Array.prototype))
    );
  }

  // Where storage is forbidden the failures cannot be counted, so the pause is the longest.
  function nextPause() {
    try {
      var failures = Number(sessionStorage.getItem(FAILURES));
      sessionStorage.setItem(FAILURES, String(failures + 1));
      return Math.min(FIRST_PAUSE * Math.pow(2, failures), LONGEST_PAUSE);
    } catch (forbidden) {
      return LONGEST_PAUSE;
    }
  }

  function forgetFailures() {
    try {
      sessionStorage.removeItem(FAILURES);
    } catch (forbidden) {
      // None was counted.
    }
  }

  function fail() {
    if (failed || isTooOld()) return;
    failed = true;
    reveal("not-loaded");
    setTimeout(function () {
      location.reload();
    }, nextPause());
  }

  /** @param {number} checks how many more to make */
  function watchTheStart(checks) {
    if (failed) return;
    if (document.getElementById("page")) return forgetFailures();
    if (document.querySelector("._dash-error") || checks === 0) return fail();
    setTimeout(watchTheStart, CHECK_EVERY, checks - 1);
  }

  /**
   * Plotly is in the head, and has its own attempts. What a browser's extension adds is not our concern.
   * @param {EventTarget | null} element
   */
  function isNeeded(element) {
    var site = location.protocol + "//" + location.host + "/";
    if (element instanceof HTMLLinkElement) return element.rel === "stylesheet" && element.href.indexOf(site) === 0;
    return element instanceof HTMLScriptElement && element.parentNode === document.body && element.src.indexOf(site) === 0;
  }

  addEventListener(
    "error",
    function (event) {
      if (isNeeded(event.target)) fail();
    },
    true
  );
  addEventListener("load", function () {
    watchTheStart(PATIENCE / CHECK_EVERY);
  });
  addEventListener("DOMContentLoaded", function () {
    if (isTooOld()) reveal("too-old");
    if (failed) reveal("not-loaded"); // a style sheet can fail before the notice is there
  });
})();
