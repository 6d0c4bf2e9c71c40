import assert from "node:assert/strict";
import { appTest, frame, lane } from "./harness.js";

const box = (page, name = "In each step") => page.getByRole("textbox", { name });
const status = (page) => page.locator(".code-status").innerText();
const code = (step) => ({ kind: "code", step });

async function write(app, text) {
  await box(app.page).fill(text);
  await app.settle();
}

async function openEditor(app) {
  await app.click(/^Method/);
  await app.click("Edit as code");
}

appTest("typing reruns the lane, and a mistake is marked while the last good run stays", async (app, page) => {
  await app.load(frame());
  await openEditor(app);
  assert.match(await box(page).inputValue(), /a = A\[i\]/);
  assert.equal((await app.scenario()).lanes[0].method.kind, "kaczmarz");
  await write(app, "x = x/2");
  const good = await app.summary("path");
  assert.match(good, /Your rule at step 30: x is \(0, 9.31×10⁻¹⁰\)/);
  for (const [text, marked, words] of [["y = 1\nx = x^2", "^", /line 2, column 6: A power/], ["x = x + b", "x + b", /sizes do not match/], ["while 1:\n  pass", "1", /has not ended/]]) {
    await write(app, text);
    assert.match(await status(page), words);
    assert.equal((await page.locator(".coloured .faulty").allTextContents()).join(""), marked);
    assert.equal(await app.summary("path"), good);
  }
  await app.visit(await app.address());
  assert.deepEqual((await app.scenario()).lanes[0].method, code("x = x/2"));
});

appTest("the editor works by keyboard alone, indents, and shows the paused step's variables", async (app, page) => {
  await app.load(frame({ lanes: [lane(code("x = x"), 1)], view: { at: 2 } }));
  await app.button("Edit as code").focus();
  await app.press("Enter");
  assert.ok(await box(page).evaluate((field) => field === document.activeElement));
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.type("for j in range(2):\nx = x/2\nt = k");
  await app.settle();
  assert.equal(await box(page).inputValue(), "for j in range(2):\n    x = x/2\n    t = k");
  assert.match(await page.locator(".variables").innerText(), /k = 2.*x\s+\(0, 0.0625\)\s+\(0, 0.0156\)\s+j\s+1\s+1\s+t\s+1\s+2/s);
  await app.press("Tab");
  await app.press("Enter");
  assert.ok(await page.getByText("the number of examples", { exact: true }).isVisible());
  await app.press("ControlOrMeta+z");
  assert.equal(await box(page).inputValue(), "x = x");
});

appTest("a typed lane has the slider, orders, many runs and the sweep", async (app) => {
  await app.load(frame({ lanes: [lane(code("x -= alpha*grad(x, draw())"), 1), lane("sgd", 0.5, "reshuffle")] }));
  await app.type("step size", "0.5");
  await app.choose("Sampling", "reshuffle");
  for (const name of ["Many runs", "Sweep"]) await app.show(name);
  const [own, builtIn] = (await app.summary("progress")).match(/step 30: \S+/g);
  assert.equal(own, builtIn);
  assert.match(await app.summary("sweep"), /\d/);
});

appTest("a late mistake stops its lane with the reason, and the other goes on", async (app, page) => {
  await app.load(frame({ lanes: [lane(code("x = x/2\ny = b[k]"), 1), lane("kaczmarz", 1)] }));
  assert.match(await page.locator(".divergence").first().innerText(), /Stopped at step 10\. At line 2, column 5: The index 9 is out of range/);
  assert.match(await app.summary("path", 1), /at step 30/);
});

appTest("pause, cut, play: the cut is marked, adjustable and in the link", async (app, page) => {
  await app.load(frame({ steps: 100, lanes: [lane("sgd", 0.5)] }));
  assert.equal(await app.button("Cut here").count(), 0);
  await app.seek(50);
  const before = await app.summary("path");
  await app.click("Cut here");
  assert.equal(await app.summary("path"), before);
  await app.type("changed size", "0.02");
  await app.click("Export");
  assert.match(String(await app.download("Objective gap as SVG")), /α\s=\s0.02/);
  await app.visit(await app.address());
  assert.deepEqual((await app.scenario()).lanes[0].changes, [{ at: 50, size: 0.02 }]);
  await app.click("Remove the change at step 50");
  assert.equal((await app.scenario()).lanes[0].changes, undefined);

  await app.click("Method options");
  await app.choose("Schedule", "cosine");
  const factor = page.getByLabel("factor in k, n and T");
  for (const text of ["1 - k/T", "1 - k/t"]) {
    await factor.fill(text);
    await app.press("Enter");
  }
  assert.match(await app.notice(), /“t” is not known. Did you mean T\?/);
  assert.deepEqual([await factor.inputValue(), (await app.scenario()).lanes[0].step.factor], ["1 - k/t", "1 - k/T"]);
});

appTest("on a phone, an exercise says where a rule first parts, and keeps the answer", async (app, page) => {
  await app.visit("#lesson=fitting-a-line&step=write-gradient-descent");
  const response = () => page.locator(".response").innerText();
  await write(app, "x = x + alpha*grad(x)");
  await app.click("Check");
  // At (1, 0) the gradient is (−1.5, −1.75), and α is 0.4.
  assert.match(await response(), /It first differs after step 1, where x is \(0.4, −0.7\) and should be \(1.6, 0.7\)/);
  await write(app, "x -= grad(x)*alpha");
  await app.click("Check");
  assert.match(await response(), /^Right\./);
  assert.ok((await page.locator(".canvas canvas").first().boundingBox()).y < 200);
  await app.visit("#lesson=fitting-a-line&step=write-gradient-descent");
  assert.equal(await box(page).inputValue(), "x -= grad(x)*alpha");
}, { viewport: { width: 390, height: 800 }, hasTouch: true, isMobile: true });

appTest("a click on a blank selects it, so that typing fills it", async (app, page) => {
  await app.visit("#lesson=fitting-a-line&step=write-gradient-descent");
  await write(app, "x = ...");
  await box(page).click();
  await page.keyboard.type("2*x");
  assert.equal(await box(page).inputValue(), "x = 2*x");
});
