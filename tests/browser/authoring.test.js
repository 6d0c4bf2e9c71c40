import assert from "node:assert/strict";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { App, appTest } from "./harness.js";
import { builtInLessons, openOwnLesson, saved } from "./scenes.js";

const LESSON = saved("lesson-2.md");
const source = (page) => page.getByLabel("The lesson in Markdown");
const words = (page) => page.locator(".lesson-words").innerText();

async function openEditor(app) {
  await app.click("Lessons");
  await app.click("Write a lesson");
}

async function write(app, text) {
  await source(app.page).fill(text);
  await source(app.page).blur();
  await app.settle();
}

appTest("the editor captures experiments, previews the words, and keeps the draft", async (app, page) => {
  await openEditor(app);
  await app.click("Add this experiment as a step");
  const hostile = '<img src=x onerror="window.ran=1"> and $\\alpha^2$ and $\\frac{$ and [a](javascript:window.ran=1)';
  const draft = `${await source(page).inputValue()}\n## Second\n\n${hostile}\n`;
  await write(app, draft);
  assert.match(await words(page), /<img src=x onerror/);
  assert.equal(await page.locator(".lesson math msup").count(), 1);
  assert.deepEqual(await page.evaluate(() => [window.ran, document.querySelectorAll(".lesson :is(img, a)").length]), [undefined, 0]);
  assert.match(await page.locator(".mistakes").innerText(), new RegExp(`^Line ${draft.split("\n").length - 1}:`));
  assert.equal(String(await app.download("Save the lesson")), draft);
  await app.visit("");
  await openEditor(app);
  assert.equal(await source(page).inputValue(), draft);
});

appTest("a built-in lesson is a start, and the text that it replaced can be brought back", async (app, page) => {
  const [{ title }] = await builtInLessons(page);
  await openEditor(app);
  await write(app, LESSON);
  await page.getByLabel("Start from…").selectOption({ label: title });
  await app.settle();
  assert.ok((await source(page).inputValue()).startsWith(`# ${title}\n`));
  await app.visit("");
  await openEditor(app);
  await app.click("Drafts");
  await app.entry("Größen und $\\alpha$").click();
  await app.settle();
  assert.equal(await source(page).inputValue(), LESSON);
});

appTest("the editor opens a lesson that has a mistake", async (app, page) => {
  const faulty = LESSON.replace("within: 10%", "within: lots");
  await openEditor(app);
  await app.upload("faulty.md", faulty);
  assert.equal(await source(page).inputValue(), faulty);
  assert.match(await page.locator(".mistakes").innerText(), /Write the tolerance/);
});

appTest("a draft that is written in one tab reaches the other", async (app, page) => {
  const other = new App(await page.context().newPage());
  await other.visit("");
  for (const tab of [app, other]) await openEditor(tab);
  await write(other, LESSON);
  await app.until(async () => (await source(page).inputValue()) === LESSON);
});

appTest("a lesson opens alike with a BOM, with CRLF and as UTF-16, and a mistake names its line", async (app, page) => {
  await openOwnLesson(app);
  const plain = await words(page);
  const windows = `\ufeff${LESSON.replaceAll("\n", "\r\n")}`;
  for (const content of [windows, Buffer.from(windows, "utf16le"), Buffer.from(windows, "utf16le").swap16()]) {
    await app.visit("");
    await openOwnLesson(app, content);
    assert.equal(await words(page), plain);
  }
  await openOwnLesson(app, windows.replace("within: 10%", "within: lots"));
  assert.match(await app.notice(), new RegExp(`Line ${LESSON.split("\n").indexOf("within: 10%") + 1}: Write the tolerance`));
});

appTest("a version-1 file and a version-1 draft keep their dollar signs", async (app, page) => {
  const old = JSON.parse(saved("lesson-1.json"));
  old.steps[0].text = "It costs $5, or $6 with *stars*.";
  await openOwnLesson(app, JSON.stringify(old));
  assert.ok((await words(page)).includes(old.steps[0].text));
  await page.evaluate((draft) => localStorage.setItem("descent-lab.lesson", draft), JSON.stringify(old));
  await app.visit("");
  await openEditor(app);
  await app.until(async () => (await page.locator(".lesson").count()) > 0);
  assert.ok((await words(page)).includes(old.steps[0].text));
  assert.deepEqual(await app.scenario(), old.steps[0].scenario);
});

appTest("the address and Share carry the whole lesson, or say that it is too long", async (app, page) => {
  await openOwnLesson(app);
  await app.click("Just show me");
  await app.click("Next");
  await app.click("Share");
  const link = await page.getByLabel("Link", { exact: true }).inputValue();
  await app.until(async () => (await page.evaluate(() => location.href)) === link);
  await page.evaluate(() => localStorage.clear());
  await app.visit(link);
  assert.match(await words(page), /Two steps only/);
  await app.click("Share");
  assert.equal(String(await app.download("Save the lesson")), LESSON);
  await app.press("Escape");

  const noise = (rate) => Array.from({ length: 8000 }, (_, k) => Math.floor(1e5 * Math.abs(Math.sin(rate * k * k)))).join(" ");
  const long = LESSON.replace("Two steps only.", noise(1)).replace("Twenty steps.", noise(3));
  await openOwnLesson(app, long);
  await app.click("Share");
  assert.match(await page.getByRole("dialog").innerText(), /too long for a link/);
  assert.equal(String(await app.download("Save the lesson")), long);
});

appTest("the editor's link opens at the first step, wherever the caret is", async (app, page) => {
  await openEditor(app);
  await write(app, LESSON);
  assert.match(await words(page), /drawn at random now/);
  await app.click("Get its link");
  assert.match(await page.getByLabel("Link", { exact: true }).inputValue(), /#md=.*&step=predict$/);
});

appTest("the offline file opens on her lesson with the network off, and can save itself again", async (app, page) => {
  await openOwnLesson(app, LESSON.replace("Two steps only.", "</script><!-- stays text"));
  const folder = mkdtempSync(join(tmpdir(), "descent-lab-"));
  for (const name of ["first.html", "second.html"]) {
    await app.click("Share");
    await app.click("Save for offline");
    writeFileSync(join(folder, name), await app.download("Save the file"));
    await page.context().setOffline(true);
    await app.visit(pathToFileURL(join(folder, name)).href);
    await app.click("Just show me");
    await app.click("Next");
    assert.match(await words(page), /<\/script><!-- stays text/);
  }
  rmSync(folder, { recursive: true });
});

appTest("a handout has each step's figures, and the answers after the last step", async (app, page) => {
  await openOwnLesson(app);
  await app.click("Print a handout");
  await page.locator(".handout .primary:enabled").waitFor();
  await page.emulateMedia({ media: "print" });
  assert.equal(await page.getByRole("button").count(), 0);
  const [steps, answers] = (await page.locator(".handout").innerText()).split("\nAnswers\n");
  assert.ok(steps.includes("Which lane ends lower?") && !steps.includes("a longer step") && answers.includes("a longer step"));
  assert.equal(await page.locator(".handout figure:has(svg)").count(), 8);
  await page.emulateMedia({ media: "screen" });
  await app.click("Back to the lesson");
  assert.match(await words(page), /Which lane ends lower/);
});

appTest("leaving a handout stops its work", async (app, page) => {
  await openOwnLesson(app, LESSON.replace('{ "steps": 2 }', '{ "steps": 100000000 }'));
  // The one message that follows is the one that cancels the job.
  await page.evaluate(() => {
    const { postMessage } = Worker.prototype;
    window.messages = 0;
    Worker.prototype.postMessage = function (...parts) {
      window.messages++;
      postMessage.apply(this, parts);
    };
  });
  const messages = () => page.evaluate(() => window.messages);
  await app.click("Print a handout");
  await page.locator(".handout figure").first().waitFor();
  const before = await messages();
  await app.click("Back to the lesson");
  await app.until(async () => (await messages()) === before + 1);
});
