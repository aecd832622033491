// Runs before the page's own scripts, and keeps what the drivers of these browsers cannot report.
(() => {
  /** @type {{ errors: string[], saved: Blob[] }} */
  const watched = { errors: [], saved: [] };
  Object.assign(window, { watched });

  addEventListener("error", (event) => watched.errors.push(event.message ?? "a file did not load"), true);
  addEventListener("unhandledrejection", (event) => watched.errors.push(`unhandled: ${event.reason}`));
  addEventListener("securitypolicyviolation", (event) => watched.errors.push(`forbidden: ${event.blockedURI}`));
  console.error = (...parts) => watched.errors.push(parts.join(" "));

  const createObjectURL = URL.createObjectURL;
  URL.createObjectURL = (blob) => {
    if (blob instanceof Blob) watched.saved.push(blob);
    return createObjectURL(blob);
  };
})();
