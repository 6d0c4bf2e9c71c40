// A made-up machine in a temporary folder: a copy of the set-up scripts, and a PATH that holds only stubs
// and a few harmless utilities. The real apt, rustup and cargo are out of its reach.
import { spawnSync } from "node:child_process";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

const PROJECT = fileURLToPath(new URL("../..", import.meta.url));
const UTILITIES = ["cat", "cmp", "cp", "dirname", "env", "grep", "ln", "mkdir", "sed", "tr"];

const onPath = (name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)).find(fs.existsSync);

// macOS keeps its bash 3.2 in /bin, and that is the one to test.
const BASH = fs.existsSync("/bin/bash") ? "/bin/bash" : onPath("bash");

const inProject = (file, pattern) => fs.readFileSync(join(PROJECT, file), "utf8").match(pattern)[1];
export const TRUNK = inProject("Trunk.toml", /trunk-version = "\^(.*)"/);
export const BINDGEN = inProject("Cargo.lock", /name = "wasm-bindgen"\nversion = "(.*)"/);

/** A tool that came with the machine has the version in OWN_<variable>, and one that `dev` installed is the right one. */
const versionOf = (tool, variable, right) => `case "$0" in */usr/bin/*) echo "${tool} $OWN_${variable}" ;; *) echo "${tool} ${right}" ;; esac`;

/** What each stub does after logging its call. Any other stub only logs. */
const STUBS = {
  id: 'echo "$USER_ID"',
  sudo: '[ -n "$SUDO_WORKS" ] || exit 1; [ "$1" = -n ] || exec "$@"',
  node: '[ "$1" != --version ] || echo "v$NODE_VERSION"; [ -z "$WITHOUT_WEBKIT" ] || echo "node: without WebKit"',
  npm: "mkdir -p node_modules",
  rustc: 'echo "rustc $RUSTC_VERSION (abc 2026-01-01)"',
  cargo: `case "$*" in
    install*--locked) [ -z "$LOCKED_FAILS" ] || exit 1 ;;
  esac
  [ "$1" != install ] || { mkdir -p "$7/bin" && cp "$ROOT/contents/$2"/* "$7/bin"; }
  [ -z "$CARGO_UNSTABLE_BUILD_STD" ] || echo "build-std cargo $*" >>"$ROOT/calls"`,
  micromamba: '[ -z "$CONDA_FAILS" ] && mkdir -p "$5/bin" && cp "$ROOT/contents/trunk/trunk" "$5/bin"',
  trunk: `[ "$1" != --version ] || { ${versionOf("trunk", "TRUNK", TRUNK)}; exit; }
  [ -z "$CARGO_UNSTABLE_BUILD_STD" ] || echo "build-std trunk $*" >>"$ROOT/calls"
  [ -z "$TRUNK_FAILS" ]`,
  "wasm-bindgen": versionOf("wasm-bindgen", "BINDGEN", BINDGEN),
  rustup: `case "$1 $2" in
    "target list") cat "$ROOT/targets" ;;
    "target add") [ -n "$RUSTUP_ONLINE" ] && echo "$3" >>"$ROOT/targets" ;;
  esac`,
  "dpkg-query": `grep -qx "$4" "$ROOT/installed" && echo "install ok installed"`,
  "apt-cache": `echo "  Candidate: $(cat "$ROOT/offers/$2" 2>/dev/null || echo "(none)")"`,
  "apt-get": `case "$1 $2" in
    update*) [ -z "$UPDATE_FAILS" ] ;;
    "install --simulate") for package in $CONFLICTS; do echo "Remv $package [1.0]"; done ;;
    install*) for word; do
      echo "$word" >>"$ROOT/installed"
      [ ! -d "$ROOT/contents/$word" ] || cp "$ROOT/contents/$word"/* "$ROOT/usr/bin"
    done ;;
  esac`,
};

/** The programs that a package brings. */
const CONTENTS = { nodejs: ["node"], npm: ["npm"], "rustc-web": ["rustc"], "cargo-web": ["cargo"], trunk: ["trunk"], "wasm-bindgen-cli": ["wasm-bindgen"] };

export const APT = ["apt-get", "apt-cache", "dpkg-query", "sudo"];
export const RUSTUP = ["rustup", "rustc", "cargo"];
export const NODE = ["node", "npm"];
export const BROWSERS = ["chromium", "firefox"];
export const WEBKIT = ["WebKitWebDriver", "xvfb-run", "xauth"];
export const DEBIAN_RUST = ["rustc-web", "cargo-web", "rust-web-src", "rust-web-clippy", "rustfmt-web", "lld-22"];

const offer = (packages, version) => Object.fromEntries(packages.map((name) => [name, version]));
export const UBUNTU = { ...offer(["npm", "shellcheck", "build-essential", "xvfb", "xauth"], "1.0-1"), nodejs: "18.19.1+dfsg-6" };
export const DEBIAN = { ...UBUNTU, ...offer(["chromium", "firefox-esr", "webkit2gtk-driver"], "1.0-1"), ...offer(DEBIAN_RUST, "1.200.0+dfsg1-1") };

export class Machine {
  /** Unless told otherwise it is run by root, and its rustup has the wasm target. */
  constructor(t, { programs, offers = {}, installed = [], wasmTarget = true, env = {} }) {
    // The space shows up a missing quote.
    this.root = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "descent lab ")));
    t.after(() => fs.rmSync(this.root, { recursive: true }));
    const defaults = { USER_ID: "0", NODE_VERSION: "22.1.0", RUSTC_VERSION: "1.200.0" };
    this.env = { ROOT: this.root, HOME: this.path("home"), PATH: this.path("usr/bin"), ...defaults, ...env };

    this.copyProject();
    for (const name of ["id", "cc", "shellcheck", "eslint", "tsc", "python3", ...programs]) this.stub(`usr/bin/${name}`);
    for (const name of UTILITIES) fs.symlinkSync(onPath(name), this.path(`usr/bin/${name}`));
    for (const [name, version] of Object.entries(offers)) this.write(`offers/${name}`, version);
    for (const [name, contents] of Object.entries(CONTENTS)) contents.forEach((program) => this.stub(`contents/${name}/${program}`));
    this.write("installed", installed.map((name) => `${name}\n`).join(""));
    this.write("targets", wasmTarget ? "wasm32-unknown-unknown\n" : "");
  }

  copyProject() {
    const toolchain = fs.readdirSync(join(PROJECT, "scripts/toolchain")).map((name) => `scripts/toolchain/${name}`);
    for (const file of ["dev", "Cargo.toml", "Cargo.lock", "package.json", "package-lock.json", "Trunk.toml", "scripts/chromium.js", ...toolchain]) {
      this.write(`project/${file}`, fs.readFileSync(join(PROJECT, file), "utf8"));
    }
    // The two fixed places would lead out to the real machine.
    this.edit("scripts/toolchain/rust.sh", (text) => text.replaceAll("/usr/bin/", "$ROOT/usr/bin/"));
    this.edit("scripts/toolchain/browsers.txt", (text) => text.replaceAll("/Applications/", this.path("Applications/")));
    this.write("project/node_modules/playwright-core/index.js", "exports.chromium = {};");
  }

  path(name) {
    return join(this.root, name);
  }

  write(name, text) {
    fs.mkdirSync(dirname(this.path(name)), { recursive: true });
    fs.writeFileSync(this.path(name), text, { mode: 0o755 });
  }

  /** Changes a file in the copy of the project. */
  edit(file, change) {
    this.write(`project/${file}`, change(fs.readFileSync(this.path(`project/${file}`), "utf8")));
  }

  /** Puts a stub program at a place, and returns its whole path. */
  stub(place) {
    const name = place.split("/").at(-1);
    this.write(place, `#!/bin/sh\necho "${name} $*" >>"$ROOT/calls"\n${STUBS[name] ?? ""}\n`);
    return this.path(place);
  }

  /** Runs `dev`. `work` is the calls that install or compile something. */
  dev(...words) {
    this.write("calls", "");
    const { status, stdout, stderr } = spawnSync(BASH, [this.path("project/dev"), ...words], { env: this.env, encoding: "utf8" });
    const calls = fs.readFileSync(this.path("calls"), "utf8").split("\n").map((call) => call.trim());
    const installs = calls.filter((call) => /^apt-get install (?!--simulate)/.test(call));
    const work = [...installs, ...calls.filter((call) => /^(cargo (install|test|clippy --locked)|trunk build|micromamba|npm ci|rustup \w+ add)/.test(call))];
    return { status, stdout, stderr, calls, installs, work };
  }

  /** Asks scripts/chromium.js where a browser is. */
  findBrowser(variable) {
    const code = `import("./scripts/chromium.js").then(({ findBrowser }) => process.stdout.write(findBrowser("${variable}")))`;
    return spawnSync(process.execPath, ["-e", code], { cwd: this.path("project"), env: this.env, encoding: "utf8" });
  }
}
