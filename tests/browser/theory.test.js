import assert from "node:assert/strict";
import { appTest, frame, lane, near } from "./harness.js";

appTest("the theory panel checks hypotheses, and one click adopts a theorem", async (app, page) => {
  await app.load(frame({ lanes: [lane("gd", 3)] }));
  await app.show("Theory");
  assert.equal(await page.locator(".unmet").first().innerText(), "needs α ≤ 1/L = 2; α is 3");
  assert.ok((await page.locator(".theorem math").count()) >= 3);
  await app.click("Adopt its settings");
  const scenario = await app.scenario();
  near(scenario.lanes[0].step.size, 2, 1e-12);
  assert.equal(await page.locator(".unmet").count(), 0);
  const withBounds = await app.pixels("progress");
  await app.load({ ...scenario, view: { panel: "theory" } });
  assert.ok((await app.pixels("progress")) !== withBounds);
});

appTest("the exact expectation is drawn where it exists, and explained where it does not", async (app) => {
  await app.load(frame({ view: { at: 2 } }));
  const before = [await app.pixels("path", 1), await app.pixels("progress")];
  await app.show("Expectation");
  assert.ok((await app.pixels("path", 1)) !== before[0] && (await app.pixels("progress")) !== before[1]);
  await app.show("Expectation");
  await app.choose("Problem", "Hinge loss");
  await app.click("Show");
  assert.ok(await app.page.getByRole("checkbox", { name: /^Expectation.*needs a least-squares problem/ }).isDisabled());
});

appTest("an ensemble's cloud follows the playhead, and diverged runs are counted", async (app) => {
  await app.load(frame({ view: { at: 1 } }));
  const single = await app.pixels("path", 1);
  await app.show("Many runs");
  await app.click("Show");
  await app.type("runs", "10000");
  await app.press("Escape");
  const cloud = await app.pixels("path", 1);
  await app.seek(2);
  assert.equal(new Set([single, cloud, await app.pixels("path", 1)]).size, 3);
  await app.type("step size", "50", 1);
  assert.match(await app.summary("progress"), /Randomized: 10,000 of 10,000 runs diverged/);
});

appTest("a paused step is shown with its numbers", async (app, page) => {
  const problem = { kind: "table", loss: "squared", rows: [[1, 0], [1, 1]], targets: [1, 3] };
  await app.load(frame({ problem, start: [5, 6], lanes: [lane("kaczmarz", 0.5, "cyclic")], view: { at: 0 } }));
  await app.show("This step");
  assert.equal((await page.locator(".equation").innerText()).replace(/\s/g, " "), "(5, 6) − 0.5 × (4, 0) = (3, 6)");
  assert.equal(await app.summary("section"), "Along this step f goes from 20 to 10.");
  await app.choose("Method", "SAGA");
  await app.seek(5);
  assert.equal(await app.summary("ages"), "The greatest age in the table is 1.");
  assert.match(await app.summary("close-up"), /^Step 5 goes from/);
});

appTest("clicked rows become a listed order that the link replays", async (app) => {
  const problem = { kind: "mean", values: [0, 10, 4] };
  await app.load(frame({ problem, start: [7], lanes: [lane("sgd", 0.5)], view: { at: 0 } }));
  await app.show("Be the sampler");
  const grips = (await app.grips("path")).sort((a, b) => a.x - b.x);
  for (const { x, y } of [grips[0], grips.at(-1)]) {
    await app.page.mouse.click(x, y);
    await app.settle();
  }
  assert.deepEqual((await app.scenario()).lanes[0].order, { kind: "listed", indices: [0, 1] });
  await app.visit(await app.address());
  assert.match(await app.summary("path"), /at step 2: x is 6\.75/);
});

appTest("rows can be chosen by keyboard, the same one twice", async (app, page) => {
  await app.load(frame({ view: { at: 0 } }));
  await app.show("Be the sampler");
  await page.getByLabel("Example for the next step").focus();
  for (const row of "332") {
    await page.keyboard.type(`${row}\n`);
    await app.settle();
  }
  assert.deepEqual((await app.scenario()).lanes[0].order.indices, [3, 3, 2]);
});

appTest("the sweep finds where divergence starts, and a click on it sets the slider", async (app) => {
  await app.show("Sweep");
  const edge = Number((await app.summary("sweep")).match(/diverge from ([\d.]*\d)/)[1]);
  assert.ok(edge > 2 && edge < 2.5);
  const { width } = await app.canvas("sweep").boundingBox();
  await app.canvas("sweep").click({ position: { x: width / 2, y: 10 } });
  await app.settle();
  near((await app.scenario()).lanes[0].step.size, Math.sqrt(0.02 * 4), 0.01);
});
