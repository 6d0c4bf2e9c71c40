// Nothing typed is lost, and nothing is given out that was not meant to be.
import assert from "node:assert/strict";
import { appTest, frame, lane } from "./harness.js";
import { openOwnLesson, saved } from "./scenes.js";

const LESSON = saved("lesson-2.md");
const source = (page) => page.getByLabel("The lesson in Markdown");
const stored = (page, key) => page.evaluate((key) => localStorage.getItem(`descent-lab.${key}`), key);
const store = (page, key, text) => page.evaluate(([key, text]) => localStorage.setItem(`descent-lab.${key}`, text), [key, text]);

async function openEditor(app) {
  await app.click("Lessons");
  await app.click("Write a lesson");
}

appTest("an unreadable record is told of and kept, with all the others", async (app, page) => {
  const future = { answer: { essay: [2, 1] } };
  const earlier = JSON.stringify({ version: 1, progress: { svrg: { new: future }, "own: Größen und \\alpha": { predict: { answer: { choice: 0 } } } } });
  await store(page, "progress", earlier);
  await page.addInitScript(() => navigator.storage && (navigator.storage.persist = async () => (window.isAskedToPersist = true)));
  await app.visit("#lesson=svrg");
  assert.match(await app.notice(), /One record of progress could not be read/);
  await openOwnLesson(app);
  assert.match(await page.locator(".outcome").innerText(), /^Right/);
  assert.deepEqual(JSON.parse(await stored(page, "progress-3")).progress.svrg.new, future);
  assert.deepEqual([await stored(page, "progress"), await page.evaluate(() => window.isAskedToPersist)], [earlier, true]);

  await store(page, "progress-3", '{"progress": {"cut');
  await app.visit("#lesson=svrg");
  assert.match(await app.notice(), /damaged/);
  assert.ok((await page.evaluate(() => Object.values(localStorage))).includes('{"progress": {"cut'));
});

appTest("the last release's two drafts are listed, and one that is deleted stays so", async (app, page) => {
  await store(page, "draft", LESSON);
  await store(page, "replaced-draft", "# Older\n\nHalf a thought");
  await app.visit("");
  await openEditor(app);
  assert.equal(await source(page).inputValue(), LESSON);
  await app.click("Drafts");
  await app.click("Delete Older");
  await app.visit("");
  await openEditor(app);
  await app.click("Drafts");
  assert.equal(await page.locator(".drafts li").count(), 1);
});

appTest("what version 3 stored is found under its keys", async (app, page) => {
  await page.evaluate((all) => Object.entries(JSON.parse(all)).forEach(([key, value]) => localStorage.setItem(key, JSON.stringify(value))), saved("storage-3.json"));
  await app.visit("");
  await openEditor(app);
  assert.equal(await source(page).inputValue(), "# Week 1\n\n## First\n");
  await app.visit("#lesson=svrg");
  assert.equal(JSON.parse(await stored(page, "progress-3")).progress["own: Week 1"].first.unchecked.estimate, "1/");
});

appTest("the keys undo and redo typing and buttons alike, and the text outlasts a reload", async (app, page) => {
  await openEditor(app);
  await app.click("Add this experiment as a step");
  const added = await source(page).inputValue();
  await source(page).focus();
  await page.keyboard.press("Control+End");
  await page.keyboard.insertText("Mine.");
  await page.getByLabel("Insert…").focus();
  await page.getByLabel("Insert…").selectOption({ label: "Why" });
  await app.settle();
  const whole = await source(page).inputValue();
  await source(page).focus();
  const seen = [];
  for (const key of ["Control+z", "Control+z", "Control+y", "Control+Shift+z"]) {
    await app.press(key);
    seen.push(await source(page).inputValue());
  }
  assert.deepEqual(seen, [`${added}Mine.`, added, `${added}Mine.`, whole]);
  await page.keyboard.insertText("Late");
  await app.press("Control+z");
  assert.equal(await source(page).inputValue(), whole);
  await app.press("Control+y");
  await app.reload();
  assert.ok((await source(page).inputValue()).includes("Late"));
});

appTest("a reload that has missed the last write to the address still returns to the editor", async (app, page) => {
  await openEditor(app);
  await app.click("Add this experiment as a step");
  const text = await source(page).inputValue();
  await app.until(() => page.evaluate(() => JSON.parse(history.state)?.draft?.[1] === 0 && location.hash.startsWith("#md=")));
  await page.evaluate(() => history.replaceState(null, "", location.pathname));
  await app.reload();
  assert.equal(await source(page).inputValue(), text);
});

appTest("an offline file holds only the lessons that are ticked", async (app, page) => {
  await store(page, "draft", LESSON.replace("Größen", "Next week's exam"));
  await app.visit("");
  await openOwnLesson(app);
  await app.click("Share");
  await app.click("Save for offline");
  assert.ok(!String(await app.download("Save the file")).includes("Next week's exam"));
  await page.getByRole("checkbox", { name: /Next week's exam/ }).check();
  await app.settle();
  assert.ok(String(await app.download("Save the file")).includes("Next week's exam"));
});

appTest("an unchecked estimate, and its lesson, are there on the next visit", async (app, page) => {
  await openOwnLesson(app);
  await app.click("Next");
  await page.getByLabel("Your estimate").pressSequentially("1/16");
  await app.settle();
  await app.visit("");
  await app.click("Go on with the course");
  await app.click("Check");
  assert.match(await page.locator(".outcome").innerText(), /^Good estimate/);
});

appTest("an open question keeps its symbols' values to itself", async (app, page) => {
  await openOwnLesson(app);
  const valueOfGap = async () => {
    await page.locator(".lesson [data-term=gap]").click();
    return page.locator(".explanation .now").innerText();
  };
  assert.match(await valueOfGap(), /hidden/);
  await app.press("Escape");
  await app.click("Just show me");
  assert.match(await valueOfGap(), /\d/);
});

appTest("code with a mistake outlasts a reload, and is not exported", async (app, page) => {
  await app.load(frame({ lanes: [lane({ kind: "code", setup: "", step: "x = x/2" }, 1)] }));
  await app.click("Edit as code");
  await page.getByLabel("In each step").fill("x = x/2 - (");
  await app.settle();
  await app.reload();
  assert.equal(await page.getByLabel("In each step").inputValue(), "x = x/2 - (");
  await app.click("Export");
  await app.click("Python script");
  assert.match(await app.notice(), /Nothing was saved.*method 1 has a mistake at line 1/);
});

appTest("an export waits for its ensemble, or says that it was cancelled", async (app, page) => {
  const begin = (seed) => page.evaluate((scenario) => void descentLab.load(scenario), frame({ seed, steps: 300, runs: 10000 }));
  const press = async (name) => {
    await page.getByRole("button", { name, exact: true }).dispatchEvent("click");
    await app.advance(1);
  };
  const save = async (...first) => {
    await app.advance(2);
    const saving = page.waitForEvent("download");
    for (const name of [...first, "Export", "Iterates as CSV"]) await press(name);
    const notice = await app.notice();
    await app.settle();
    await app.advance(5);
    const lines = Buffer.concat(await (await (await saving).createReadStream()).toArray()).toString().trim().split("\r\n");
    return [notice, lines.at(-1).endsWith(",")];
  };
  await begin(1);
  assert.deepEqual(await save(), ["The file will be saved as soon as the runs are computed.", false]);
  await begin(2);
  assert.deepEqual(await save("Cancel"), ["The computation was cancelled, so the file has only the part that is on screen.", true]);
}, { hasClock: true });

appTest("an inset with nothing to draw says why", async (app, page) => {
  await app.load(frame({ start: [0, 0], view: { panel: "step", at: 1 } }));
  assert.match(await page.locator(".canvas.section").innerText(), /leaves x where it is/);
});
