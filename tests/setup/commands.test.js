import assert from "node:assert/strict";
import { test } from "node:test";
import { APT, BROWSERS, DEBIAN, Machine, NODE, RUSTUP, WEBKIT } from "./machine.js";

const ready = (t, env) => new Machine(t, { programs: [...APT, ...RUSTUP, ...NODE, ...BROWSERS, ...WEBKIT], offers: DEBIAN, env });

for (const [words, stages, last] of [
  [["build"], 3, /^trunk build --release --offline$/],
  [["serve", "9000"], 3, /^node scripts\/serve\.js 9000$/],
  [["package"], 4, /^node scripts\/package\.js$/],
  [["lint"], 3, /^tsc$/],
  [["check"], 3, /^cargo test --locked$/],
  [["test"], 9, /^node --test .*tests\/browser/],
  [["bench"], 3, /^node scripts\/bench\/main\.js$/],
  [["bench", "one", "two"], 3, /^node scripts\/bench\/main\.js one two$/],
]) {
  test(`dev ${words.join(" ")} counts its stages and reaches its end`, (t) => {
    const machine = ready(t);
    machine.env.DESCENT_LAB_CACHE = machine.path("cache");
    machine.edit("scripts/toolchain/python.sh", (text) => text.replace(/(?<=^SCIKIT_LEARN_VERSION=).*/m, "1"));
    machine.stub("cache/scikit-learn-1/bin/python");
    const { status, stderr, calls } = machine.dev(...words);
    assert.equal(status, 0, stderr);
    assert.deepEqual(stderr.match(/\[\d+\/\d+\]/g), Array.from({ length: stages }, (_, index) => `[${index + 1}/${stages}]`));
    assert.match(calls.findLast(Boolean), last);
  });
}

test("test checks the notices, and runs every kind of test", (t) => {
  const calls = ready(t).dev("test").calls.join("\n");
  for (const call of [/^cargo fmt --check/m, /^cargo clippy .*wasm32.* -D warnings/m, /notices.js --check/, /^cargo test/m, /^node --test tests\/setup/m]) {
    assert.match(calls, call);
  }
});

test("check needs nothing but Rust", (t) => {
  const { status, work } = new Machine(t, { programs: RUSTUP }).dev("check");
  assert.deepEqual([status, work.map((call) => call.split(" ", 2).join(" "))], [0, ["cargo clippy", "cargo clippy", "cargo test"]]);
});

test("a stage that fails stops the command", (t) => {
  const { status, stderr } = ready(t, { TRUNK_FAILS: "yes" }).dev("serve");
  assert.equal(status, 1);
  assert.match(stderr, /\[3\/3\] building dist.*\n$/);
});

test("the npm packages are installed once for each lock file", (t) => {
  const machine = ready(t);
  const installs = () => machine.dev("build").calls.some((call) => call.startsWith("npm ci"));
  assert.deepEqual([installs(), installs()], [true, false]);
  machine.edit("package-lock.json", (text) => `${text}\n`);
  assert.ok(installs());
});

test("help and an unknown command print the usage, on a machine with no tools", (t) => {
  const machine = new Machine(t, { programs: [] });
  const [help, unknown] = [machine.dev("help"), machine.dev("nonsense")];
  assert.deepEqual([help.status, unknown.status], [0, 2]);
  assert.match(help.stdout, /^usage:/);
  assert.equal(unknown.stderr, help.stdout);
});
