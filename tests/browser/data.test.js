import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { appTest, centroid, frame, lane, near, shared } from "./harness.js";

const TABLE = "Study, 2024\r\nid;<b>höhe</b>;weight;plays\r\n1;1,82;79;Yes\r\n2;1,64;58;no\r\n3;;60;no\r\n4;1,7;90;YES\r\n5;1,9;62;no\r\n";

appTest("a chosen file is applied at once, can be changed in its panel, and can be undone", async (app, page) => {
  const before = await app.scenario();
  await app.click("Your own data");
  await app.upload("study.csv", Buffer.from(TABLE, "latin1"));
  const { problem } = await app.scenario();
  assert.deepEqual([problem.loss, problem.targets, problem.names], ["logistic", [1, -1, 1, -1], ["<b>höhe</b> (z-score)", "weight (z-score)", "plays"]]);
  const panel = page.locator(".import");
  assert.match(await panel.innerText(), /5 rows of 4 columns.*<b>höhe<\/b>.*1\.82.*1 row left out for missing values \(row 5\)\./s);
  assert.equal(await panel.locator("b").count(), 0);

  const changed = async (change) => {
    await change;
    await app.settle();
    return (await app.scenario()).problem;
  };
  assert.deepEqual((await changed(panel.getByLabel("standardise").click())).rows[0], [1.82, 79]);
  assert.equal((await changed(panel.getByRole("combobox", { name: "loss" }).selectOption("hinge"))).loss, "hinge");
  assert.deepEqual((await changed(panel.getByRole("checkbox", { name: /höhe/ }).click())).rows, [[79], [58], [60], [90], [62]]);
  assert.equal((await changed(panel.getByRole("combobox", { name: "target" }).selectOption("<b>höhe</b>"))).loss, "squared");
  for (let undone = 0; undone < 5; undone++) await app.click("Undo");
  assert.deepEqual([await app.scenario(), await panel.count()], [before, 0]);
});

const sample = (name) => readFileSync(new URL(`../inputs/tables/${name}`, import.meta.url));

appTest("a workbook's sheet and header can be chosen, and equations take one click", async (app, page) => {
  const open = async (name) => {
    await app.click("Your own data");
    assert.ok((await page.locator("input[type=file]").getAttribute("accept")).includes(name.slice(name.indexOf("."))));
    await app.upload(name, sample(name));
  };
  const choose = async (name, option) => {
    await page.getByRole("combobox", { name }).selectOption(option);
    await app.settle();
    return (await app.scenario()).problem;
  };
  await open("workbook.xlsx");
  assert.match(await page.locator(".import").innerText(), /no minimiser\. λ is 0\.01/);
  assert.deepEqual((await choose("sheet", "Line")).targets, [1.234, 2.345, 9.125]);
  assert.equal((await choose("header", { index: 2 })).rows.length, 2);

  await open("equations.txt");
  await app.click("equations");
  const { optimum } = await app.run(await app.scenario());
  [1, 2].forEach((want, index) => near(optimum.x[index], want, 1e-12));
  await open("matrix.mtx");
  await page.getByText("b = A·1").waitFor();
});

appTest("a table can be dropped or pasted, and a failed load keeps what was there", async (app, page) => {
  const deliver = async (kind, content) => {
    await page.evaluate(([kind, content]) => {
      const data = new DataTransfer();
      if (kind === "drop") data.items.add(new File([content], "book.xlsx"));
      else data.setData("text/plain", content);
      const options = { bubbles: true, cancelable: true, dataTransfer: data, clipboardData: data };
      document.body.dispatchEvent(kind === "drop" ? new DragEvent(kind, options) : new ClipboardEvent(kind, options));
    }, [kind, content]);
    await app.settle();
  };
  await deliver("paste", "x\ty\n1\t2.5\n2\t4\n3\t7.5\n");
  assert.deepEqual((await app.scenario()).problem.targets, [2.5, 4, 7.5]);
  await deliver("drop", "a,b\n1,0.5\n2,1.5\n4,9\n");
  const kept = await app.scenario();
  assert.deepEqual(kept.problem.targets, [0.5, 1.5, 9]);
  await deliver("drop", "PK\u0003\u0004");
  assert.match(await app.notice(), /book\.xlsx.*no \.xlsx workbook/);
  await deliver("paste", '{"version": 2}');
  assert.match(await app.notice(), /newer Descent Lab/);
  assert.deepEqual(await app.scenario(), kept);
});

appTest("Iris is built in and credited, and a large table is offered as a file", async (app, page) => {
  await app.click("Your own data");
  await app.click("Fisher's Iris");
  await page.getByText(/Edgar Anderson.*Fisher/).waitFor();
  assert.deepEqual((await app.scenario()).problem.classes, ["setosa", "versicolor", "virginica"]);
  await app.click("Your own data");
  await app.upload("big.csv", Array.from({ length: 9000 }, (_, row) => [Math.sin(row), Math.cos(row * row), row % 2].join()).join("\n"));
  await page.waitForFunction(() => location.hash === "");
  await app.click("Share");
  assert.equal(JSON.parse(await app.download("Save the scenario")).problem.rows.length, 9000);
});

appTest("points are added, dragged, relabelled and deleted, and the optimum follows", async (app, page) => {
  const problem = { kind: "table", loss: "logistic", rows: [[-2, -2], [2, 2]], targets: [-1, 1], l2: 0.1 };
  await app.load(frame({ problem, lanes: [lane("gd", 0.5)] }));
  await app.show("Edit data");
  const grips = await app.grips("companion");
  const middle = centroid(grips);
  const upper = centroid(grips.filter(({ y }) => y < middle.y));
  const spot = { x: 2 * middle.x - upper.x, y: upper.y };
  const click = async (at) => {
    await page.mouse.click(at.x, at.y);
    await app.settle();
    return (await app.scenario()).problem;
  };
  const before = [await app.summary("path"), await app.pixels("path")];
  const added = await click(spot);
  added.rows[2].forEach((entry, axis) => near(entry, [-2, 2][axis], 0.1));
  assert.ok((await app.summary("path")) !== before[0] && (await app.pixels("path")) !== before[1]);
  await app.drag(upper, { x: 0, y: middle.y - upper.y });
  near((await app.scenario()).problem.rows[1][1], 0, 0.2);
  await app.click("Relabel");
  assert.deepEqual((await click(spot)).targets, [-1, 1, 1]);
  await app.click("Delete");
  assert.equal((await click(spot)).rows.length, 2);
  await page.getByLabel("Example values").fill("0,5 3 -1");
  await app.press("Enter");
  assert.deepEqual((await app.scenario()).problem.rows[1], [0.5, 3]);
});

appTest("the mean's values and a system's lines can be dragged", async (app) => {
  await app.load(frame({ problem: { kind: "mean", values: [4] }, start: [0], lanes: [lane("sgd", 0.5)] }));
  await app.show("Edit data");
  const grips = await app.grips("path");
  const lowest = Math.max(...grips.map(({ y }) => y));
  await app.drag(centroid(grips.filter(({ y }) => y > lowest - 30)), { x: -100, y: 0 });
  const { values } = (await app.scenario()).problem;
  assert.ok(values.length === 1 && values[0] < 3.5);

  await app.load(frame({ problem: { kind: "table", loss: "squared", rows: [[0, 2]], targets: [0] }, start: [0, 1] }));
  await app.show("Edit data");
  const box = await app.canvas("path").boundingBox();
  const onLine = centroid((await app.grips("path")).filter(({ x }) => x > box.x + 0.8 * box.width));
  await app.drag(onLine, { x: 0, y: 70 });
  const moved = (await app.scenario()).problem;
  assert.ok(moved.targets[0] < -0.5 && String(moved.rows) === "0,2");
  await app.drag({ x: onLine.x - 150, y: onLine.y - 60 }, { x: 50, y: -50 });
  const [across, up] = (await app.scenario()).problem.rows[1];
  near(across / up, -1, 0.02);
});

appTest("a typed formula becomes a landscape, and a mistake in it is pointed at and kept", async (app, page) => {
  await app.choose("Problem", "Your own function");
  const box = page.getByLabel("Formula");
  await box.fill("x^2 + * y");
  await app.press("Enter");
  assert.match(await app.notice(), /character 7: x\^2 \+ ▸\* y/);
  assert.equal(await box.inputValue(), "x^2 + * y");
  await box.fill("e^2w");
  await app.press("Enter");
  assert.equal(await page.locator(".understood msup").textContent(), "e2");
  await box.fill("log(x)");
  await app.press("Enter");
  assert.match(await page.locator(".divergence").first().innerText(), /left the domain/);
  assert.match(await app.summary("companion"), /^Gradient norm/);
  const { optimum, lanes } = await app.run(await app.scenario());
  assert.deepEqual([optimum, lanes[0].gap, lanes[0].objective[0]], [{ x: null, value: null }, undefined, Math.log(1.5)]);
});

appTest("after a panic the page says so and offers the scenario", async () => {
  const page = await shared.browser.newPage();
  await page.goto(shared.site.url);
  await page.waitForFunction(() => window.descentLab);
  await page.evaluate((scenario) => descentLab.load(scenario), frame({ steps: 77 }));
  // A browser that refuses to make elements is something that the framework panics on.
  await page.evaluate(() => {
    document.createElement = document.createElementNS = () => null.fail;
  });
  await page.getByRole("button", { name: "Share" }).click();
  await page.getByText("Descent Lab has stopped").waitFor();
  const [download] = await Promise.all([page.waitForEvent("download"), page.getByText("Save your scenario").click()]);
  assert.equal(JSON.parse(readFileSync(await download.path())).steps, 77);
  await page.close();
});
