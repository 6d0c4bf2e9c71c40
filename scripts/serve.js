// Serves a folder on loopback. Run directly, it serves dist/ and prints the address.
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join, normalize } from "node:path";
import { fileURLToPath } from "node:url";

export const DIST = fileURLToPath(new URL("../dist", import.meta.url));

/** @type {Record<string, string>} */
const TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".wasm": "application/wasm",
  ".woff2": "font/woff2",
};

/**
 * @param {string} folder
 * @param {number} port 0 takes any free port
 * @param {string} prefix the path that the site lives under, with both slashes
 * @param {Record<string, string>} headers sent with every file
 * @returns {Promise<{ url: string, close: () => void }>}
 */
export function serve(folder, port, prefix = "/", headers = {}) {
  const server = createServer(async (request, response) => {
    try {
      const path = normalize(decodeURIComponent(new URL(request.url ?? "", "http://localhost").pathname));
      if (!path.startsWith(normalize(prefix))) throw new Error("outside the site");
      const file = join(folder, path.slice(prefix.length) || "index.html");
      const body = await readFile(file);
      response.writeHead(200, { ...headers, "content-type": TYPES[extname(file)] ?? "text/plain; charset=utf-8", "content-length": body.length }).end(body);
    } catch {
      response.writeHead(404).end("Not found");
    }
  });
  return new Promise((resolve, reject) => {
    server.once("error", reject).listen(port, "127.0.0.1", () => {
      const address = /** @type {import("node:net").AddressInfo} */ (server.address());
      const close = () => server.close().closeAllConnections();
      resolve({ url: `http://127.0.0.1:${address.port}${prefix}`, close });
    });
  });
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const wanted = process.argv[2];
  const site = await (wanted ? serve(DIST, Number(wanted)) : serve(DIST, 8080).catch(() => serve(DIST, 0)));
  console.log(`Descent Lab is at ${site.url}`);
}
