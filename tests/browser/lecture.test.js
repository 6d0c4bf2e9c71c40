import assert from "node:assert/strict";
import { appTest, centroid, frame, middle, near } from "./harness.js";

appTest("it opens on cyclic beside randomized Kaczmarz, playing, and fits the screen", async (app, page) => {
  const { problem, lanes } = await app.scenario();
  assert.deepEqual([problem.kind, ...lanes.map((lane) => `${lane.order.kind} ${lane.method.kind}`)], ["harmonic_frame", "cyclic kaczmarz", "uniform kaczmarz"]);
  assert.deepEqual(await page.locator(".trajectory h2").allInnerTexts(), ["Cyclic", "Randomized"]);
  const [left, right] = [await app.canvas("path", 0).boundingBox(), await app.canvas("path", 1).boundingBox()];
  assert.ok(left.y === right.y && left.x + left.width <= right.x);
  await app.advance(60);
  assert.match(await page.locator("#clock").innerText(), /^k = 1 \//);
  assert.deepEqual(await page.evaluate(() => [document.documentElement.scrollWidth, document.documentElement.scrollHeight]), [1280, 720]);
}, { reducedMotion: "no-preference", hasClock: true });

appTest("a slider redraws its own lane, at the same playhead and with the same draws", async (app, page) => {
  await app.seek(9);
  const before = [await app.pixels("path", 0), await app.pixels("path", 1), await app.scenario()];
  await app.drag(middle(await page.getByRole("slider", { name: "step size" }).nth(1).boundingBox()), { x: -20, y: 0 });
  const scenario = await app.scenario();
  assert.ok(scenario.lanes[1].step.size < 0.5 && scenario.seed === before[2].seed);
  assert.ok((await app.pixels("path", 0)) === before[0] && (await app.pixels("path", 1)) !== before[1]);
  assert.match(await page.locator("#clock").innerText(), /^k = 9 /);
  await page.locator(".mark > span", { hasText: "1" }).nth(1).click();
  await app.settle();
  assert.ok((await app.pixels("path", 1)) === before[1]);
});

appTest("the start can be dragged, and the view panned and zoomed", async (app, page) => {
  const before = await app.pixels("path");
  await app.drag(centroid(await app.grips("path")), { x: 60, y: 40 });
  const { start, view } = await app.scenario();
  assert.ok(start[0] > 0.3 && start[1] < 0.8 && (await app.pixels("path")) !== before);
  // Equal aspect: 60 pixels across and 40 down are in that ratio.
  near(start[0] / (1 - start[1]), 1.5, 0.06);

  const centre = middle(await app.canvas("path").boundingBox());
  await app.drag({ x: centre.x - 80, y: centre.y + 120 }, { x: 50, y: 0 });
  assert.ok((await app.scenario()).view.window.center[0] < view.window.center[0] - 0.2);
  await page.mouse.wheel(0, -300);
  await app.settle();
  assert.ok((await app.scenario()).view.window.radius < 0.7 * view.window.radius);
  await app.click("Fit the view");
  assert.equal((await app.scenario()).view.window, undefined);
});

appTest("scrubbing back and stepping give the same iterate", async (app) => {
  await app.load(frame({ view: { at: 5 } }));
  const seen = [await app.summary("path", 0), await app.pixels("path", 1)];
  // The fifth iterate has length cos⁵(π/9), and lies on the fifth row's line.
  const [x, y] = seen[0].match(/x is \((.*), (.*)\)/).slice(1).map((text) => Number(text.replace("−", "-")));
  near(Math.hypot(x, y), Math.cos(Math.PI / 9) ** 5, 1e-3);
  near(x * Math.cos((5 * Math.PI) / 9) + y * Math.sin((5 * Math.PI) / 9), 0, 1e-3);
  await app.seek(25);
  assert.notEqual(await app.summary("path", 0), seen[0]);
  await app.seek(7);
  await app.click("Step back");
  await app.press("ArrowLeft");
  assert.ok((await app.summary("path", 0)) === seen[0] && (await app.pixels("path", 1)) === seen[1]);
  await app.click("New random draw");
  assert.ok((await app.summary("path", 0)) === seen[0] && (await app.pixels("path", 1)) !== seen[1]);
});

appTest("the address restores the same run, and a damaged one opens the default", async (app) => {
  const opening = await app.scenario();
  await app.choose("Problem", "Logistic regression");
  await app.type("step size", "0,125");
  await app.click("New random draw");
  const [scenario, picture, address] = [await app.scenario(), await app.pixels("progress"), await app.address()];
  assert.equal(scenario.lanes[0].step.size, 0.125);
  await app.visit(address);
  assert.deepEqual(await app.scenario(), scenario);
  assert.ok((await app.pixels("progress")) === picture);
  await app.visit(address.slice(0, -9));
  assert.deepEqual(await app.scenario(), opening);
  assert.match(await app.notice(), /link could not be opened.*cut off/);
});

appTest("a huge step reports divergence while the other lane goes on", async (app, page) => {
  await app.type("step size", "1e30", 1);
  assert.match(await page.locator(".divergence").nth(1).innerText(), /^Diverged at step\s1: α\s=\s10³⁰ is above\s2\.$/);
  assert.equal(await page.locator(".divergence").nth(0).innerText(), "");
  assert.match(await app.summary("progress"), /Cyclic at step 45: 0\.03/);
});

appTest("plots stay sharp at double density and after a resize", async (app, page) => {
  const mismatch = () => page.$$eval("canvas", (all) => Math.max(...all.map((canvas) => Math.abs(canvas.width - 2 * canvas.getBoundingClientRect().width))));
  assert.ok((await mismatch()) <= 0.5);
  await page.setViewportSize({ width: 1500, height: 900 });
  await app.settle();
  assert.ok((await mismatch()) <= 0.5);
}, { deviceScaleFactor: 2 });

appTest("lanes can be added, overlaid and removed, and the shared plot answers a hover", async (app, page) => {
  await app.click("Add a method");
  await app.click("Add a method");
  assert.deepEqual([await page.locator(".canvas.path").count(), await app.button("Add a method").count()], [4, 1]);
  await app.click("Add a method");
  await app.click("Add a method");
  assert.equal(await app.button("Add a method").count(), 0);
  await app.show("Overlay");
  await app.click("Method options");
  await app.click("Remove this method");
  assert.deepEqual([await page.locator(".canvas.path").count(), (await app.scenario()).lanes.length], [1, 5]);
  const before = await app.pixels("progress");
  await app.canvas("progress").hover();
  await app.settle();
  assert.ok((await app.pixels("progress")) !== before);
});

appTest("every problem opens with a picture, and a method that cannot run gives its reason", async (app, page) => {
  await app.click(/^Problem/);
  const names = await page.locator(".entry:has(math) strong").allInnerTexts();
  await app.press("Escape");
  assert.ok(names.length >= 17);
  for (const name of names) {
    await app.choose("Problem", name);
    assert.match(await app.summary("progress"), /at step [1-9]/, name);
    assert.equal(await page.locator(".divergence p").count(), 0, name);
  }
  await app.choose("Problem", "Hinge loss");
  await app.click(/^Method/);
  assert.ok(await app.entry("Newton").isDisabled());
  assert.match(await app.entry("Newton").innerText(), /needs a smooth objective/);
});

appTest("a long run streams in and can be cancelled, and a paused page asks for no frames", async (app, page) => {
  await page.evaluate((scenario) => void descentLab.load(scenario), frame({ steps: 1e8, runs: 50 }));
  await app.advance(10);
  assert.match(await page.locator(".working").textContent(), /^Running/);
  await app.click("Cancel");
  assert.match(await app.summary("progress"), /at step [1-9]/);
  for (let frames = 0; frames < 40; frames++) {
    assert.equal(await page.evaluate(() => window.framesWanted()), 0);
    await app.advance(1);
  }
}, { hasClock: true });
