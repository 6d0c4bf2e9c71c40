import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { appTest, frame, lane, near } from "./harness.js";

function assertMatches(got, want, place) {
  if (typeof want === "number") return near(got ?? NaN, want, place.includes(".optimum.x") ? 1e-6 : 1e-8, place);
  if (want === null || typeof want !== "object") return assert.equal(got, want, place);
  if (Array.isArray(want)) assert.equal(got.length, want.length, place);
  for (const key of Object.keys(want)) assertMatches(got[key], want[key], `${place}.${key}`);
}

for (const [folder, count] of Object.entries({ core: 6, full: 11, theory: 1, code: 8, applications: 3, learning: 6 })) {
  appTest(`the ${folder} reference cases pass in the browser`, async (app) => {
    const root = new URL(`../reference/${folder}/`, import.meta.url);
    const cases = readdirSync(root).map((file) => JSON.parse(readFileSync(new URL(file, root))));
    assert.equal(cases.length, count);
    for (const { name, scenario, expected } of cases) assertMatches(await app.run(scenario), expected, name);
  });
}

appTest("native and wasm give identical bits", async (app) => {
  const root = new URL("../..", import.meta.url);
  const native = (scenario) =>
    JSON.parse(execFileSync("cargo", ["run", "--quiet", "--example", "run"], { cwd: root, input: JSON.stringify(scenario), maxBuffer: 1e8 }));
  const decaying = { step: { kind: "power", size: 0.2, exponent: 0.7 }, average: "weighted" };
  const cosine = { step: { kind: "formula", size: 0.4, factor: "1 + cos(pi*k/T)" }, changes: [{ at: 9, size: 0.1 }] };
  const classes = { kind: "classification", count: 50, features: 7, overlap: 0.9, condition: 5, l2: 0.01 };
  const scenarios = [
    [{ ...classes, loss: "logistic" }, [lane("sgd", 1, "weighted", decaying), lane("saga", 0.05), lane("newton", 0.5), lane("random_line_search", 1)]],
    [{ ...classes, loss: "softmax" }, [lane("adam", 0.05, "reshuffle"), lane({ kind: "svrg", inner: 9, snapshot: "random" }, 0.02)]],
    [{ ...classes, loss: "hinge", l1: 0.02 }, [lane("proximal_point", 0.3, "shuffle_once"), lane("sgd", 0.05, "uniform", { dropout: 2 })]],
    [{ kind: "regression", count: 40, features: 5, noise: 0.5, correlation: 0.5 }, [lane("kaczmarz", 0.9), lane("sgd", 1, "uniform", decaying)]],
    [{ kind: "noisy_quadratic", condition: 9, rotation: 20, noise: 0.3 }, [lane("sgd", 0.3), lane("rmsprop", 0.02)]],
    [{ kind: "landscape", name: "saddle", noise: 0.2 }, [lane("sgd", 0.1)]],
    [{ ...classes, loss: "logistic" }, [lane({ kind: "code", step: "x -= alpha*sin(grad(x, draw()))**3 + exp(-k)*randn(d) % 0.01" }, 1, "uniform", cosine)]],
  ];
  for (const [problem, lanes] of scenarios) {
    const scenario = { version: 1, problem, steps: 80, seed: 4_000_000_000, runs: 5, lanes };
    assert.deepEqual(await app.run(scenario), native(scenario));
  }
});

appTest("run returns ensembles, expectations and only the bounds that hold", async (app) => {
  const before = await app.scenario();
  const [cyclic, random] = (await app.run(frame({ runs: 2000, steps: 3 }))).lanes;
  assert.deepEqual([cyclic.bounds, cyclic.expected_gap, cyclic.status], [{}, undefined, "finished"]);
  assert.equal(random.bounds.kaczmarz.quantity, "squared_distance");
  for (const k of random.k) {
    near(random.bounds.kaczmarz.values[k], 2 ** -k, 1e-12);
    near(random.expected_gap[k], 2 ** -k / 4, 1e-12);
    near(random.mean_gap[k], 2 ** -k / 4, 0.008);
  }
  assert.ok(random.median_gap[3] < random.mean_gap[3] / 2);
  assert.equal((await app.run(frame({ lanes: [lane("gd", 1)] }))).lanes[0].bounds.gd_convex.values[0], null);
  assert.deepEqual(await app.scenario(), before);
});

appTest("a bad scenario throws an Error that names the field, and changes nothing", async (app, page) => {
  const before = await app.scenario();
  const messages = await page.evaluate(async (good) => {
    const cyclic = {};
    cyclic.self = cyclic;
    const attempts = [{ ...good, stpes: 3 }, { ...good, start: [NaN, 1] }, cyclic, undefined, 7];
    const complain = async (call, scenario) => {
      try {
        await descentLab[call](scenario);
      } catch (error) {
        return error instanceof Error && error.message;
      }
    };
    return Promise.all(attempts.flatMap((scenario) => ["run", "load"].map((call) => complain(call, scenario))));
  }, frame());
  const expected = [/`stpes`/, /start\[0\].*finite number/, /plain JSON/, /plain JSON/, /JSON object/];
  messages.forEach((message, index) => assert.match(message, expected[index >> 1]));
  assert.deepEqual(await app.scenario(), before);
});

appTest("a table's rows are read exactly, and a bad one is named", async (app, page) => {
  const rows = [[0.1, -1e-40], [1 / 3, 7], [0, 2 ** 60]];
  const scenario = { version: 1, problem: { kind: "table", loss: "squared", rows, targets: [1, 2, 3] }, steps: 1, lanes: [lane("gd", 1)] };
  await page.evaluate((scenario) => descentLab.load(scenario), scenario);
  assert.deepEqual((await app.scenario()).problem.rows, rows);
  for (const row of [[1, "2"], [1, null], [1, NaN], [1], 5, [1, 1e300]]) {
    const bad = { ...scenario, problem: { ...scenario.problem, rows: rows.with(2, row) } };
    await assert.rejects(app.run(bad), /problem\.rows\[2\]/);
  }
});

appTest("typed arrays count as arrays", async (app, page) => {
  const rows = [[0.1, 2], [1 / 3, 7]];
  const scenario = frame({ problem: { kind: "table", loss: "squared", rows, targets: [1, 2] }, lanes: [lane("sgd", 0.01, "listed")] });
  scenario.lanes[0].order.indices = [1, 0, 1];
  const fromTyped = await page.evaluate(({ problem, lanes: [lane], start, ...rest }) => descentLab.run({
    ...rest,
    start: Float32Array.from(start),
    problem: { ...problem, rows: problem.rows.map((row) => Float64Array.from(row)), targets: Float64Array.from(problem.targets) },
    lanes: [{ ...lane, order: { kind: "listed", indices: Uint32Array.from(lane.order.indices) } }],
  }), scenario);
  assert.deepEqual(fromTyped, await app.run(scenario));
});
