// Nothing changes behind the user's back, and every symbol explains itself.
import assert from "node:assert/strict";
import { appTest, frame, lane } from "./harness.js";

appTest("a typed step size outlasts a change of step rule, which shows α₀", async (app, page) => {
  await app.choose("Problem", "Logistic regression");
  await app.type("step size", "0.28");
  await app.click("Method options");
  await app.choose("Schedule", "1/k");
  assert.equal(await page.getByLabel("numerator c, typed").inputValue(), "0.28");
  assert.match(await page.locator(".decay").innerText(), /c\/\(k \+ 1\)\s+α₀ = 0\.28/);
  await app.click("More settings");
  await app.type("offset", "4");
  assert.match(await page.locator(".decay").innerText(), /α₀ = 0\.07/);
  await app.choose("Schedule", "constant");
  assert.match(await app.notice(), /0\.28 became 0\.07, which keeps the first step/);
  await app.click("Undo that");
  assert.equal((await app.scenario()).lanes[0].step.offset, 4);
});

appTest("a new lane is a copy", async (app) => {
  await app.type("step size", "0.7", 1);
  await app.click("Add a method");
  const { lanes } = await app.scenario();
  assert.deepEqual(lanes[2], lanes[1]);
});

appTest("the mean's values are typed as a list, which keeps the lanes and the values in view", async (app, page) => {
  const lanes = [lane("sgd", 0.3, "cyclic")];
  await app.load(frame({ problem: { kind: "mean", values: [1, 2] }, start: [0], lanes, view: { window: { center: [1, 0], radius: 2 } } }));
  const before = await app.scenario();
  await page.getByLabel("Values").fill("100, 250.5 -30");
  await app.press("Enter");
  const after = await app.scenario();
  assert.deepEqual([after.problem.values, after.lanes, after.view.window], [[100, 250.5, -30], before.lanes, undefined]);
  await page.getByLabel("Values").fill("1, two");
  await app.press("Enter");
  assert.match(await app.notice(), /must be a number.*not “two”/);
  assert.equal(await page.getByLabel("Values").inputValue(), "1, two");
});

appTest("a term explains itself by hover, tap or keyboard, with its value now", async (app, page) => {
  const explanation = page.locator(".explanation");
  await app.load(frame({ start: [0, 2], view: { at: 0 } }));
  await app.button("Objective gap").hover();
  // On the frame the gap is ‖x‖²/4, and L = ½.
  assert.match(await explanation.innerText(), /How much higher.*Now.*=\s+1$/s);
  await page.mouse.move(600, 700);
  await explanation.waitFor({ state: "detached" });
  await app.click("Settings");
  await page.locator("[data-term=L]").press("Enter");
  assert.match(await explanation.innerText(), /Smoothness constant.*0\.5$/s);
  await app.press("Escape");
  assert.equal(await explanation.count(), 0);
  await app.show("Theory");
  await page.locator(".theorem .formula mi", { hasText: /^D$/ }).first().click();
  assert.match(await explanation.innerText(), /Initial distance.*\s2$/s);
});

appTest("the legend switches kinds of curve, by a click on it or by keyboard", async (app, page) => {
  await app.load(frame({ runs: 20 }));
  const before = await app.pixels("progress");
  const [entry] = await app.grips("progress");
  await page.mouse.click(entry.x + 15, entry.y + 5);
  await app.settle();
  assert.deepEqual((await app.scenario()).view.hidden, ["run"]);
  await app.click("What to plot");
  assert.ok((await app.pixels("progress")) !== before);
  await page.getByRole("checkbox", { name: "one run" }).press("Space");
  assert.equal((await app.scenario()).view.hidden, undefined);
});

appTest("each problem and each lesson has a picture of its own in its picker", async (app, page) => {
  for (const picker of [/^Problem/, "Lessons"]) {
    await app.click(picker);
    const pictures = () => page.locator(".thumbnail").evaluateAll((all) => all.map((canvas) => canvas.toDataURL()));
    const entries = await page.locator(".entry").count();
    await app.until(async () => new Set(await pictures()).size === entries);
    await app.press("Escape");
  }
});

appTest("each released part can be embedded by itself", async (app, page) => {
  await app.choose("Problem", "Logistic regression");
  const { hash } = new URL(await app.address());
  const parts = {
    paths: ".canvas.path", progress: ".canvas.progress", second_plot: ".canvas.companion", constants: ".constants", transport: "#scrubber",
    step_size: ".step-size", method: "[aria-label^='Method:']", more: "[aria-label^='Schedule']", problem: "[aria-label^=Problem]", extras: "button:text-is('Show'), button:has(:text-is('Show'))",
  };
  for (const part of Object.keys(parts)) {
    await app.visit(`?embed=${part}${hash}`);
    for (const [other, selector] of Object.entries(parts)) assert.equal(await page.locator(selector).first().isVisible(), other === part, `${other} in ${part}`);
  }
});

appTest("Escape closes a menu and keeps what was being typed in it", async (app, page) => {
  await app.click("What to plot");
  await page.getByLabel("Level ε").pressSequentially("1e-6");
  await app.press("Escape");
  assert.equal(await page.locator(".popover").count(), 0);
  assert.equal((await app.scenario()).view.epsilon, 1e-6);
});

appTest("typing one number of a row leaves the digits of the others", async (app, page) => {
  await app.load(frame({ problem: { kind: "table", loss: "squared", rows: [[1 / 3, 2], [1, 0]], targets: [Math.PI, 1] } }));
  await app.show("Edit data");
  await page.getByLabel("Example values").fill("0.333333 5 3.14159");
  await app.press("Enter");
  const { rows, targets } = (await app.scenario()).problem;
  assert.deepEqual([rows[0], targets[0]], [[1 / 3, 5], Math.PI]);
});
