// Turns dist/ into one self-contained page and a zip, both in target/package/.
import { mkdirSync, readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { zipSync } from "fflate";
import { DIST } from "./serve.js";

const OUT = fileURLToPath(new URL("../target/package", import.meta.url));
const files = readdirSync(DIST, { recursive: true, encoding: "utf8" }).filter((name) => statSync(join(DIST, name)).isFile());

/** @param {string} ending @returns {Buffer} */
function read(ending) {
  const name = files.find((name) => name.endsWith(ending));
  if (!name) throw new Error(`dist/ has no ${ending}`);
  return readFileSync(join(DIST, name));
}

const loader = `<script type="module">
const { default: start } = await import("data:text/javascript;base64,${read(".js").toString("base64")}");
const text = atob("${read(".wasm").toString("base64")}");
const bytes = new Uint8Array(text.length);
for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
await start({ module_or_path: bytes });
</script>`;
const licences = files.filter((name) => name.endsWith("licence.txt")).map((name) => String(read(name)).replaceAll("--", "––"));

const page = String(read("index.html"))
  .replace(/<link rel="(modulepreload|preload)"[^>]*>/g, "")
  .replace(/<script type="module"[^>]*>.*?<\/script>/s, () => loader)
  .replace(/url\(fonts\/([\w.-]+)\)/g, (_, name) => `url(data:font/woff2;base64,${read(name).toString("base64")})`);

mkdirSync(OUT, { recursive: true });
writeFileSync(join(OUT, "descent-lab.html"), `${page}\n<!-- Licences of the bundled fonts\n\n${licences.join("\n")}-->\n`);
writeFileSync(join(OUT, "descent-lab.zip"), zipSync(Object.fromEntries(files.map((name) => [name, readFileSync(join(DIST, name))]))));
console.log("Wrote target/package/descent-lab.html and target/package/descent-lab.zip");
