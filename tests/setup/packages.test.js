import assert from "node:assert/strict";
import { test } from "node:test";
import { APT, DEBIAN, DEBIAN_RUST, Machine, NODE, RUSTUP, UBUNTU } from "./machine.js";

const install = (...packages) => `apt-get install --no-remove -y -qq ${packages.join(" ")}`;
const withBuildStd = (calls) => calls.filter((call) => /^build-std (?!cargo fetch)/.test(call));

function assertAsks({ status, stderr, installs }, message) {
  assert.equal(status, 1);
  assert.match(stderr, message);
  assert.deepEqual(installs, []);
}

test("a bare Debian gets Node.js and Rust, and builds the standard library for wasm alone", (t) => {
  const machine = new Machine(t, { programs: APT, offers: DEBIAN });
  const { status, stderr, installs, calls } = machine.dev("build");
  assert.equal(status, 0, stderr);
  assert.deepEqual(installs, [install("nodejs"), install("npm"), install(...DEBIAN_RUST)]);
  assert.equal(calls.filter((call) => call.startsWith("apt-get update")).length, 1);
  assert.deepEqual(withBuildStd(calls), ["build-std trunk build --release --offline"]);
  assert.deepEqual(machine.dev("build").calls.filter((call) => call.startsWith("apt")), []);
});

test("rustup adds the wasm target where it can, and Debian's Rust stands in where it cannot", (t) => {
  const options = { programs: [...APT, ...RUSTUP, ...NODE], offers: DEBIAN, wasmTarget: false };
  const online = new Machine(t, { ...options, env: { RUSTUP_ONLINE: "yes" } }).dev("build");
  assert.deepEqual([online.status, online.installs, withBuildStd(online.calls).length], [0, [], 0]);
  const offline = new Machine(t, options).dev("build");
  assert.deepEqual([offline.status, offline.installs, withBuildStd(offline.calls).length], [0, [install(...DEBIAN_RUST)], 1]);
});

test("a conflict is named, and nothing is removed", (t) => {
  const rustc = new Machine(t, { programs: [...APT, ...NODE, "rustc"], offers: DEBIAN, env: { CONFLICTS: "cargo rustc" } });
  assertAsks(rustc.dev("build"), /would remove cargo rustc, and dev never removes a package\n.*install Rust .* with rustup/);
  const rustup = new Machine(t, { programs: [...APT, ...NODE, ...RUSTUP], offers: DEBIAN, wasmTarget: false, env: { CONFLICTS: "rustup" } });
  assertAsks(rustup.dev("build"), /would remove rustup, .*\n.*rustup target add wasm32-unknown-unknown/);
});

test("Ubuntu is not asked for Debian's packages", (t) => {
  for (const [programs, message] of [
    [[], /does not offer rustc-web .* lld-22 here\n.*install Rust .* with rustup/],
    [RUSTUP, /does not offer chromium here\n.*install Google Chrome or Chromium/],
    [[...RUSTUP, "google-chrome"], /does not offer firefox-esr here\n.*install Firefox/],
  ]) {
    const result = new Machine(t, { programs: [...APT, ...NODE, ...programs], offers: UBUNTU }).dev("test");
    assertAsks(result, message);
    assert.deepEqual(result.calls.filter((call) => call.startsWith("apt-get install")), []);
  }
});

test("a system without apt is told what to install", (t) => {
  assertAsks(new Machine(t, { programs: RUSTUP }).dev("build"), /no apt-get\n.*install Node\.js 18\.18 or newer, with npm/);
  assertAsks(new Machine(t, { programs: NODE }).dev("build"), /no apt-get\n.*install Rust .* with rustup/);
});

test("a user installs through sudo, or is given the command", (t) => {
  const machine = new Machine(t, { programs: [...APT, ...RUSTUP, "node"], offers: DEBIAN, env: { USER_ID: "1000" } });
  assertAsks(machine.dev("build"), /sudo apt-get install --no-remove npm/);
  machine.env.SUDO_WORKS = "yes";
  assert.ok(machine.dev("build").calls.includes(`sudo env DEBIAN_FRONTEND=noninteractive ${install("npm")}`));
});

test("a failed apt-get update does not stop an install", (t) => {
  const machine = new Machine(t, { programs: [...APT, ...RUSTUP, "node"], offers: DEBIAN, env: { UPDATE_FAILS: "yes" } });
  const { status, installs } = machine.dev("build");
  assert.deepEqual([status, installs], [0, [install("npm")]]);
});
