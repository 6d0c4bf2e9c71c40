import assert from "node:assert/strict";
import { test } from "node:test";
import { BINDGEN, Machine, NODE, RUSTUP, TRUNK } from "./machine.js";

const BOTH = ["trunk", "wasm-bindgen"];

/** What `dev build` installs, as "cargo trunk" and the like. It must then build. */
function installed(machine) {
  const { status, stderr, work } = machine.dev("build");
  assert.deepEqual([status, work.at(-1)], [0, "trunk build --release --offline"], stderr);
  const installs = work.filter((call) => /^(cargo install|micromamba)/.test(call));
  return installs.map((call) => `${call.split(" ")[0]} ${call.match(/ (trunk|wasm-bindgen)[ =-]/)[1]}${call.endsWith("--locked") ? " locked" : ""}`);
}

const machineWith = (t, programs, env) => new Machine(t, { programs: [...RUSTUP, ...NODE, ...programs], env });

test("a developer's own Trunk and wasm-bindgen are used if their versions will do", (t) => {
  const later = TRUNK.replace(/\d+$/, "100");
  assert.deepEqual(installed(machineWith(t, BOTH, { OWN_TRUNK: later, OWN_BINDGEN: BINDGEN })), []);
  for (const version of [TRUNK.replace(/\d+$/, "2"), "0.9.99", "1.0.0-beta"]) {
    assert.deepEqual(installed(machineWith(t, BOTH, { OWN_TRUNK: version, OWN_BINDGEN: "0.2.1" })), ["cargo trunk locked", "cargo wasm-bindgen locked"]);
  }
});

test("Trunk comes from conda-forge where it can, and is installed once", (t) => {
  const machine = machineWith(t, ["micromamba"]);
  assert.deepEqual(installed(machine), ["micromamba trunk", "cargo wasm-bindgen locked"]);
  assert.deepEqual(installed(machine), []);
  const unreachable = machineWith(t, ["micromamba"], { CONDA_FAILS: "yes" });
  assert.deepEqual(installed(unreachable), ["micromamba trunk", "cargo trunk locked", "cargo wasm-bindgen locked"]);
});

test("a tool whose lock file cannot be met is compiled without it", (t) => {
  const machine = machineWith(t, ["trunk"], { OWN_TRUNK: TRUNK, LOCKED_FAILS: "yes" });
  assert.deepEqual(installed(machine), ["cargo wasm-bindgen locked", "cargo wasm-bindgen"]);
});
