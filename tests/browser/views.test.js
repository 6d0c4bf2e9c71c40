// Pins, the map, the surface, zoom, the folded settings, and Help.
import assert from "node:assert/strict";
import { appTest, lane, middle, near } from "./harness.js";
import { problemNames } from "./scenes.js";

const valley = (lanes, view) => ({ version: 1, problem: { kind: "noisy_quadratic", condition: 16, noise: 0.3 }, steps: 60, lanes, view });
const viewOf = async (app) => (await app.scenario()).view ?? {};

appTest("a pin outlasts a change of noise and a reload, is exported, and is undone", async (app, page) => {
  await app.load(valley([lane("sgd", 0.5)]));
  const [, end] = (await app.summary("progress")).match(/at step 60: (.*)\./);
  await app.click("Pin");
  await app.click("Settings");
  await app.type("noise", "0.02");
  const ghost = `Pinned: noise 0.3, ending at ${end}.`;
  assert.ok((await app.summary("progress")).endsWith(ghost));
  await app.click("Export");
  assert.ok(String(await app.download(/^Objective gap.*SVG/)).includes("noise 0.3"));
  await app.press("Escape");
  await app.address();
  await app.reload();
  assert.ok((await app.summary("progress")).endsWith(ghost));
  await app.click("Unpin");
  assert.deepEqual(await viewOf(app), {});
  await app.click("Undo");
  assert.ok((await app.summary("progress")).endsWith(ghost));
  await app.choose("Problem", "LASSO");
  assert.equal(await page.getByRole("button", { name: "Unpin" }).count(), 0);
});

appTest("a drag on the map sets the step size and the momentum, and is one change", async (app) => {
  await app.load(valley([lane("gd", 1)]));
  await app.show("Momentum map");
  // κ = 16 and L = 1: the rate 3/5 at α = 4/1.25² and β = 9/25.
  assert.match(await app.summary("map"), /exact rate.*It is least, 0\.6, at step size 2\.56 and momentum 0\.36\./);
  await app.drag(middle(await app.canvas("map").boundingBox()), { x: 30, y: -40 });
  const [{ method, step }] = (await app.scenario()).lanes;
  assert.ok(step.size > 2 && method.momentum > 0.55, JSON.stringify([method, step]));
  // Both roots are complex there, so the rate is √β.
  near(Number((await app.summary("map")).match(/Here: rate ([\d.]+)\./)[1]), Math.sqrt(method.momentum), 1e-3);
  await app.press("Tab");
  await app.canvas("map").focus();
  await app.press("ArrowUp");
  near((await app.scenario()).lanes[0].method.momentum, method.momentum + 0.02, 1e-12);
  await app.click("Undo");
  await app.click("Undo");
  assert.deepEqual((await app.scenario()).lanes[0].step, { kind: "constant", size: 1 });
});

appTest("the batch map works on a network, and says why where no lane has a batch", async (app, page) => {
  const network = { kind: "regression", count: 12, features: 1, curve: "wave", hidden: [2] };
  await app.load({ version: 1, problem: network, steps: 20, lanes: [lane("gd", 0.1), lane("adam", 0.02)], view: { map: "batch" } });
  assert.match(await app.summary("map"), /^Map of the late mean objective of Adam by step size and batch\. It is least/);
  await app.choose("Method", "Heavy ball", 1);
  assert.match(await page.locator(".canvas.map").innerText(), /No method has a batch/);
});

appTest("the surface turns by mouse, keys and touch, and is exported with its picture", async (app, page) => {
  await app.choose("Problem", "Saddle");
  await app.show("Surface");
  const [before, center] = [await app.pixels("path"), middle(await app.canvas("path").boundingBox())];
  await app.drag(center, { x: 60, y: 30 });
  const { turn } = await viewOf(app);
  assert.ok(turn[0] < 20 && turn[1] > 48 && (await app.pixels("path")) !== before);
  await app.press("Tab");
  await app.canvas("path").focus();
  await app.press("ArrowLeft");
  near((await viewOf(app)).turn[0], turn[0] + 12, 1e-9);
  const touch = await page.context().newCDPSession(page);
  for (const [type, down] of [["touchStart", 0], ["touchMove", -20], ["touchMove", -60], ["touchEnd"]]) {
    await touch.send("Input.dispatchTouchEvent", { type, touchPoints: down === undefined ? [] : [{ x: center.x, y: center.y + down }] });
  }
  await app.settle();
  assert.ok((await viewOf(app)).turn[1] < turn[1] - 10);
  await app.click("Export");
  const svg = String(await app.download(/^Trajectories.*SVG/));
  assert.ok(svg.includes("<image") && svg.includes("height: F"));
  await app.press("Escape");
  await app.canvas("path").dblclick();
  await app.settle();
  assert.equal((await viewOf(app)).turn, undefined);
}, { hasTouch: true });

appTest("the shared plot zooms about the pointer, and fits again", async (app, page) => {
  const { x, y } = middle(await app.canvas("progress").boundingBox());
  await page.mouse.move(x, y);
  await page.mouse.wheel(0, -300);
  await app.until(async () => (await viewOf(app)).range);
  const { time } = (await viewOf(app)).range;
  assert.ok(time[0] > 5 && time[1] < 40, String(time));
  await app.drag({ x, y }, { x: -30, y: 0 });
  assert.ok((await viewOf(app)).range.time[0] > time[0]);
  await app.click("Fit the curves");
  assert.equal((await viewOf(app)).range, undefined);
});

appTest("one strip of settings is open at a time, with the rare ones folded", async (app, page) => {
  await app.choose("Problem", "Logistic regression");
  for (const [name, index] of [["Settings", 0], ["Method options", 1], ["Method options", 0]]) {
    await app.click(name, index);
    assert.equal(await page.locator(".knobs").count(), 1);
    assert.ok((await app.canvas("path").boundingBox()).height > 300, name);
  }
  assert.equal(await page.getByRole("slider", { name: "dropout" }).count(), 0);
  await app.click("More settings");
  await app.type("dropout", "1");
  await page.getByLabel("Label", { exact: true }).fill("<b>Mine</b>");
  await page.getByLabel("Label", { exact: true }).press("Enter");
  await app.settle();
  assert.match(await app.summary("progress"), /<b>Mine<\/b> at step/);
});

appTest("a constraint is chosen under Settings, and a method that cannot take it says why", async (app, page) => {
  await app.choose("Problem", "CT scan");
  await app.click("Settings");
  await page.getByLabel("constraint", { exact: true }).selectOption({ label: "box" });
  await app.settle();
  assert.deepEqual((await app.scenario()).problem.constraint, { kind: "box", lower: 0, upper: 1 });
  await app.click(/^Method/);
  assert.match(await app.entry("Adam").innerText(), /take no constraint/);
});

appTest("no slider mark, Cut here or notice covers another or a control", async (app, page) => {
  const overlaps = () => {
    const boxes = (selector) => [...document.querySelectorAll(selector)].map((each) => [each, each.getBoundingClientRect()]);
    const meet = (a, b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 0.5 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 0.5;
    const others = boxes(".mark > span, button, select, input[type=text]");
    return boxes(".mark > span, .notice").flatMap(([own, box]) => others.filter(([other, its]) => !own.contains(other) && meet(box, its)).map(([other]) => `${own.textContent} on ${other.textContent}`));
  };
  const found = [];
  for (const name of problemNames) {
    await app.choose("Problem", name);
    await app.seek(2);
    for (const lanes of [2, 4]) {
      while ((await app.scenario()).lanes.length < lanes) await app.click("Add a method");
      await app.type((await app.scenario()).lanes[0].step.kind === "power" ? "numerator c" : "step size", "none");
      assert.match(await app.notice(), /must be a number/);
      found.push(...(await page.evaluate(overlaps)).map((fault) => `${name}, ${lanes} lanes: ${fault}`));
    }
  }
  assert.deepEqual(found, []);
});

appTest("x* is listed by column name, in the file's own units", async (app, page) => {
  await app.click("Your own data");
  await app.upload("flats.csv", `area,price\n${[30, 55, 80, 95, 120].map((area) => `${area},${7 + 3 * area}`).join("\n")}`);
  await app.click("Show");
  await app.click("x* in numbers");
  assert.match(await page.getByRole("table", { name: "In the file's own units" }).innerText(), /intercept\s+7\s[^]*area\s+3\s/);
});

appTest("the first screen names its subject, and Help has the manual and one search", async (app, page) => {
  assert.match(await page.locator(".introduction").innerText(), /^Stochastic gradient/);
  assert.equal(await app.button("Export").count(), 1);
  await app.click("Help");
  await page.locator(".manual").getByRole("button", { name: "result" }).click();
  await app.settle();
  const heading = await page.getByRole("heading", { name: "The map" }).boundingBox();
  assert.ok(heading.y > 0 && heading.y < 300);
  await app.press("Escape");
  await app.press("/");
  await page.keyboard.type("saga");
  await app.settle();
  assert.deepEqual(await page.locator(".help-page :is(.picker, .help-page) > h3, .help-page > h3").allInnerTexts(), ["Lessons", "Theorems", "Methods", "Terms", "Manual"]);
  await page.locator(".entry", { has: page.getByText("SAGA", { exact: true }) }).last().click();
  await app.settle();
  assert.equal((await app.scenario()).lanes[0].method.kind, "saga");
});
