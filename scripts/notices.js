// Writes static/notices.txt: the licences of all that ships in dist/. With --check, fails if that file is out of date.
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

/** @typedef {{ name: string, version: string, license: string, manifest_path: string }} Crate */

const ROOT = fileURLToPath(new URL("..", import.meta.url));
const NOTICES = join(ROOT, "static/notices.txt");
const RULE = "=".repeat(78);

const DATA = `The Iris table was measured by Edgar Anderson and published by R. A. Fisher (1936).
The digits are from "Optical Recognition of Handwritten Digits" by E. Alpaydin and C. Kaynak
(UCI Machine Learning Repository, 1998), as scikit-learn distributes them.`;

/** @param {string} path @returns {string} */
const read = (path) => readFileSync(path, "utf8").replaceAll("\r", "").trim();

/** @param {string[]} words @returns {string} */
const cargo = (...words) => execFileSync("cargo", [...words, "--locked"], { cwd: ROOT, encoding: "utf8", maxBuffer: 1e8 });

/** The crates that are linked into the wasm. Macros and build scripts are not. @returns {Crate[]} */
function linkedCrates() {
  const tree = cargo("tree", "--target", "wasm32-unknown-unknown", "--edges", "normal,no-proc-macro", "--prefix", "none");
  const linked = new Set(tree.split("\n").slice(1).map((line) => line.split(" ", 2).join(" ")));
  /** @type {Crate[]} */
  const all = JSON.parse(cargo("metadata", "--format-version", "1", "--filter-platform", "wasm32-unknown-unknown")).packages;
  return all.filter((crate) => linked.has(`${crate.name} v${crate.version}`));
}

/** Where a crate offers a choice of licences, MIT is taken. @param {Crate} crate @returns {string} */
function licenceText(crate) {
  const folder = dirname(crate.manifest_path);
  const files = readdirSync(folder).filter((name) => /^(licen[cs]e|copying|notice)/i.test(name)).sort();
  const mit = crate.license.includes(" AND ") ? [] : files.filter((name) => /mit/i.test(name));
  const texts = (mit.length > 0 ? mit : files).map((name) => read(join(folder, name)));
  return texts.join("\n\n") || "These crates come without a licence file. Each is under the standard text of the licence named beside it.";
}

/** @returns {string} */
function notices() {
  /** The crates that share each text. @type {Map<string, string[]>} */
  const holders = new Map();
  for (const crate of linkedCrates()) {
    const text = licenceText(crate);
    holders.set(text, [...(holders.get(text) ?? []), `${crate.name} ${crate.version} (${crate.license})`]);
  }
  const sections = [
    ["Descent Lab (MIT OR Apache-2.0), and Rust's standard library (the same, © The Rust Project Contributors)", read(join(ROOT, "LICENSE-MIT"))],
    ["Data", DATA],
    ["The font Inter", read(join(ROOT, "static/fonts/inter-licence.txt"))],
    ["The font Latin Modern Math", read(join(ROOT, "static/fonts/maths-licence.txt"))],
    ...[...holders].map(([text, crates]) => [crates.join("\n"), text]),
  ];
  return sections.map(([title, text]) => `${RULE}\n${title}\n${RULE}\n\n${text}\n`).join("\n");
}

if (!process.argv.includes("--check")) {
  writeFileSync(NOTICES, notices());
} else if (read(NOTICES) !== notices().trim()) {
  console.error("static/notices.txt is out of date. Please run: node scripts/notices.js");
  process.exit(1);
}
