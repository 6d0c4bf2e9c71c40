import assert from "node:assert/strict";
import { copyFileSync, mkdtempSync, readFileSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { unzipSync } from "fflate";
import jsQR from "jsqr";
import { PNG } from "pngjs";
import { DIST } from "../../scripts/serve.js";
import { appTest, frame, lane, near, shared } from "./harness.js";

const packaged = (name) => new URL(`../../target/package/${name}`, import.meta.url);

appTest("a plot is saved as SVG and as PNG, with its title, axes and legend", async (app, page) => {
  await app.load(frame({ lanes: [lane("kaczmarz", 1, "cyclic", { label: "<script>&\u0001" }), lane("kaczmarz", 0.5)] }));
  await app.click("Export");
  const svg = String(await app.download("Objective gap as SVG"));
  const { texts, faults, lines } = await page.evaluate((svg) => {
    const document = new DOMParser().parseFromString(svg, "image/svg+xml");
    const count = (selector) => document.querySelectorAll(selector).length;
    return { texts: [...document.querySelectorAll("text")].map((text) => text.textContent.trim()), faults: count("parsererror, script"), lines: count("polyline") };
  }, svg);
  assert.ok(faults === 0 && lines > 10);
  for (const text of ["Harmonic frame: Objective gap", "steps", "30", "10⁻²", "<script>&: Kaczmarz, cyclic, α = 1", "Kaczmarz, uniform, α = 0.5"]) {
    assert.ok(texts.some((shown) => shown.endsWith(text)), `${text} in ${texts}`);
  }

  const { width, height, data } = PNG.sync.read(await app.download(/^<script>.* as PNG/));
  assert.ok(width > 1800 && height > 1800);
  const count = (rows, matches) => rows.flatMap((y) => [...Array(width).keys()].filter((x) => matches(...data.subarray(4 * (y * width + x), 4 * (y * width + x) + 3)))).length;
  const band = (from, to) => [...Array(to - from).keys()].map((y) => y + from);
  const isLane = (red, green, blue) => red === 0 && green === 0x69 && blue === 0xaa;
  assert.ok(count(band(30, 110), (red) => red < 60) > 2000, "title");
  assert.ok(count(band(700, 1000), isLane) > 2000, "path");
  assert.ok(count(band(height - 100, height), isLane) > 300, "legend");
});

appTest("the iterates are saved as CSV, and the scenario as JSON that opens again", async (app) => {
  const problem = { kind: "table", loss: "squared", rows: [[1, 2], [3, -1]], targets: [1, 0], names: ['=HYPERLINK("x")', "a,b", "t"] };
  await app.load(frame({ problem, lanes: [lane("sgd", 0.05, "uniform", { label: "@SUM(1)", average: "uniform" }), lane("gd", 0.1)] }));
  const scenario = await app.scenario();
  await app.click("Export");
  const [header, ...rows] = String(await app.download("Iterates as CSV")).trim().split("\r\n");
  assert.equal(header, `lane,name,k,cost,gap,"'=HYPERLINK(""x"")","a,b","average_=HYPERLINK(""x"")","average_a,b","Objective gap: averaged iterate"`);
  const { lanes } = await app.run(scenario);
  assert.equal(rows.length, 62);
  for (const [index, row] of rows.entries()) {
    const [number, name, ...values] = row.split(",");
    const [{ cost, gap, x, average_x }, k] = [lanes[number - 1], index % 31];
    assert.equal(name, number === "1" ? `"'@SUM(1)"` : '"Gradient descent"');
    assert.equal(values.pop() === "", !average_x);
    assert.deepEqual(values.map(Number), [k, cost[k], gap[k], ...x[k], ...(average_x?.[k] ?? [0, 0])]);
  }
  const file = await app.download("Scenario as JSON");
  await app.visit("");
  await app.click("Export");
  await app.upload("saved.json", file);
  assert.deepEqual(await app.scenario(), scenario);
});

appTest("the link is copied, and its QR code reads back", async (app, page) => {
  await app.click("Share");
  await app.click("Copy the link");
  const address = await app.address();
  assert.equal(await page.evaluate(() => navigator.clipboard.readText()), address);
  const { data, width, height } = PNG.sync.read(await page.locator(".qr").screenshot());
  assert.equal(jsQR(new Uint8ClampedArray(data), width, height).data, address);
}, { permissions: ["clipboard-read", "clipboard-write"] });

appTest("the embedding snippet shows the chosen parts in another page", async (app, page) => {
  await app.load(frame({ steps: 17 }));
  await app.click("Share");
  await page.getByLabel("gap plot").uncheck();
  await app.settle();
  await page.setContent(`<h1>Course</h1>${await page.getByLabel("Embedding snippet").inputValue()}`);
  const inner = page.frameLocator("iframe");
  await inner.getByText("k = 17 / 17").waitFor();
  const counts = [".canvas.path", ".canvas.progress", ".step-size", ".menu"].map((selector) => inner.locator(selector).count());
  assert.deepEqual(await Promise.all(counts), [2, 0, 2, 0]);
});

appTest("the single file works from a disk with the network off", async (app, page) => {
  const folder = mkdtempSync(join(tmpdir(), "descent-lab-"));
  copyFileSync(packaged("descent-lab.html"), join(folder, "lab.html"));
  await page.context().setOffline(true);
  const requests = [];
  // Its own parts and its workers' script come from memory.
  page.on("request", (request) => /^(data|blob):/.test(request.url()) || requests.push(request.url()));
  await app.visit(`${pathToFileURL(join(folder, "lab.html"))}#lesson=running-mean&step=3`);
  assert.equal(requests.length, 1);
  assert.deepEqual(await page.evaluate(() => document.fonts.ready.then((fonts) => [...fonts].map((font) => font.status))), Array(3).fill("loaded"));
  near((await app.run(frame())).lanes[0].gap[30], Math.cos(Math.PI / 9) ** 60 / 4, 1e-12);
  await app.click("Open in the lab");
  await app.type("numerator c", "0.5");
  await app.visit(await app.address());
  assert.equal((await app.scenario()).lanes[0].step.size, 0.5);
  await app.click("Export");
  assert.match(String(await app.download("Objective gap as SVG")), /sample mean/);
  rmSync(folder, { recursive: true });

  const zipped = unzipSync(readFileSync(packaged("descent-lab.zip")));
  assert.deepEqual(Object.keys(zipped).sort(), readdirSync(DIST, { recursive: true }).filter((name) => name !== "fonts").sort());
});

appTest("the page says so when WebAssembly is missing or fails to load", async () => {
  const failures = [
    [(page) => page.addInitScript(() => delete globalThis.WebAssembly), /has no WebAssembly/],
    [(page) => page.route("**/*.wasm", (route) => route.fulfill({ body: "damaged", contentType: "application/wasm" })), /failed to load/],
  ];
  for (const [sabotage, message] of failures) {
    const page = await shared.browser.newPage();
    await sabotage(page);
    await page.goto(shared.site.url);
    await page.getByText(message).waitFor();
    await page.close();
  }
});
