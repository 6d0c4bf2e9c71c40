import assert from "node:assert/strict";
import { appTest, centroid, frame, lane } from "./harness.js";

// f₁ = ½(x − 1)² and f₂ = ½(2x + 2)². At x = 2 the gap is 8.45, and the gradients are 1 and 12.
const pair = { kind: "table", loss: "squared", rows: [[1], [2]], targets: [1, -2] };
const values = (page) => page.locator(".balance-value").allInnerTexts();

appTest("a proof's two sides follow the step size, and a broken hypothesis is named", async (app, page) => {
  await app.load(frame({ problem: pair, start: [2], lanes: [lane("sgd", 0.2)], view: { at: 0 } }));
  await app.show("One step of a proof");
  assert.deepEqual(await values(page), ["2.9", "6.76", "−6.76", "2.9", "2.9", ""]);
  await app.type("step size", "0.4");
  assert.deepEqual(await values(page), ["4.84", "6.76", "−13.5", "11.6", "4.84", ""]);
  await page.getByLabel("Statement").selectOption({ label: "Pythagoras" });
  await app.settle();
  assert.equal((await app.scenario()).view.proof, "pythagoras");
  assert.match((await page.locator(".proof .unmet").allInnerTexts()).join(), /Kaczmarz.*consistent system/);
});

appTest("a typed ε is timed on the plot and promised by the bounds", async (app, page) => {
  // The gap is 8.45·4⁻ᵏ, and the convex bound is 16.9/k.
  await app.load(frame({ problem: pair, start: [2], lanes: [lane("gd", 0.2)], view: { at: 0, panel: "theory" } }));
  await app.click("What to plot");
  await page.getByLabel("Level ε").fill("3e-3");
  await app.press("Enter");
  assert.match(await app.summary("progress"), /reaches 0\.003 at k\s=\s6\./);
  assert.match(await page.locator(".reaching").first().innerText(), /guarantees\s+k = 5,634\s+the run took\s+k\s=\s6/);
});

appTest("the chord's end moves by pointer and by keyboard", async (app) => {
  const view = { guides: ["chord"], chord_end: -1, window: { center: [0, 0], radius: 2 } };
  await app.load(frame({ problem: { kind: "formula", formula: "x^2" }, start: [1.5], steps: 0, lanes: [lane("gd", 0.1)], view }));
  const grips = await app.grips("path");
  const leftmost = Math.min(...grips.map(({ x }) => x));
  await app.drag(centroid(grips.filter(({ x }) => x < leftmost + 30)), { x: 60, y: 0 });
  const dragged = await app.scenario();
  assert.ok(dragged.view.chord_end > -0.9 && dragged.start[0] === 1.5);
  await app.press("Tab");
  await app.canvas("path").focus();
  await app.press("ArrowUp");
  assert.ok(Math.abs((await app.scenario()).view.chord_end - dragged.view.chord_end - 0.1) < 1e-9);
});

appTest("run reports the bounds for backtracking, landscapes and averaged SAGA", async (app) => {
  const bounds = async (problem, lane) => Object.keys((await app.run(frame({ problem, start: [1.5], lanes: [lane] }))).lanes[0].bounds);
  assert.deepEqual(await bounds(pair, { method: { kind: "gd" }, step: { kind: "backtracking", size: 9 } }), ["gd_backtracking"]);
  assert.deepEqual(await bounds({ kind: "landscape", name: "double_well" }, lane("gd", 0.1)), ["gd_stationary"]);
  assert.deepEqual(await bounds(pair, lane("saga", 1 / 12, "uniform", { average: "uniform" })), ["saga_convex"]);
});
