// The solver's speed through descentLab.run, against hand-tuned JavaScript and native scikit-learn.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { report, reportRace, timeRun } from "./probe.js";

/** Seeded standard normal numbers. @param {number} seed @returns {() => number} */
export function normals(seed) {
  const uniform = () => ((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) + 1) / 2 ** 32;
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** @param {string} kind @param {number} size */
export const lane = (kind, size) => ({ method: { kind }, step: { kind: "constant", size }, order: { kind: "uniform" } });

export function noisySystem() {
  const normal = normals(1);
  const rows = Array.from({ length: 100 }, () => [normal(), normal()]);
  return { kind: "table", loss: "squared", rows, targets: rows.map(([a, b]) => a - b + 0.1 * normal()) };
}

/** @param {object} task @returns {{ time: number, value: number }} */
export function runPython(task) {
  const baseline = fileURLToPath(new URL("baseline.py", import.meta.url));
  return JSON.parse(String(execFileSync(process.env.BENCH_PYTHON ?? "python3", [baseline], { input: JSON.stringify(task) })));
}

/**
 * Runs in the page, and returns a function that times the scenario's runs in JavaScript.
 * @param {{ problem: { rows: number[][], targets: number[] }, runs: number, steps: number }} scenario
 * @returns {() => number}
 */
function kaczmarzTimer({ problem: { rows, targets }, runs, steps }) {
  const table = new Float64Array(rows.flatMap(([a, b], index) => [a, b, targets[index], 1 / (a * a + b * b)]));
  /** @param {Float64Array} table @param {number} steps @param {number} state @param {number} alpha */
  const loop = (table, steps, state, alpha) => {
    const count = table.length >> 2;
    let x = 0;
    let y = 0;
    for (let step = 0; step < steps; step++) {
      state ^= state << 13;
      state ^= state >>> 17;
      state ^= state << 5;
      const row = (Math.imul(state >>> 16, count) >>> 16) << 2;
      const a = table[row];
      const b = table[row + 1];
      const scale = alpha * table[row + 3] * (a * x + b * y - table[row + 2]);
      x -= scale * a;
      y -= scale * b;
    }
    return x + y;
  };
  return () => {
    const started = performance.now();
    let total = 0;
    for (let run = 0; run < runs; run++) total += loop(table, steps, 12345 + run, 1);
    if (!Number.isFinite(total)) throw new Error("a run did not finish");
    return performance.now() - started;
  };
}

/** @param {import("./probe.js").Page} page */
export async function kaczmarz(page) {
  // Workers count from 0, which is the page alone. There are always at least two.
  for (const [runs, steps, workers, target] of [[1, 2e7, 2, 1], [200, 1e6, 0, 0], [200, 1e6, 2, 3], [200, 1e6, 3, 0]]) {
    await page.addInitScript((workers) => {
      Object.defineProperty(navigator, "hardwareConcurrency", { value: workers + 1, configurable: true });
      const own = /** @type {any} */ (window);
      own.RealWorker ??= Worker;
      own.Worker = workers > 0 ? own.RealWorker : undefined;
    }, workers);
    await page.reload();
    await page.waitForFunction(() => "descentLab" in window);
    await page.keyboard.press("End");
    const scenario = { version: 1, problem: noisySystem(), start: [0, 0], steps, runs, lanes: [lane("kaczmarz", 1)] };
    const timer = await page.evaluateHandle(kaczmarzTimer, scenario);
    const script = () => timer.evaluate((time) => time());
    await reportRace(`Kaczmarz, ${runs} × ${steps.toExponential()} steps, ${workers} workers`, () => timeRun(page, scenario), "JavaScript", script, target);
  }
}

/** @param {import("./probe.js").Page} page */
export async function logistic(page) {
  const [count, features, passes, l2] = [10_000, 50, 50, 1e-4];
  const normal = normals(2);
  const targets = Array.from({ length: count }, (_, index) => (index % 2 ? 1 : -1));
  const rows = targets.map((label) => Array.from({ length: features }, () => label / Math.sqrt(features) + normal()));
  for (const [kind, size] of Object.entries({ sgd: 0.001, saga: 0.01 })) {
    const scenario = { version: 1, problem: { kind: "table", loss: "logistic", rows, targets, l2 }, steps: count * passes, lanes: [lane(kind, size)] };
    const task = { model: kind, rows, targets, l2, passes, size };
    const name = `${kind}, 10,000 × 50, 50 passes`;
    await reportRace(`${name}, problem already solved`, () => timeRun(page, scenario), "scikit-learn", async () => runPython(task).time, 1.25);
    const ours = await page.evaluate(async (text) => {
      const { optimum, lanes } = await descentLab.run(JSON.parse(text));
      return optimum.value + lanes[0].gap.at(-1);
    }, JSON.stringify(scenario));
    report(`${name}, final objective`, `${ours.toFixed(6)} against ${runPython(task).value.toFixed(6)}`, "");
  }
}
