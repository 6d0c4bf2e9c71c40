// Starts workers for the app. The same file is each worker's script.
// It ends up inside the single file too, where it must spell no tag that would end it.
(() => {
  /** @typedef {(message: Uint8Array) => void} Send */
  /** @typedef {{ glue: string, wasm: WebAssembly.Module | string | Uint8Array }} Program */

  /** Runs a program's server on this thread. @param {Program} program @param {Send} reply @returns {Promise<Send>} */
  async function startServer({ glue, wasm }, reply) {
    const bindings = await import(glue);
    await bindings.default({ module_or_path: wasm });
    return bindings.serve(reply);
  }

  /** In a worker. Its first message names its program, and the rest are for that. @param {typeof startServer} start */
  function work(start) {
    const reply = (/** @type {Uint8Array} */ message) => postMessage(message, { transfer: [message.buffer] });
    // A rejected promise is no error to the page, so failure has a message of its own.
    onunhandledrejection = onmessageerror = (/** @type {Event} */ event) => {
      event.preventDefault();
      postMessage("failed");
    };
    onmessage = ({ data: program }) => {
      const server = start(program, reply);
      onmessage = ({ data }) => server.then((receive) => receive(data));
    };
  }

  if (typeof document === "undefined") return work(startServer);

  const ownAddress = /** @type {HTMLScriptElement} */ (document.currentScript).src;

  /** @param {string} name @param {WebAssembly.Module} module the page's own @returns {Program} */
  function programNamed(name, module) {
    if (name === "app") return { glue: globalThis.addressOfPart("glue"), wasm: module };
    return { glue: globalThis.addressOfPart("tables-glue"), wasm: globalThis.wasmOfPart("tables-wasm") };
  }

  /** The single file has no script to point at, and a sandbox may not start one from the site. @returns {Worker} */
  function newWorker() {
    if (ownAddress && window.origin !== "null") return new Worker(ownAddress);
    const address = URL.createObjectURL(new Blob([`(${work})(${startServer});`], { type: "text/javascript" }));
    setTimeout(() => URL.revokeObjectURL(address), 60_000);
    return new Worker(address);
  }

  /** @param {Program} program @param {Send} onMessage @param {() => void} onFailure @returns {WorkerLink} */
  function inWorker(program, onMessage, onFailure) {
    const worker = newWorker();
    worker.onmessage = ({ data }) => (data === "failed" ? onFailure() : onMessage(data));
    worker.onerror = (event) => {
      event.preventDefault();
      onFailure();
    };
    worker.postMessage(program);
    const send = (/** @type {Uint8Array} */ message) => {
      const copy = message.slice();
      worker.postMessage(copy, [copy.buffer]);
    };
    return { send, end: () => worker.terminate() };
  }

  /** @param {Program} program @param {Send} onMessage @param {() => void} onFailure @returns {WorkerLink} */
  function onThisThread(program, onMessage, onFailure) {
    const server = startServer(program, (message) => queueMicrotask(() => onMessage(message)));
    const send = (/** @type {Uint8Array} */ message) => {
      const copy = message.slice();
      server.then((receive) => receive(copy)).catch(onFailure);
    };
    return { send, end() {} };
  }

  /**
   * The app does its own jobs where workers are forbidden. It has no readers of tables, so those then run on this thread.
   * @param {Program} program @param {Send} onMessage @param {() => void} onFailure @returns {WorkerLink}
   */
  function inWorkerOrHere(program, onMessage, onFailure) {
    /** Until the worker has answered, its messages are kept. @type {Uint8Array[] | undefined} */
    let kept = [];
    /** @type {WorkerLink} */
    let link;
    const fallBack = () => {
      if (!kept) return onFailure();
      link?.end();
      link = onThisThread(program, onMessage, onFailure);
      kept.forEach(link.send);
      kept = undefined;
    };
    const hear = (/** @type {Uint8Array} */ message) => {
      kept = undefined;
      onMessage(message);
    };
    try {
      link = inWorker(program, hear, fallBack);
    } catch {
      fallBack();
    }
    const send = (/** @type {Uint8Array} */ message) => {
      kept?.push(message.slice());
      link.send(message);
    };
    return { send, end: () => link.end() };
  }

  globalThis.startWorker = (name, module, onMessage, onFailure) => (name === "app" ? inWorker : inWorkerOrHere)(programNamed(name, module), onMessage, onFailure);
})();
