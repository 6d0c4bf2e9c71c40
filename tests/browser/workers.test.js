// Large jobs go to workers. The results must not depend on whether they can, or on whether the workers live.
import assert from "node:assert/strict";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { DIST, serve } from "../../scripts/serve.js";
import { App, appTest, frame, lane, shared } from "./harness.js";

const SINGLE_FILE = new URL("../../target/package/descent-lab.html", import.meta.url);
const noisy = { kind: "harmonic_frame", count: 9, noise: 0.1 };
const LARGE = frame({ problem: noisy, steps: 30000, runs: 50, lanes: [lane("kaczmarz", 1), lane("saga", 0.2, "uniform", { average: "uniform" })] });

/** Runs in the page: notes each worker, and how many messages it has sent. */
function watchWorkers(cores) {
  Object.defineProperty(navigator, "hardwareConcurrency", { value: cores });
  window.workers = [];
  window.Worker = class extends Worker {
    constructor(address) {
      super(address);
      this.answers = 0;
      this.addEventListener("message", () => {
        this.answers++;
        window.onAnswer?.(this);
      });
      window.workers.push(this);
    }
  };
}

/** What a fresh page computes, imports and asks for. */
async function outcome(address, cores, prepare = () => {}) {
  const page = await shared.browser.newPage({ reducedMotion: "reduce" });
  try {
    const requests = [];
    page.on("request", (request) => requests.push(request.url()));
    await page.addInitScript(watchWorkers, cores);
    await page.goto(address);
    const app = new App(page);
    await app.ready();
    await page.evaluate(prepare);
    const result = await app.run(LARGE);
    const working = await page.evaluate(() => window.workers.filter((worker) => worker.answers > 1).length);
    const hadReaders = requests.some((request) => /tables/.test(request));
    await app.click("Your own data");
    await app.upload("three.csv", "a,b\n1,2\n2,3.5\n3,5.5\n");
    return { result, working, hadReaders, targets: (await app.scenario()).problem.targets };
  } finally {
    await page.close();
  }
}

test("two workers, five, a host that forbids them and the single file all give the same bits", async () => {
  const strict = "script-src 'self' 'wasm-unsafe-eval'";
  const sites = await Promise.all([strict, `${strict}; worker-src 'none'`].map((policy) => serve(DIST, 0, "/", { "content-security-policy": policy })));
  const packaged = await serve(fileURLToPath(new URL(".", SINGLE_FILE)), 0, "/", { "content-security-policy": "script-src 'unsafe-inline' 'wasm-unsafe-eval' data:" });
  try {
    const alone = await outcome(sites[1].url, 4);
    assert.deepEqual([alone.working, alone.hadReaders, alone.targets], [0, false, [2, 3.5, 5.5]]);
    const others = [[sites[0].url, 1, 2], [sites[0].url, 6, 5], [SINGLE_FILE.href, 3, 2], [`${packaged.url}descent-lab.html`, 3, 0]];
    for (const [address, cores, working] of others) assert.deepEqual(await outcome(address, cores), { ...alone, working }, address);
  } finally {
    [...sites, packaged].forEach((site) => site.close());
  }
});

test("a worker that throws, or is ended without a word, is replaced with nothing lost", async () => {
  const { result } = await outcome(shared.site.url, 3);
  const throwOnce = () => void (window.onAnswer = (worker) => void (worker === window.workers[0] && worker.answers === 3 && worker.dispatchEvent(new ErrorEvent("error"))));
  const endOnce = () => void (window.onAnswer = (worker) => void (worker === window.workers[0] && worker.answers === 1 && worker.terminate()));
  for (const harm of [throwOnce, endOnce]) {
    const harmed = await outcome(shared.site.url, 3, harm);
    assert.deepEqual(harmed.result, result);
    assert.ok(harmed.working >= 2);
  }
});

appTest("the opening race is dragged with no worker, and an ensemble ends as the API has it", async (app, page) => {
  const box = await page.getByRole("slider", { name: "step size" }).first().boundingBox();
  const drag = (by) => app.drag({ x: box.x + box.width / 2, y: box.y + box.height / 2 }, { x: by, y: 0 });
  await drag(30);
  assert.equal(page.workers().length, 0);
  await app.load(frame({ problem: noisy, steps: 60, runs: 10000 }));
  await drag(-40);
  assert.ok(page.workers().length >= 1);
  await app.click("Export");
  const [head, ...rows] = String(await app.download("Iterates as CSV")).trim().split("\r\n").map((line) => line.split(","));
  const { lanes } = await app.run(await app.scenario());
  assert.deepEqual(rows.map((row) => Number(row[head.indexOf('"Objective gap: median"')])), lanes.flatMap((each) => each.median_gap));
});

appTest("readers that cannot be loaded are named, and tried again", async (app, page) => {
  await page.context().route(/tables.*wasm/, (route) => route.fulfill({ contentType: "application/wasm", body: "cut" }));
  await app.click("Your own data");
  await app.click("Fisher's Iris");
  assert.match(await app.notice(), /readers of tables could not be loaded/);
  await page.context().unrouteAll();
  await app.click("Fisher's Iris");
  assert.equal((await app.scenario()).problem.rows.length, 150);
});
