import assert from "node:assert/strict";
import axe from "axe-core";
import { appTest, centroid, frame, near } from "./harness.js";
import { openOwnLesson, saved } from "./scenes.js";

/** Theorems, written answers, and the pages behind the contents. */
async function courseTour(app, look) {
  const visit = async (...names) => {
    for (const name of names) await app.click(name);
    await look(names.join(", "));
  };
  const unfold = () => app.page.evaluate(() => document.querySelectorAll("details").forEach((fold) => (fold.open = true)));
  await openOwnLesson(app, saved("lesson-3.md"));
  await app.page.getByLabel("Your formula").fill("alpha/L");
  await unfold();
  await visit("Check");
  await visit("Next", /^A square/, /^Hence/, "Check");
  for (let turns = 0; turns < 3; turns++) await app.click("Next");
  await unfold();
  await visit("the contraction");
  await visit("Finish");
  await visit("All lessons", "Theorems");
  await visit("Close", "Glossary", "Symbols");
  await visit("Close", "Lessons", "Print");
  await app.click(/^1\. .*: With solutions/);
  await app.until(() => app.button("Print").isEnabled());
  await look("sheet");
  await visit("Back", "Close");
}

/** Calls `look` on each kind of screen that the app has. */
async function tour(app, look) {
  await look("opening");
  for (const dialog of [/^Problem/, /^Method/, /^Sampling/, "Lessons", "Share", "Export", "Keys", "Glossary", "Your own data", "Show", "More", "What to plot", "Help", "relaxation", /^Enlarge/]) {
    await app.click(dialog);
    await look(dialog);
    await app.press("Escape");
  }
  await app.click("Your own data");
  await app.click("Fisher's Iris");
  await look("import");
  await app.choose("Problem", "Logistic regression");
  for (const name of ["Settings", "Method options"]) {
    await app.click(name);
    await look(name);
  }
  for (const name of ["Surface", "Batch map", "Surface", "Theory", "Sweep", "Many runs", "This step", "Edit data"]) {
    await app.show(name);
    await look(name);
  }
  await app.choose("Method", "SARAH");
  await app.page.getByText("Names you can use").click();
  await app.page.getByRole("textbox", { name: "In each step" }).fill("if k > 1: # a mistake\n    x = sqrt(x)^2");
  await app.settle();
  await look("code");
  await app.type("step size", "nonsense");
  await look("notice");
  await app.visit("#lesson=proximal-methods&step=4");
  await app.click("To the end");
  await look("lesson");
  await courseTour(app, look);
  await openOwnLesson(app);
  for (const task of ["choose", "estimate", "sketch"]) {
    await look(task);
    await (task === "choose" ? app.click(/The timid one/) : app.click("Just show me"));
    await look(`${task}, answered`);
    await app.click("Next");
  }
  await app.click("Check");
  await look("goal");
  await app.click("Lessons");
  await look("progress");
  await app.click("Write a lesson");
  await app.click("Add this experiment as a step");
  await look("editor");
  await app.click("Close the editor");
  await app.click("Present");
  await look("presenting");
}

for (const colorScheme of ["light", "dark"]) {
  appTest(`axe finds no WCAG 2.2 AA violation in the ${colorScheme} theme`, async (app, page) => {
    const found = [];
    await tour(app, async (screen) => {
      await page.evaluate(axe.source);
      const tags = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"];
      const { violations, passes } = await page.evaluate((tags) => window.axe.run({ runOnly: tags }), tags);
      assert.ok(passes.length > 5);
      found.push(...violations.flatMap(({ id, nodes }) => nodes.map((node) => `${screen}: ${id} at ${node.target}`)));
    });
    assert.deepEqual(found, []);
  }, { colorScheme });
}

const phone = { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true };

appTest("no screen scrolls sideways on a phone", async (app, page) => {
  await tour(app, async (screen) => {
    const overflow = () => [document.documentElement, ...document.querySelectorAll(".dialog-body")].map((box) => box.scrollWidth - box.clientWidth);
    assert.equal(Math.max(...(await page.evaluate(overflow))), 0, screen);
    assert.equal(await page.evaluate(() => innerWidth), 390, screen);
  });
}, phone);

appTest("a finger moves the start, and two fingers zoom", async (app, page) => {
  const session = await page.context().newCDPSession(page);
  const gesture = async (positions) => {
    for (const [index, touchPoints] of [...positions, []].entries()) {
      await session.send("Input.dispatchTouchEvent", { type: index === 0 ? "touchStart" : touchPoints.length ? "touchMove" : "touchEnd", touchPoints });
      await app.settle();
    }
  };
  const { x, y } = centroid(await app.grips("path"));
  await gesture([0, 20, 40, 60].map((down) => [{ x, y: y + down }]));
  const { start, view } = await app.scenario();
  assert.ok(start[1] < 0.7 && (await page.evaluate(() => scrollY)) === 0);
  await gesture([30, 45, 60].map((apart) => [{ x: x - apart, y: y + 60, id: 0 }, { x: x + apart, y: y + 60, id: 1 }]));
  near((await app.scenario()).view.window.radius, view.window.radius / 2, 0.02);
  await app.button("More").tap();
  await app.button("Restart").tap();
  await page.getByText("k = 0 / 45").waitFor();
}, phone);

appTest("the keyboard alone moves the start, sets a step size and picks a method", async (app, page) => {
  const tabTo = async (selector) => {
    for (let presses = 0; !(await page.evaluate((selector) => document.activeElement.matches(selector), selector)); presses++) {
      assert.ok(presses < 60, selector);
      await page.keyboard.press("Tab");
    }
  };
  await tabTo(".path canvas");
  await app.press("ArrowRight");
  await app.press("ArrowDown");
  assert.deepEqual((await app.scenario()).start, [0.06, 0.94]);
  assert.match(await app.summary("path"), /^Trajectory from \(0\.06, 0\.94\)\. The optimum is \(0, 0\)\. Cyclic at step 45/);
  await tabTo("[aria-label^='Method:']");
  await app.press("Enter");
  await app.press("Tab");
  await app.press("Enter");
  assert.equal((await app.scenario()).lanes[0].method.kind, "sgd");
  assert.ok(await page.evaluate(() => document.activeElement.matches("[aria-label^='Method:']")));
  const size = (await app.scenario()).lanes[0].step.size;
  await tabTo("[aria-label='step size']");
  await app.press("ArrowLeft");
  assert.ok((await app.scenario()).lanes[0].step.size < size);
});

appTest("under reduced motion nothing plays until asked", async (app, page) => {
  const before = await app.pixels("path");
  await app.advance(30);
  assert.ok((await app.pixels("path")) === before && (await app.button("Play").isVisible()));
  await app.press(" ");
  await app.advance(60);
  assert.match(await page.locator("#clock").innerText(), /^k = 1 \//);
}, { hasClock: true });

appTest("controls keep the focus while panels and progress come and go", async (app, page) => {
  const focused = () => page.evaluate(() => document.activeElement.textContent || document.activeElement.id);
  await app.click("Show");
  await page.getByRole("checkbox", { name: /^Theory/ }).press("Space");
  await app.settle();
  assert.match(await page.evaluate(() => document.activeElement.parentElement.textContent), /^Theory/);
  await app.press("Escape");
  assert.equal(await focused(), "Show");
  await page.locator("#scrubber").focus();
  await page.evaluate((scenario) => void descentLab.load(scenario), frame({ steps: 1e6 }));
  await app.advance(2);
  assert.equal(await page.locator(".working").count(), 1);
  await app.settle();
  assert.equal(await focused(), "scrubber");
}, { hasClock: true });
