import assert from "node:assert/strict";
import { appTest, frame, lane, middle } from "./harness.js";
import { builtInLessons, openOwnLesson, saved } from "./scenes.js";

const place = async (app) => (await app.page.locator(".whereabouts, .lesson-words").allInnerTexts()).join(" ").replace(/^\d+\s+/, "");
const isPresenting = (page) => page.evaluate(() => document.documentElement.classList.contains("presenting"));

const isHandsOn = (task) => task === "reach" || task === "code";
const isWritten = (task) => task === "formula" || task === "prove";

for (const key of ["PageDown", "ArrowRight"]) {
  appTest(`${key} alone teaches a lesson: question, run, answer, next step, next lesson`, async (app, page) => {
    const lessons = await builtInLessons(page);
    for (const name of ["noise-ball", "variance-reduction"]) {
      const number = lessons.findIndex((lesson) => lesson.name === name);
      const stages = (task) => (task === null ? [""] : isWritten(task) ? ["asked", "answered"] : isHandsOn(task) ? ["asked", "playing answered", "answered"] : ["asked", "asked playing", "answered"]);
      const expected = lessons[number].steps.flatMap(({ task }, index) => stages(task).map((stage) => `${index + 1} ${stage}`.trim()));
      await app.visit(`?present#lesson=${name}`);
      // The lecturer has touched a plot.
      await page.locator("canvas").first().click();
      const seen = [];
      while (seen.length < expected.length) {
        const step = Number((await place(app)).match(/(\d+) of/)[1]);
        const { task } = lessons[number].steps[step - 1];
        const isAnswered = (await page.locator(".answer").count()) > 0;
        const isAsked = !isAnswered && (await page.locator(".question").count()) > 0;
        const isPlaying = !isWritten(task) && (isHandsOn(task) ? isAnswered : isAsked) && (await app.button("Pause").count()) > 0;
        seen.push([step, isAsked && "asked", isPlaying && "playing", isAnswered && "answered"].filter(Boolean).join(" "));
        await app.press(key);
      }
      assert.deepEqual(seen, expected);
      assert.equal(await page.locator(".whereabouts h2").innerText(), lessons[number + 1].title);
    }
  }, { reducedMotion: "no-preference", hasClock: true });
}

appTest("arrows leave the start and a clicked slider alone, and F5 presents without reloading", async (app, page) => {
  const { start } = await app.scenario();
  await app.canvas("path").click();
  await app.press("ArrowLeft");
  assert.deepEqual((await app.scenario()).start, start);
  assert.match(await page.locator("#clock").innerText(), /^k = 44 /);

  await openOwnLesson(app);
  await app.click("Just show me");
  await page.evaluate(() => addEventListener("keydown", (event) => (window.isReloadPrevented = event.defaultPrevented)));
  await app.press("F5");
  assert.ok((await isPresenting(page)) && (await page.evaluate(() => window.isReloadPrevented)));
  await app.drag(middle(await page.getByRole("slider", { name: "step size" }).first().boundingBox()), { x: 9, y: 0 });
  // The class is asked afresh, so the first press gives the answer and the second goes on.
  assert.doesNotMatch(await place(app), /a longer step is better/);
  await app.press("ArrowRight");
  assert.match(await place(app), /1 of.*a longer step is better/s);
  await app.press("ArrowRight");
  assert.match(await place(app), /2 of/);
  await app.press("Escape");
  assert.ok(!(await isPresenting(page)));
  assert.match(await place(app), /2 of/);
});

appTest("a reload keeps presenter mode, the paused position, an answered question and an opened lesson", async (app, page) => {
  await openOwnLesson(app);
  await app.click("To the end");
  await app.reload();
  assert.equal(await page.locator(".answer").count(), 1);

  await app.click("Lessons");
  await app.upload("week.json", saved("lesson-1.json"));
  await app.click("Next");
  await app.seek(17);
  await app.press("p");
  const before = [await place(app), await app.scenario()];
  await app.reload();
  assert.deepEqual([await place(app), await app.scenario()], before);
  assert.ok(await isPresenting(page));
  assert.match(await page.locator("#clock").innerText(), /^k = 17 /);
});

appTest("Back and Forward move between problems and lesson steps, each as it was left", async (app, page) => {
  const stops = [];
  const leave = async (go) => {
    stops.push([await app.scenario(), await page.locator(".lesson").count()]);
    await go();
  };
  await app.type("step size", "0.25");
  await leave(() => app.choose("Problem", "LASSO"));
  const rows = Array.from({ length: 9000 }, (_, row) => [Math.sin(row), Math.cos(row * row)]);
  await leave(() => app.load(frame({ problem: { kind: "table", loss: "squared", rows, targets: rows.map(([a]) => a) }, lanes: [lane("gd", 1)] })));
  await leave(() => app.go("#lesson=noise-ball&step=the-ball"));
  await leave(() => app.press("PageUp"));
  for (const stop of stops.toReversed()) {
    await page.goBack();
    await app.settle();
    assert.deepEqual([await app.scenario(), await page.locator(".lesson").count()], stop);
  }
  await page.goForward();
  await app.settle();
  assert.deepEqual(await app.scenario(), stops[1][0]);
});
