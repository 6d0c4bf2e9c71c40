// The solver's speed through descentLab.run, against hand-tuned JavaScript and native scikit-learn.
import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { ms, report } from "./probe.js";

// Other work on the machine only ever adds time, so each side's quickest turn is compared.
const REPEATS = 9;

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

/**
 * Runs in the page: the baseline and the app take turns.
 * @param {{ scenario: any, repeats: number }} race
 * @returns {Promise<number[][]>}
 */
async function raceKaczmarz({ scenario, repeats }) {
  /** @type {{ rows: number[][], targets: number[] }} */
  const { rows, targets } = scenario.problem;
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
  const times = [];
  for (let repeat = 0; repeat <= repeats; repeat++) {
    const started = performance.now();
    let total = 0;
    for (let run = 0; run < scenario.runs; run++) total += loop(table, scenario.steps, 12345 + run, 1);
    const between = performance.now();
    const { lanes } = await descentLab.run(scenario);
    if (!Number.isFinite(total) || lanes[0].k.at(-1) !== scenario.steps) throw new Error("a run did not finish");
    times.push([between - started, performance.now() - between]);
  }
  // The first turn warms both up.
  return times.slice(1);
}

/** @param {import("./probe.js").Page} page */
export async function kaczmarz(page) {
  for (const [runs, steps, target] of [[1, 2e7, 1.2], [200, 1e5, 2]]) {
    const scenario = { version: 1, problem: noisySystem(), start: [0, 0], steps, runs, lanes: [lane("kaczmarz", 1)] };
    const times = await page.evaluate(raceKaczmarz, { scenario, repeats: REPEATS });
    const [script, app] = [0, 1].map((side) => Math.min(...times.map((pair) => pair[side])));
    const figure = `${ms(app)} against ${ms(script)} in JavaScript, ${(script / app).toFixed(2)}×`;
    report(`Kaczmarz, ${runs} × ${steps.toExponential()} steps`, figure, `≥ ${target}×`, script / app >= target);
  }
}

/** @param {import("./probe.js").Page} page */
export async function logistic(page) {
  const [count, features, passes, l2] = [10_000, 50, 50, 1e-4];
  const normal = normals(2);
  const targets = Array.from({ length: count }, (_, index) => (index % 2 ? 1 : -1));
  const rows = targets.map((label) => Array.from({ length: features }, () => label / Math.sqrt(features) + normal()));
  const sizes = { sgd: 0.001, saga: 0.01 };
  const baseline = fileURLToPath(new URL("baseline.py", import.meta.url));
  const input = JSON.stringify({ rows, targets, l2, passes, size: sizes.sgd, repeats: REPEATS });
  const native = JSON.parse(String(execFileSync(process.env.BENCH_PYTHON ?? "python3", [baseline], { input })));
  for (const [kind, size] of Object.entries(sizes)) {
    const text = JSON.stringify({ version: 1, problem: { kind: "table", loss: "logistic", rows, targets, l2 }, steps: count * passes, lanes: [lane(kind, size)] });
    const { first, again, value } = await page.evaluate(async ({ text, repeats }) => {
      const scenario = JSON.parse(text);
      const result = { first: /** @type {number[]} */ ([]), again: /** @type {number[]} */ ([]), value: NaN };
      for (let repeat = 0; repeat < repeats; repeat++) {
        // Another problem in between makes the next call solve for the optimum afresh.
        await descentLab.run({ ...scenario, problem: { kind: "mean", values: [1] }, steps: 1 });
        for (const times of [result.first, result.again]) {
          const started = performance.now();
          const { optimum, lanes } = await descentLab.run(scenario);
          times.push(performance.now() - started);
          result.value = optimum.value + lanes[0].gap.at(-1);
        }
      }
      return result;
    }, { text, repeats: REPEATS });
    const theirs = Math.min(...native[kind].times);
    for (const [what, times] of Object.entries({ "problem already solved": again, "with the reference solve": first })) {
      const ours = Math.min(...times);
      report(`${kind}, 10,000 × 50, 50 passes, ${what}`, `${ms(ours)} against ${ms(theirs)} in scikit-learn, ${(theirs / ours).toFixed(2)}×`, "> 1×", ours < theirs);
    }
    report(`${kind}, final objective`, `${value.toFixed(6)} against ${native[kind].value.toFixed(6)}`, "");
  }
}
