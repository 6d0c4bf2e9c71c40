// Theorems, written answers, symbols, the pages behind the contents, and reading on any screen.
import assert from "node:assert/strict";
import { appTest } from "./harness.js";
import { builtInLessons, openOwnLesson, saved } from "./scenes.js";

const phone = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };
const zoomed = { viewport: { width: 640, height: 360 }, deviceScaleFactor: 2 };
const [FORMULA, PROOF, PREDICTION, GOAL, EXERCISES] = [0, 1, 2, 3, 4];

const text = (page, selector) => page.locator(selector).innerText();
const hasFocus = (page, selector) => page.evaluate((selector) => document.activeElement.matches(selector), selector);
const line = (page, words) => page.getByRole("group", { name: "Lines" }).getByRole("button").filter({ hasText: words });

/** Whether all of it is in the window, with nothing over its middle. */
const isInView = (locator) => locator.evaluate((element) => {
  const { left, top, right, bottom } = element.getBoundingClientRect();
  const isInside = left >= 0 && top >= 0 && right <= innerWidth + 0.5 && bottom <= innerHeight + 0.5;
  return isInside && element.contains(document.elementFromPoint((left + right) / 2, (top + bottom) / 2));
});

async function openAt(app, step) {
  await openOwnLesson(app, saved("lesson-3.md"));
  for (let turns = 0; turns < step; turns++) await app.click("Next");
}

appTest("a formula is typeset as it is typed, and compared with the answer", async (app, page) => {
  await openAt(app, FORMULA);
  const box = page.getByLabel("Your formula");
  const type = async (typed) => {
    await box.fill(typed);
    await app.settle();
  };
  await type("1 - beta");
  assert.match(await text(page, ".typed-formula"), /Expected alpha, L/);
  await type("alpha/L");
  assert.match(await page.locator(".typed-formula mfrac").textContent(), /^[α𝛼]\s*[L𝐿]$/u);
  await app.press("Enter");
  assert.match(await text(page, ".response"), /^Not yet\. At alpha = .* yours gives/);
  await type("1 − Lα");
  assert.equal(await page.locator(".response").count(), 0);
  await app.click("Check");
  await app.reload();
  assert.match(await text(page, ".response"), /^Right/);
  assert.equal(await box.inputValue(), "1 − Lα");
});

appTest("a proof is put in order with the keyboard alone", async (app, page) => {
  await openAt(app, PROOF);
  const use = async (control) => {
    for (let presses = 0; !(await control.evaluate((element) => element === document.activeElement)); presses++) {
      assert.ok(presses < 80, String(control));
      await page.keyboard.press("Tab");
    }
    await app.press("Enter");
    assert.ok(await hasFocus(page, ".task, .task *"), String(control));
  };
  await use(line(page, "Expand").filter({ hasNotText: /2\s*[u𝑢]\s*[v𝑣]/u }));
  await use(app.button("Check"));
  assert.match(await text(page, ".response"), /Line 1 is false here\.\s+The cross term/);
  await use(app.button("Take line 1 out"));
  for (const words of ["A square", "Hence"]) await use(line(page, words));
  await use(line(page, "Expand").filter({ hasText: /2\s*[u𝑢]\s*[v𝑣]/u }));
  await use(line(page, "Add"));
  await use(app.button("Check"));
  assert.match(await text(page, ".response"), /Line 2 uses something/);
  await use(app.button("Move line 3 up"));
  await use(app.button("Check"));
  assert.match(await text(page, ".response"), /^Proved/);
});

appTest("a proof is put in order by touch, and half of one outlasts a reload", async (app, page) => {
  await openAt(app, PROOF);
  const tap = async (control) => {
    await control.tap();
    await app.settle();
  };
  await tap(line(page, "Expand").filter({ hasText: /2\s*[u𝑢]\s*[v𝑣]/u }));
  await tap(line(page, "A square"));
  await app.reload();
  assert.deepEqual((await page.locator(".own-proof li").allInnerTexts()).map((words) => words.match(/[A-Z]\w*/)[0]), ["Expand", "A"]);
  await tap(app.button("Check"));
  assert.match(await text(page, ".response"), /2 lines are missing/);
  for (const control of [line(page, "Hence"), line(page, "Add"), app.button("Check")]) await tap(control);
  assert.match(await text(page, ".response"), /^Proved/);
}, phone);

appTest("a symbol means what the lesson says, by a tap and in the list under the step", async (app, page) => {
  await openAt(app, FORMULA);
  for (const [signs, meaning] of [["c", /The factor by which/], ["ℓ_2 ℓ", /The Euclidean norm/], ["ℓ", /^Loss/]]) {
    await page.locator(`.caption [data-signs="${signs}"]`).click();
    await app.settle();
    assert.match(await text(page, ".explanation"), meaning);
    await app.press("Escape");
  }
  await page.locator(".symbol-list summary").press("Enter");
  assert.match(await text(page, ".symbols"), /The factor by which[^]*The Euclidean norm[^]*Loss\. How bad one prediction/);
});

appTest("a theorem opens where it is cited, and has an address and a place in the index", async (app, page) => {
  const heading = page.locator(".statement h4");
  await openAt(app, EXERCISES);
  assert.match(await text(page, ".statement"), /^Theorem 2 \(Cauchy–Schwarz\)[^]*Quoted without proof/);
  await app.click("the contraction");
  assert.match(await text(page, ".explanation"), /^Theorem 1 \(Contraction\)[^]*gradient descent has/);
  await app.click("Go to it");
  assert.equal(await heading.innerText(), "Theorem 1 (Contraction)");
  assert.ok((await isInView(heading)) && (await page.getByText(/^The gradient is/).isHidden()));
  await app.until(() => page.url().includes("#md="));
  await app.visit(`${page.url().split("&")[0]}&theorem=cauchy-schwarz`);
  assert.match(await heading.innerText(), /^Theorem 2/);
  await app.click("Lessons");
  await app.click("Theorems");
  await app.click(/^Theorem 1 \(Contraction\) Proved in/);
  assert.match(await heading.innerText(), /^Theorem 1/);
  await app.click("with noise");
  await app.until(() => page.url().includes("#lesson=momentum&step=with-noise"));
  for (const address of (await builtInLessons(page)).flatMap(({ steps }) => steps).flatMap(({ theorems }) => theorems)) {
    await app.go(address);
    assert.ok(await isInView(heading.first()), address);
  }
  await app.go("#theorem=none-such");
  assert.match(await app.notice(), /does not exist/);
});

appTest("the glossary is searched by word and by symbol", async (app, page) => {
  await app.click("Glossary");
  const search = async (words) => {
    await page.getByRole("searchbox").fill(words);
    await app.settle();
  };
  await search("momentum");
  assert.equal(await page.locator(".glossary h3").first().innerText(), "Momentum");
  await search("zzzz");
  assert.match(await text(page, ".help-page"), /^0 found/);
  await app.click("Symbols");
  await search("κ");
  assert.match(await page.locator(".symbols dd").first().innerText(), /^Condition number/);
});

appTest("a unit prints as a problem sheet, with or without its solutions", async (app, page) => {
  const lessons = await builtInLessons(page);
  await app.click("Lessons");
  await app.click("Print");
  for (const [button, hasSolutions] of [[/^1\. .*: Questions/, false], [/^1\. .*: With solutions/, true]]) {
    await app.click(button);
    await app.until(() => app.button("Print").isEnabled());
    assert.match(await text(page, ".handout h1"), /^Problem sheet 1: /);
    const chapters = await page.locator(".handout h2").filter({ hasText: /^\d/ }).count();
    const exercises = lessons.slice(0, chapters).flatMap(({ steps }) => steps).reduce((sum, step) => sum + step.exercises, 0);
    const count = (hasText) => page.locator(".handout h4").filter({ hasText }).count();
    assert.deepEqual([chapters > 1, await count(/^Exercise/), await count(/^Solution/)], [true, exercises, hasSolutions ? exercises : 0]);
    await app.click("Back");
    assert.ok(!(await hasFocus(page, "body")));
  }
});

appTest("the short path is remembered, and the last step leads to a score that can be saved", async (app, page) => {
  await app.click("Lessons");
  const all = await page.locator(".entry").count();
  await app.click("Short path");
  await app.visit("");
  await app.click("Lessons");
  assert.ok(2 * (await page.locator(".entry").count()) < all);
  await app.press("Escape");
  await openAt(app, PREDICTION);
  await app.click(/The long step/);
  for (const name of ["Next", "Next", "Finish"]) await app.click(name);
  assert.equal(await text(page, ".score"), "1 of 4 tasks right");
  const { progress } = JSON.parse(await app.download("Save progress"));
  assert.deepEqual(progress["own: A bowl, with proofs"]["predict/second"].answer, { choice: 0 });
});

appTest("the focus never falls to the body", async (app, page) => {
  await openAt(app, FORMULA);
  assert.ok(!(await hasFocus(page, "body")), "opening");
  await page.getByLabel("Your formula").fill("1 - alpha L");
  const names = ["Hint", "Check", "Next", "Back", "Next", "Hint", "Show a solution", "Next", "Just show me", "Ask me again", /The long step/, "Next", "Check", "Next", "Finish", "All lessons", "Theorems", /^Theorem 1/, "Lessons", "Close", "Open in the lab"];
  for (const name of names) {
    await app.button(name).press("Enter");
    await app.settle();
    assert.ok(!(await hasFocus(page, "body, :disabled")), String(name));
  }
});

for (const [name, options, scroller] of [["a laptop", { viewport: { width: 1280, height: 500 } }, ".lesson-words"], ["a phone", { viewport: phone.viewport }, ".below"]]) {
  appTest(`Page Down, Space and End scroll the text that has the focus, on ${name}`, async (app, page) => {
    await openAt(app, FORMULA);
    const clock = await text(page, "#clock");
    const scrolled = () => page.locator(scroller).evaluate((box) => box.scrollTop);
    await page.locator(".lesson-words").focus();
    for (const key of ["PageDown", " ", "End"]) {
      await app.press("Home");
      await app.until(async () => (await scrolled()) === 0);
      await app.press(key);
      await app.until(async () => (await scrolled()) > 100);
    }
    assert.deepEqual([await text(page, ".step-head h3"), await text(page, "#clock")], ["The rate", clock]);
  }, options);
}

appTest("at 200% zoom the header is whole, and the plot is tall enough to read", async (app, page) => {
  for (const [open, leastHeight] of [[() => {}, 200], [() => openAt(app, GOAL), 190]]) {
    await open();
    for (const button of await page.locator(".bar button").all()) {
      assert.ok((await isInView(button)) && (await button.evaluate((own) => own.scrollWidth <= own.clientWidth)), await button.innerText());
    }
    const { height } = await page.locator(".stage canvas").first().boundingBox();
    assert.ok(height >= leastHeight, String(height));
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 640);
  }
}, zoomed);

appTest("on a phone a step shows both its figures, and a goal's slider is in view with its plot", async (app, page) => {
  await openAt(app, GOAL);
  assert.equal(await page.getByRole("tab").count(), 0);
  await app.button("Check").scrollIntoViewIfNeeded();
  const slider = page.getByRole("region", { name: /^Method 2/ }).getByRole("slider", { name: "step size" });
  assert.deepEqual(await Promise.all([app.canvas("progress"), slider, app.button("Check")].map(isInView)), [true, true, true]);
  await app.canvas("path").scrollIntoViewIfNeeded();
  assert.ok((await isInView(app.canvas("progress"))) && (await isInView(app.canvas("path"))));
}, phone);

appTest("until a prediction is answered, its plot says what will run", async (app, page) => {
  await openAt(app, PREDICTION);
  const card = page.getByRole("group", { name: "What will run" });
  assert.match(await card.innerText(), /10 steps[^]*Long[^]*Short[^]*0\.5/);
  await app.click(/The long step/);
  assert.equal(await card.count(), 0);
});

appTest("a link to another lesson offers the way back", async (app, page) => {
  await app.go("#lesson=svrg&step=fresh-snapshots");
  await page.locator(".source").getByRole("button", { name: "Control variates" }).click();
  await app.settle();
  assert.match(await page.locator(".whereabouts").innerText(), /Control variates/);
  await app.click("Go back");
  assert.match(await app.address(), /lesson=svrg&step=fresh-snapshots/);
});

appTest("the whole course prints as a book, with every theorem and solution", async (app, page) => {
  const steps = (await page.evaluate(() => descentLab.lessons())).flatMap((lesson) => lesson.steps);
  for (const name of ["Lessons", "Print"]) await app.click(name);
  await app.button("The whole course").click();
  await page.locator(".handout .primary:enabled").waitFor({ timeout: 0 });
  const headings = await page.locator(".handout h4").allTextContents();
  const count = (start) => headings.filter((heading) => heading.startsWith(start)).length;
  const exercises = steps.reduce((sum, step) => sum + step.exercises, 0);
  assert.deepEqual(["Theorem ", "Exercise ", "Solution of "].map(count), [steps.flatMap((step) => step.theorems).length, exercises, exercises]);
  assert.ok((await page.locator(".handout figure svg").count()) > steps.length);
});
