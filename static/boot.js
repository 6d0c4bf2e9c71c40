// Runs before the app: it sets the theme, and says so if the app cannot start.
(() => {
  document.documentElement.dataset.theme = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";

  /** @param {string} reason */
  const report = (reason) => {
    const loading = document.getElementById("loading");
    if (loading && !loading.dataset.failed) {
      loading.dataset.failed = "true";
      loading.textContent = `Descent Lab could not start. ${reason}`;
    }
  };
  const explain = () => {
    if (typeof WebAssembly !== "object") return "This browser has no WebAssembly, or has it switched off.";
    if (location.protocol === "file:" && document.querySelector("link[rel=modulepreload]")) {
      return "These files must come from a web server. To work from a disk, use the single file descent-lab.html.";
    }
    return "Its WebAssembly failed to load. Reload the page, or try a newer browser.";
  };
  addEventListener("error", () => report(explain()), true);
  // Running out of memory is a trap that passes by the app's own panic handler.
  addEventListener("error", (event) => {
    if (event.error?.name === "RuntimeError") document.getElementById("crash")?.removeAttribute("hidden");
  });
  addEventListener("unhandledrejection", () => report(explain()));
})();
