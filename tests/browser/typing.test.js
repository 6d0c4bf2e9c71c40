// Numbers that are typed into boxes.
import assert from "node:assert/strict";
import { appTest } from "./harness.js";

const size = async (app) => (await app.scenario()).lanes[0].step.size;

appTest("counts, lists and powers are read as they were meant", async (app, page) => {
  await app.choose("Problem", "Running mean");
  await app.click("Settings");
  for (const [text, steps] of [["10,000", 10000], ["10^3", 1000], ["1.5×10³", 1500], ["2 500", 2500]]) {
    await app.type("steps", text);
    assert.equal((await app.scenario()).steps, steps, text);
  }
  await page.getByLabel("Values").fill("2,4, 6, 8");
  await app.press("Enter");
  assert.deepEqual((await app.scenario()).problem.values, [2, 4, 6, 8]);
});

appTest("a number that could be two numbers changes nothing until one is chosen", async (app) => {
  await app.type("step size", "1,250");
  assert.match(await app.notice(), /two ways/);
  assert.equal(await size(app), 1);
  assert.equal(await app.button("1250").count(), 1);
  await app.click("1.25");
  assert.deepEqual([await size(app), await app.notice()], [1.25, ""]);
});

appTest("Ctrl Z in a box undoes the run with it, unless the text is still being typed", async (app, page) => {
  const box = page.getByLabel("step size, typed").first();
  await box.fill("0.5");
  await app.press("Enter");
  await app.press("Control+z");
  assert.deepEqual([await box.inputValue(), await size(app)], ["1", 1]);
  await app.press("Control+Shift+z");
  await box.pressSequentially("7");
  await app.press("Control+z");
  assert.deepEqual([await box.inputValue(), await size(app)], ["0.5", 0.5]);
});
