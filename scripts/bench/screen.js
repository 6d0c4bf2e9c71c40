// How the page feels: drags, playing, long computations, rest, memory and loading.
import { readFileSync, readdirSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import { DIST } from "../serve.js";
import { dragSlider, installProbe, ms, quantile, report } from "./probe.js";
import { lane, noisySystem, normals } from "./solvers.js";

/** @typedef {import("./probe.js").Page} Page */

/** @type {string[]} */
const PROBLEMS = JSON.parse(readFileSync(new URL("../../src/catalog/problems.json", import.meta.url), "utf8")).map((/** @type {{ name: string }} */ { name }) => name);

/** @param {Page} page @param {string} name */
const press = (page, name) => page.evaluate((name) => /** @type {HTMLElement} */ (document.querySelector(`[aria-label^='${name}']`)).click(), name);

/** @param {Page} page */
async function restAtEnd(page) {
  await page.evaluate(() => probe.nextFrame().then(probe.nextFrame));
  await page.locator(".working").waitFor({ state: "detached" });
  await page.keyboard.press("End");
  await page.evaluate(() => probe.idle());
}

/** @param {Page} page @param {string} name */
async function choose(page, name) {
  await press(page, "Problem:");
  await page.locator(".entry strong").getByText(name, { exact: true }).click();
  await restAtEnd(page);
}

/** @param {Page} page @returns {Promise<number>} The longest task over 50 ms since the last call, or 0. */
const takeLongest = (page) => page.evaluate(() => probe.nextFrame().then(() => Math.max(0, ...probe.longTasks.splice(0))));

/** @param {number} longest */
const describeTasks = (longest) => (longest ? `longest task ${ms(longest)}` : "no task over 50 ms");

/** @param {Page} page */
export async function drag(page) {
  const scenes = [];
  // The browser optimises wasm only once it has run for a while.
  await page.evaluate(dragSlider, { moves: 120, waits: true });
  for (const name of PROBLEMS) {
    await choose(page, name);
    scenes.push({ name, ...(await timeMoves(page, { moves: 60 })) });
  }
  for (const [figure, what, target] of /** @type {const} */ ([["own", "The page's own time for a slider move", 16], ["whole", "The whole result after a move", 100]])) {
    const slowest = scenes.toSorted((a, b) => b[figure] - a[figure]);
    const listed = slowest.slice(0, 6).map((scene) => `${scene.name} ${ms(scene[figure])}`).join(", ");
    report(`${what}, 95th percentile, on the slowest default scenes`, listed, `≤ ${target} ms`, slowest[0][figure] <= target);
  }

  const problem = { kind: "harmonic_frame", count: 21, noise: 0.1 };
  await page.getByRole("button", { name: "Settings" }).click();
  for (const [runs, steps, label] of /** @type {const} */ ([[10_000, 60, "step size"], [1000, 200, "step size"], [1000, 200, "examples"]])) {
    await page.evaluate((scenario) => descentLab.load(scenario), { version: 1, problem, steps, runs, lanes: [lane("kaczmarz", 1), lane("sgd", 0.5)] });
    await restAtEnd(page);
    const { own, whole } = await timeMoves(page, { moves: 100, label });
    report(`2 lanes × ${runs} runs × ${steps} steps, dragging ${label}`, `the page's own time ${ms(own)}, the whole result ${ms(whole)}`, "≤ 16 ms, 100 ms", own <= 16 && whole <= 100);
  }
}

/** 95th percentiles. @param {Page} page @param {{ moves: number, label?: string }} drag */
async function timeMoves(page, drag) {
  const times = await page.evaluate(dragSlider, { ...drag, waits: true });
  return { own: quantile(times.map(({ own }) => own), 0.95), whole: quantile(times.map(({ whole }) => whole), 0.95) };
}

/** @param {Page} page @returns {Promise<{ playing: number, dragging: number }>} Frames a second. */
async function frameRates(page) {
  const frames = 40;
  /** @param {() => Promise<unknown>} work */
  const rate = async (work) => {
    await page.evaluate(() => probe.ticks.splice(0));
    await work();
    const ticks = await page.evaluate(() => probe.ticks);
    return ticks.length > 1 ? (1000 * (ticks.length - 1)) / (ticks[ticks.length - 1] - ticks[0]) : Infinity;
  };
  await restAtEnd(page);
  const dragging = await rate(() => page.evaluate(dragSlider, { moves: frames, waits: false }));
  await page.evaluate(() => probe.idle());
  if ((await page.locator("#scrubber").count()) === 0) return { playing: Infinity, dragging };
  // Playing is dearest late in a run, when most has to be drawn.
  await page.locator("#scrubber").evaluate((/** @type {HTMLInputElement} */ scrubber) => {
    scrubber.valueAsNumber = Math.floor(0.7 * Number(scrubber.max));
    scrubber.dispatchEvent(new Event("input", { bubbles: true }));
  });
  await press(page, "Play");
  const playing = await rate(() => page.evaluate(async (frames) => {
    for (let frame = 0; frame < frames; frame++) await probe.nextFrame();
  }, frames));
  return { playing, dragging };
}

/** The surface, the map and pins. @param {Page} page */
export async function views(page) {
  const rates = [];
  for (const [name, view] of /** @type {const} */ ([["Noisy quadratic", { surface: true }], ["Logistic regression", { surface: true }], ["Rosenbrock", { surface: true }], ["Noisy quadratic", { map: "momentum" }], ["Logistic regression", { map: "batch" }]])) {
    await choose(page, name);
    const started = Date.now();
    await page.evaluate((view) => descentLab.load({ ...descentLab.scenario(), view }), view);
    await restAtEnd(page);
    if ("map" in view) report(`The ${view.map} map of ${name}, filled in`, ms(Date.now() - started), "");
    rates.push({ name: `${name}, ${Object.keys(view)}`, ...(await frameRates(page)) });
  }
  await page.evaluate(() => descentLab.load({ ...descentLab.scenario(), view: { surface: true } }));
  await restAtEnd(page);
  const turning = await page.locator(".canvas.path canvas").evaluate(async (canvas) => {
    const started = performance.now();
    for (let frame = 0; frame < 40; frame++) {
      canvas.dispatchEvent(new KeyboardEvent("keydown", { key: "ArrowLeft" }));
      await probe.nextFrame();
    }
    return 40_000 / (performance.now() - started);
  });
  report("Turning the surface", `${turning.toFixed(0)} frames a second`, "");
  await choose(page, "Noisy quadratic");
  await page.keyboard.press("h");
  rates.push({ name: "Noisy quadratic, pinned", ...(await frameRates(page)) });
  reportRates("Views", rates);
}

/** @param {Page} page */
export async function scenes(page) {
  const rates = [];
  for (const name of PROBLEMS) {
    await choose(page, name);
    rates.push({ name, ...(await frameRates(page)) });
  }
  reportRates("Default scenes", rates);
  await (await page.context().newCDPSession(page)).send("Emulation.setCPUThrottlingRate", { rate: 4 });
  for (const name of ["Running mean", "Harmonic frame", "Logistic regression"]) {
    await choose(page, name);
    const { playing, dragging } = await frameRates(page);
    report(`${name}, with the processor slowed 4×`, `${playing.toFixed(0)} frames a second playing, ${dragging.toFixed(0)} dragging`, "≥ 30", Math.min(playing, dragging) >= 30);
  }
}

/** @param {Page} page */
export async function lessons(page) {
  const steps = [];
  for (const [number, lesson] of (await page.evaluate(() => descentLab.lessons())).entries()) {
    for (const [step, { address }] of lesson.steps.entries()) {
      await takeLongest(page);
      await page.evaluate((hash) => (location.hash = hash), address);
      steps.push({ name: `${number + 1}.${step + 1}`, ...(await frameRates(page)), longest: await takeLongest(page) });
    }
  }
  reportRates("Lesson steps", steps);
  const longest = Math.max(...steps.map((step) => step.longest));
  report("Lesson steps", describeTasks(longest) + steps.filter((step) => step.longest).map((step) => ` ${step.name}`).join(","), "none over 50 ms", longest === 0);
}

/** @param {string} what @param {{ name: string, playing: number, dragging: number }[]} steps */
function reportRates(what, steps) {
  for (const activity of /** @type {const} */ (["playing", "dragging"])) {
    const slow = steps.filter((step) => step[activity] < 57).sort((a, b) => a[activity] - b[activity]);
    const listed = slow.map((step) => `${step.name} at ${step[activity].toFixed(0)}`).join(", ");
    report(`${what} at 57 frames a second or more, ${activity}`, `${steps.length - slow.length} of ${steps.length}${listed && `; ${listed}`}`, "all", slow.length === 0);
  }
}

/** @param {Page} page */
export async function streaming(page) {
  const many = { kind: "classification", loss: "logistic", count: 100_000, features: 20, overlap: 1, l2: 0.001 };
  const cases = {
    "A run of 10⁸ steps": { problem: noisySystem(), steps: 1e8, lanes: [lane("kaczmarz", 1)] },
    "A sweep of 97 runs of 10⁶ steps": { problem: noisySystem(), steps: 1e6, lanes: [lane("sgd", 0.01)], view: { sweep: true } },
    "100,000 rows × 20": { problem: many, steps: 1e6, passes: 10, lanes: [lane("saga", 0.02), lane("gd", 1)] },
  };
  for (const [name, scenario] of Object.entries(cases)) {
    await takeLongest(page);
    const started = performance.now();
    await page.evaluate((scenario) => void descentLab.load(scenario), { version: 1, ...scenario });
    await restAtEnd(page);
    const [time, longest] = [performance.now() - started, await takeLongest(page)];
    report(name, `${ms(time)} on screen, ${describeTasks(longest)}`, "none over 50 ms", longest === 0);
  }
  const [curve, gap] = await page.evaluate(async (scenario) => {
    const started = performance.now();
    descentLab.load(scenario);
    const until = async (/** @type {RegExp} */ summary) => {
      while (!summary.test(document.querySelector(".canvas.progress canvas")?.ariaLabel ?? "")) await probe.nextFrame();
      return performance.now() - started;
    };
    return [await until(/Racer/), await until(/gap.*Racer/s)];
  }, { version: 1, problem: { ...many, count: 10_000, features: 50 }, steps: 500_000, lanes: [{ ...lane("sgd", 0.001), label: "Racer" }], view: { at: 500_000 } });
  report("10,000 × 50, from loading", `the first curve after ${ms(curve)}, and the gap after ${ms(gap)}`, "");
  await restAtEnd(page);
  const frames = await page.evaluate(async () => {
    probe.frames.length = 0;
    await new Promise((resolve) => setTimeout(resolve, 3000));
    return probe.frames.length;
  });
  report("Paused and untouched for 3 s", `${frames} frames`, "0", frames === 0);
}

/** @param {Page} page */
export async function importing(page) {
  for (const count of [10_000, 100_000]) {
    await page.reload();
    await restAtEnd(page);
    const normal = normals(3);
    const row = (/** @type {unknown} */ _, /** @type {number} */ index) => [...Array.from({ length: 10 }, () => (normal() + (index % 2) / 2).toFixed(4)), index % 2 ? "yes" : "no"].join();
    const file = fileURLToPath(new URL("../../target/bench-table.csv", import.meta.url));
    writeFileSync(file, Array.from({ length: count }, row).join("\n"));
    for (const name of ["More", "Your own data"]) await page.getByRole("button", { name, exact: true }).click();
    const before = await page.evaluate(() => probe.memory?.buffer.byteLength ?? NaN);
    await page.locator("input[type=file]").evaluate((input) => input.addEventListener("change", () => performance.mark("chosen"), true));
    const waiting = page.evaluate(async () => {
      const until = async (/** @type {() => unknown} */ test) => {
        while (!test()) await probe.nextFrame();
        return performance.now() - performance.getEntriesByName("chosen")[0].startTime;
      };
      await until(() => performance.getEntriesByName("chosen").length);
      probe.longTasks.length = 0;
      return [await until(() => document.querySelector(".import")), await until(() => document.querySelector(".canvas.companion, .canvas.progress canvas[aria-label*=step]"))];
    });
    await page.locator("input[type=file]").setInputFiles(file);
    const [read, drawn] = await waiting;
    await restAtEnd(page);
    const grown = ((await page.evaluate(() => probe.memory?.buffer.byteLength ?? NaN)) - before) / 1e6;
    report(`Import of ${count} rows × 11`, `read ${ms(read)}, first curve ${ms(drawn - read)} later, ${grown.toFixed(0)} MB more memory, ${describeTasks(await takeLongest(page))}`, "");
  }
}

/** Plays, draws anew and changes lesson every second. @param {number} minutes @returns {(page: Page) => Promise<void>} */
export const memory = (minutes) => async (page) => {
  const session = await page.context().newCDPSession(page);
  const names = ["noise-ball", "cyclic-or-random", "variance-reduction", "saddles", "proximal-methods"];
  const readings = [];
  for (let second = 1; second <= 60 * minutes; second++) {
    await page.evaluate((hash) => (location.hash = hash), `lesson=${names[second % 5]}&step=${1 + (second % 3)}`);
    for (const key of ["n", "Home", "b"]) await page.keyboard.press(key);
    await page.waitForTimeout(1000);
    if (second % (15 * minutes) === 0) {
      await session.send("HeapProfiler.collectGarbage");
      const { usedSize } = await session.send("Runtime.getHeapUsage");
      readings.push((usedSize + (await page.evaluate(() => probe.memory?.buffer.byteLength ?? NaN))) / 1e6);
    }
  }
  const figure = `${readings.map((reading) => reading.toFixed(1)).join(", ")} MB at each quarter`;
  report(`Wasm and script memory over ${minutes} min of play and reset`, figure, "last half within 10%", readings[3] < 1.1 * readings[1]);
};

/** @param {Page} page */
export async function loading(page) {
  const fetched = await page.evaluate(async () => {
    while (!probe.firstPicture) await probe.nextFrame();
    return performance.getEntriesByType("resource").filter((entry) => entry.startTime < (probe.firstPicture ?? 0)).map((entry) => entry.name);
  });
  const early = ["index.html", ...new Set(fetched.map((address) => new URL(address).pathname))];
  const all = readdirSync(DIST, { recursive: true, encoding: "utf8" }).filter((name) => statSync(join(DIST, name)).isFile());
  const size = (/** @type {string[]} */ names) => names.reduce((sum, name) => sum + gzipSync(readFileSync(join(DIST, name))).length, 0) / 1000;
  report("Asked for before the first picture, gzipped", `${size(early).toFixed(0)} kB, of ${size(all).toFixed(0)} kB in dist/`, "≤ 1,000 kB", size(early) <= 1000);
  const times = [];
  for (let visit = 0; visit < 9; visit++) {
    // Each page of a browser has a profile of its own, so nothing is cached.
    const fresh = await /** @type {import("playwright-core").Browser} */ (page.context().browser()).newPage();
    await fresh.addInitScript(installProbe);
    await fresh.goto(page.url().split("#")[0]);
    await fresh.waitForTimeout(1000);
    times.push(await (await fresh.waitForFunction(() => probe.firstPicture)).jsonValue() ?? NaN);
    await fresh.close();
  }
  const time = quantile(times, 0.5);
  report("First picture, with an empty cache, median of 9", ms(time), "≤ 500 ms", time <= 500);
}
