import assert from "node:assert/strict";
import { test } from "node:test";
import { APT, DEBIAN, DEBIAN_RUST, Machine, NODE, RUSTUP } from "./machine.js";

function machineWanting191(t, options) {
  const machine = new Machine(t, { programs: [...APT, ...RUSTUP, ...NODE], offers: DEBIAN, ...options });
  machine.edit("Cargo.toml", (text) => text.replace(/^rust-version = .*/m, 'rust-version = "1.91"'));
  return machine;
}

function assertRefusedAtOnce({ status, stderr, work }, message) {
  assert.equal(status, 1);
  assert.match(stderr, message);
  assert.deepEqual(work, []);
}

test("Rust versions are compared as numbers", (t) => {
  const machine = machineWanting191(t);
  for (const [version, status] of [["1.90.9", 1], ["1.92.0-nightly", 0], ["1.91.0", 0], ["1.100.0", 0], ["1.10.0", 1], ["2.0.0", 0]]) {
    machine.env.RUSTC_VERSION = version;
    assert.equal(machine.dev("build").status, status, version);
  }
});

test("an old Rust is refused before anything is installed", (t) => {
  const env = { RUSTC_VERSION: "1.85.0", RUSTUP_ONLINE: "yes" };
  const rustup = machineWanting191(t, { programs: [...APT, ...RUSTUP], wasmTarget: false, env });
  assertRefusedAtOnce(rustup.dev("serve"), /Rust 1\.91 or newer .* is rustc 1\.85\.0.*\n.*rustup update/);
  const debian = machineWanting191(t, { programs: [...APT, "rustc", "cargo"], installed: DEBIAN_RUST, env });
  assertRefusedAtOnce(debian.dev("serve"), /is rustc 1\.85\.0.*\n.*apt-get install --no-remove rustc-web/);
});

test("an old Node.js is refused before anything is installed", (t) => {
  const machine = machineWanting191(t, { programs: [...APT, ...NODE], env: { NODE_VERSION: "12.22.9" } });
  assertRefusedAtOnce(machine.dev("build"), /Node\.js 18\.18 or newer .* is v12\.22\.9/);
});

test("Debian 12's Node.js builds, but is too old for the browser tests", (t) => {
  const machine = machineWanting191(t, { env: { NODE_VERSION: "18.20.4" } });
  assertRefusedAtOnce(machine.dev("test"), /Node\.js 20 or newer/);
  assert.equal(machine.dev("build").status, 0);
});

test("a package that is too old is not installed", (t) => {
  const rust = machineWanting191(t, { programs: [...APT, ...NODE], offers: { ...DEBIAN, "rustc-web": "1.85.0+dfsg3-1" } });
  assertRefusedAtOnce(rust.dev("build"), /only rustc-web 1\.85\.0.*\n.*install Rust 1\.91 or newer with rustup/);
  const node = machineWanting191(t, { programs: [...APT, ...RUSTUP], offers: { ...DEBIAN, nodejs: "12.22.9~dfsg-1" } });
  assertRefusedAtOnce(node.dev("build"), /only nodejs 12\.22\.9.*\n.*install Node\.js 18\.18 or newer/);
});
