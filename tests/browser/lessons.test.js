import assert from "node:assert/strict";
import { appTest, middle } from "./harness.js";
import { builtInLessons, openOwnLesson } from "./scenes.js";

appTest("a clicker walks through every step of every lesson", async (app, page) => {
  const lessons = await builtInLessons(page);
  assert.ok(lessons.length >= 23);
  await app.choose("Lessons", `1. ${lessons[0].title}`);
  for (const lesson of lessons) {
    for (const [index, step] of lesson.steps.entries()) {
      const words = await page.locator("#app").innerText();
      assert.ok(words.includes(`${index + 1} of ${lesson.steps.length}`) && !/[$\\`]/.test(words), words);
      assert.equal(await page.locator(".lesson .answer").count(), 0);
      const isPrediction = ![null, "reach", "code", "formula", "prove"].includes(step.task);
      await app.press("End");
      assert.equal(await page.locator(".lesson .answer").count(), Number(isPrediction), step.address);
      assert.ok(!(await page.locator(".lesson [data-live]").allTextContents()).includes("–"), step.address);
      await app.press("PageDown");
    }
  }
  const { length } = lessons.at(-1).steps;
  assert.ok(await page.getByRole("dialog", { name: "Your score" }).isVisible());
  await app.press("Escape");
  await app.press("PageUp");
  assert.ok((await page.locator(".whereabouts").innerText()).includes(`${length - 1} of ${length}`));
});

appTest("a step has its own link, stays live, and is restored by one click", async (app, page) => {
  await app.visit("#lesson=momentum&step=3");
  assert.match(await app.address(), /#lesson=momentum&step=with-noise&/);
  await app.visit("#lesson=noise-ball&step=the-ball");
  const original = await app.scenario();
  await app.type("step size", "0.01");
  await app.visit(await app.address());
  assert.match(await page.locator(".whereabouts").innerText(), /The noise ball\s+\d of/);
  assert.equal((await app.scenario()).lanes[0].step.size, 0.01);
  await app.click("Restore this step");
  assert.deepEqual(await app.scenario(), original);
  await app.visit("#lesson=momentum&step=none-such");
  assert.match(await app.notice(), /does not exist/);
});

appTest("presenter mode has larger type and only the step's controls", async (app, page) => {
  const typeSize = () => page.evaluate(() => parseFloat(getComputedStyle(document.documentElement).fontSize));
  await openOwnLesson(app);
  const usual = await typeSize();
  await app.click("Present");
  assert.ok((await typeSize()) >= 1.25 * usual);
  const sliders = () => page.getByRole("slider").evaluateAll((all) => all.map((slider) => slider.ariaLabel));
  assert.deepEqual(await sliders(), ["step size", "step size", "Playhead"]);
  assert.equal(await page.getByText("The gap is now").count(), 0);
  const goOn = async () => {
    await app.press("End");
    await app.press("PageDown");
  };
  await goOn();
  await goOn();
  assert.deepEqual(await sliders(), ["Playhead"]);
  await goOn();
  assert.deepEqual((await sliders()).sort(), ["Playhead", "examples", "step size", "step size"]);
  await app.press("Escape");
  await app.press("?");
  assert.match(await page.getByRole("dialog").innerText(), /Page Down/);
});

appTest("undo and redo cover every change, and a drag is one change", async (app, page) => {
  const states = [await app.scenario()];
  const changes = [
    async () => app.drag(middle(await page.getByRole("slider", { name: "step size" }).first().boundingBox()), { x: -50, y: 0 }),
    () => app.choose("Sampling", "greedy"),
    () => app.click("New random draw"),
    () => app.choose("Problem", "LASSO"),
  ];
  for (const change of changes) {
    await change();
    states.push(await app.scenario());
  }
  for (const state of states.slice(0, -1).reverse()) {
    await app.press("Control+z");
    assert.deepEqual(await app.scenario(), state);
  }
  assert.ok(await app.button("Undo").isDisabled());
  await app.click("Redo");
  assert.deepEqual(await app.scenario(), states[1]);
});

appTest("the theme follows the system, and a switch is remembered", async (app, page) => {
  const corner = () => app.canvas("progress").evaluate((canvas) => canvas.getContext("2d").getImageData(0, 0, 1, 1).data[0]);
  assert.equal(await corner(), 255);
  await page.emulateMedia({ colorScheme: "dark" });
  await app.settle();
  assert.ok((await corner()) < 40);
  await app.click("Light theme");
  await app.visit("");
  assert.equal(await corner(), 255);
});

appTest("the clicker works straight after typing a number", async (app, page) => {
  await openOwnLesson(app);
  await app.click("Just show me");
  await page.getByLabel("step size, typed").first().fill("0.7");
  await page.keyboard.press("PageDown");
  await app.settle();
  assert.match(await page.locator(".whereabouts").innerText(), /2 of 4/);
});
