// Sets the theme and starts the app. It shows how the download is going, and if the app cannot start, says why.
(() => {
  document.documentElement.dataset.theme = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";

  /** The smallest module with a SIMD value: a function that returns a constant vector. */
  const SIMD_PROBE = new Uint8Array([0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 22, 1, 20, 0, 253, 12, ...Array(16).fill(0), 11]);
  /** Milliseconds without a byte, after which the download is said to have stalled. */
  const PATIENCE = 8000;

  /** @param {string} text */
  function say(text) {
    const loading = document.getElementById("loading");
    if (!loading) return;
    loading.textContent = text;
    loading.className = "told";
  }

  /** The site links to its parts, and the single file holds them. @param {string} id @returns {string | undefined} */
  const addressOf = (id) => document.querySelector(`link#${id}`)?.getAttribute("href") ?? undefined;

  /** @param {string} id @returns {string} */
  const contentOf = (id) => document.getElementById(id)?.textContent ?? "";

  globalThis.addressOfPart = (id) => {
    const address = addressOf(id);
    if (!address) return `data:text/javascript;base64,${contentOf(id)}`;
    // A part whose name has no hash borrows the app's, so that a cache cannot mix two releases.
    const version = id.startsWith("tables") ? `?for=${addressOf("wasm")?.match(/[0-9a-f]{8,}/)}` : "";
    return new URL(address + version, document.baseURI).href;
  };

  globalThis.wasmOfPart = (id) => {
    if (addressOf(id)) return globalThis.addressOfPart(id);
    const text = atob(contentOf(id));
    const bytes = new Uint8Array(text.length);
    for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
    return bytes;
  };

  /** @param {number} bytes @returns {string} */
  const megabytes = (bytes) => (bytes / 1e6).toFixed(1);

  let hasEnded = false;
  let stallTimer = 0;

  /** @param {string} amount how much has come, in words */
  function showProgress(amount) {
    if (hasEnded) return;
    say(`Loading Descent Lab… ${amount}`);
    clearTimeout(stallTimer);
    const warn = () => hasEnded || say(`The download has stalled${amount && ` at ${amount}`}. It goes on if the connection returns. You can also reload the page.`);
    stallTimer = window.setTimeout(warn, PATIENCE);
  }

  /** @param {Response} response a copy, since the browser compiles the original as it arrives */
  async function countBytes(response) {
    // A compressed file's stated length is not that of the bytes that are counted here.
    const length = response.headers.has("content-encoding") ? 0 : Number(response.headers.get("content-length"));
    const reader = response.body?.getReader();
    let received = 0;
    for (let chunk = await reader?.read(); chunk?.value; chunk = await reader?.read()) {
      received += chunk.value.length;
      showProgress(length >= received ? `${megabytes(received)} of ${megabytes(length)} MB` : `${megabytes(received)} MB`);
    }
  }

  /** @param {string} name @returns {Promise<Response>} */
  async function request(name) {
    const response = await fetch(name);
    if (!response.ok) throw new Error(`${name}: ${response.status}`);
    return response;
  }

  /** @param {string} wasm */
  async function startSite(wasm) {
    showProgress("");
    const [response, bindings] = await Promise.all([request(wasm), import(globalThis.addressOfPart("glue"))]);
    countBytes(response.clone()).catch(() => {});
    await bindings.default({ module_or_path: response });
  }

  async function startSingleFile() {
    if (!document.getElementById("end")) throw new Error("cut short");
    say("Loading Descent Lab…");
    const bindings = await import(globalThis.addressOfPart("glue"));
    await bindings.default({ module_or_path: globalThis.wasmOfPart("wasm") });
  }

  function mayCompile() {
    try {
      return Boolean(new WebAssembly.Module(SIMD_PROBE));
    } catch {
      return false;
    }
  }

  let blockedBy = "";
  addEventListener("securitypolicyviolation", (event) => {
    if (/^(script|connect)/.test(event.effectiveDirective) && event.disposition === "enforce") blockedBy = event.effectiveDirective;
  });

  /** Whether the host answers, and no longer has a file that this page names. @returns {Promise<boolean>} */
  async function isStale() {
    const ask = (/** @type {string} */ id) => fetch(addressOf(id) ?? "", { method: "HEAD" }).catch(() => undefined);
    // Some hosts answer for a missing file with a page.
    const isMissing = (/** @type {Response | undefined} */ answer) => [403, 404, 410].includes(answer?.status ?? 0) || (answer?.ok && answer.headers.get("content-type")?.startsWith("text/html"));
    return (await Promise.all(["wasm", "glue"].map(ask))).some(isMissing);
  }

  /** @returns {Promise<string>} */
  async function causeOfFailure() {
    if (typeof WebAssembly !== "object") return "This browser has no WebAssembly, or has it switched off.";
    if (!WebAssembly.validate(SIMD_PROBE)) return "This browser's WebAssembly has no SIMD. Try a newer browser.";
    if (!mayCompile()) return "This site's content security policy forbids WebAssembly. Its script-src needs 'wasm-unsafe-eval'.";
    if (blockedBy) return `This site's content security policy blocks the app's own files, by its rule ${blockedBy}.`;
    if (!addressOf("wasm")) return "This copy of the file is cut short or damaged. Download it or save it again.";
    if (location.protocol === "file:") return "These files must come from a web server. To work from a disk, use the single file descent-lab.html.";
    if (await isStale()) return "This page is from an earlier release, whose files are gone. Reload the page, with Shift held down if need be.";
    if (window.origin === "null") {
      return "It is in a sandbox that may not read the app's files. Add allow-same-origin to the iframe's sandbox, or serve the files with the header Access-Control-Allow-Origin: *, or embed the single file descent-lab.html.";
    }
    return "Its WebAssembly failed to load. Check the connection, and reload the page.";
  }

  /** The page as it came, before this script and the app changed it. @returns {string} */
  function untouchedPage() {
    const page = /** @type {HTMLElement} */ (document.documentElement.cloneNode(true));
    delete page.dataset.theme;
    return `<!doctype html>\n${page.outerHTML}`;
  }

  // Running out of memory is a trap that passes by the app's own panic handler.
  addEventListener("error", (event) => {
    if (event.error?.name === "RuntimeError") document.getElementById("crash")?.removeAttribute("hidden");
  });
  addEventListener("DOMContentLoaded", async () => {
    const page = untouchedPage();
    const download = async (/** @type {string} */ name) => new Uint8Array(await (await request(name)).arrayBuffer());
    globalThis.offlineCopy = (lessons) => globalThis.singleFile(page, download, lessons);
    const wasm = addressOf("wasm");
    try {
      await (wasm ? startSite(wasm) : startSingleFile());
      hasEnded = true;
    } catch {
      hasEnded = true;
      // A policy's report comes a task after the failure that it caused.
      setTimeout(async () => say(`Descent Lab could not start. ${await causeOfFailure()}`));
    }
  });
})();
