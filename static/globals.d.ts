/**
 * The app as one file that opens on `lessons`, which are Markdown. See single-file.js.
 * `page` is the site's index.html, whose files `read` gives, or else is such a file already.
 */
declare var singleFile: (page: string, read: (name: string) => Promise<Uint8Array>, lessons: string[]) => Promise<string>;

/** The same, of the page that is open. See boot.js. */
declare var offlineCopy: (lessons: string[]) => Promise<string>;

/** Where a script of the site or of the single file can be imported from. See boot.js. */
declare var addressOfPart: (id: string) => string;

/** The same for WebAssembly, which the single file has as bytes. */
declare var wasmOfPart: (id: string) => string | Uint8Array;

interface WorkerLink {
  send(message: Uint8Array): void;
  end(): void;
}

/** Throws where workers are forbidden. See workers.js. */
declare var startWorker: (program: string, module: WebAssembly.Module, onMessage: (message: Uint8Array) => void, onFailure: () => void) => WorkerLink;
