import assert from "node:assert/strict";
import { appTest } from "./harness.js";
import { openOwnLesson, saved } from "./scenes.js";

const text = (page, selector) => page.locator(selector).innerText();

async function goToStep(app, count) {
  await openOwnLesson(app);
  for (let step = 1; step < count; step++) {
    await app.click("Just show me");
    await app.click("Next");
  }
}

appTest("a choice is asked before the run, and each wrong one has its own answer", async (app, page) => {
  await openOwnLesson(app);
  assert.match(await text(page, "#clock"), /^k = 0 /);
  assert.equal(await page.locator(".answer, .response").count(), 0);
  await app.click(/The timid one/);
  assert.match(await text(page, ".response"), /^Not so\.[^]*which is larger/);
  assert.match(await text(page, ".answer"), /a longer step is better/);
  assert.match(await text(page, "#clock"), /^k = 10 /);
  await app.click("Ask me again");
  await app.click(/The bold one/);
  assert.match(await text(page, ".response"), /^Right\./);
});

appTest("the words quote live values, open their terms in place, and fold the derivation", async (app, page) => {
  await openOwnLesson(app);
  const values = () => page.locator(".lesson [data-live]").allInnerTexts();
  assert.deepEqual(await values(), ["0.5", "1", "1"]);
  await app.click("Just show me");
  await app.seek(1);
  assert.deepEqual(await values(), ["0.5", "1", "0.25"]);
  await page.locator(".caption .term").click();
  assert.match(await text(page, ".explanation"), /0\.25/);
  await app.press("Escape");
  assert.ok(await page.getByText("Because").isHidden());
  await page.getByText("Why", { exact: true }).click();
  assert.ok(await page.getByText("Because").isVisible());
});

appTest("an estimate takes a number or a fraction, and nothing else", async (app, page) => {
  await goToStep(app, 2);
  const guess = async (typed) => {
    await page.getByLabel("Your estimate").fill(typed);
    await app.click("Check");
  };
  await guess("small");
  assert.match(await app.notice(), /not “small”/);
  await guess("1/8");
  assert.match(await text(page, ".response"), /^Not close\. You said 0\.125, and it is 0\.0625/);
  await app.click("Ask me again");
  await guess("0,06");
  assert.match(await text(page, ".response"), /^Good estimate/);
});

appTest("a sketch is drawn on the plot, or picked with the keyboard", async (app, page) => {
  await goToStep(app, 3);
  assert.ok(await app.button("Check").isDisabled());
  const { x, y, width, height } = await app.canvas("progress").boundingBox();
  await app.drag({ x: x + 0.15 * width, y: y + 0.3 * height }, { x: 0.7 * width, y: 0.45 * height });
  await app.click("Check");
  assert.match(await text(page, ".response"), /^Right\. The curve falls in a straight line/);
  await app.click("Ask me again");
  await app.button("It falls, then levels off").press("Enter");
  await app.click("Check");
  assert.match(await text(page, ".response"), /^Not so\. Your sketch falls, then levels off/);
});

appTest("a goal locks the problem, offers a hint and then a solution, and is met by a good step size", async (app, page) => {
  await goToStep(app, 4);
  await app.click("Check");
  assert.match(await text(page, ".response"), /^Not yet\. You reach .* the median of 9 runs/);
  await app.type("examples", "4");
  assert.match(await app.notice(), /locked/);
  await app.click("Hint");
  assert.match(await text(page, ".hint-text"), /length 1/);
  assert.ok(await app.button("Show a solution").isVisible());
  await app.type("step size", "1", 1);
  assert.equal(await page.locator(".response").count(), 0);
  await app.click("Check");
  assert.match(await text(page, ".response"), /^Goal met/);
});

appTest("progress outlasts the visit, and its file is checked again where it is opened", async (app, page) => {
  const lessons = await page.evaluate(() => descentLab.lessons());
  const lesson = lessons.find(({ steps }) => steps.some(({ task }) => task === "choose"));
  await app.go(lesson.steps.find(({ task }) => task === "choose").address);
  await page.locator(".choice").first().click();
  await app.settle();
  const wasRight = await page.locator(".response.right").count();
  await app.visit("");
  await app.click("Lessons");
  assert.ok(await app.button(new RegExp(`^Go on with “${lesson.title}`)).isVisible());
  const file = JSON.parse(await app.download("Save progress"));
  for (const record of Object.values(file.progress[lesson.name])) record.verdict = { is_right: !wasRight };

  await page.evaluate(() => localStorage.clear());
  await app.visit("");
  await app.click("Lessons");
  await app.upload("homework.json", JSON.stringify(file));
  assert.match(await text(page, ".review"), new RegExp(`homework.json Checked again: 1 of \\d+ tasks answered, ${wasRight} right`));
  await app.upload("other.json", saved("progress-2.json"));
  assert.match(await text(page, ".review"), /Not checked, until the lesson's file is opened: Größen/);
});

for (const [trouble, sabotage] of Object.entries({
  full: () => (Storage.prototype.setItem = () => { throw new DOMException("", "QuotaExceededError"); }),
  blocked: () => Object.defineProperty(window, "localStorage", { get() { throw new DOMException("", "SecurityError"); } }),
})) {
  appTest(`storage that is ${trouble} gets a message, and the progress can still be saved`, async (app, page) => {
    await page.addInitScript(sabotage);
    await app.visit("");
    await openOwnLesson(app);
    await app.click(/The bold one/);
    assert.match(await app.notice(), new RegExp(`cannot keep your progress, because its storage is ${trouble}`));
    await app.click("Lessons");
    assert.match(String(await app.download("Save progress")), /"choice":0/);
  });
}

appTest("on a phone, the next step starts at its first line", async (app, page) => {
  const [{ steps }] = await page.evaluate(() => descentLab.lessons());
  const scrolled = () => page.locator(".below").evaluate((below) => below.scrollTop);
  await app.go(steps.find(({ task }) => !task).address);
  await page.locator(".below").evaluate((below) => below.scrollTo(0, 1e4));
  assert.ok((await scrolled()) > 0);
  await app.click("Next");
  assert.equal(await scrolled(), 0);
}, { viewport: { width: 390, height: 560 }, hasTouch: true, isMobile: true });
