// The app inside other people's pages, and under their hosts' headers.
import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import { test } from "node:test";
import { fileURLToPath } from "node:url";
import { DIST, serve } from "../../scripts/serve.js";
import { appTest, middle, shared } from "./harness.js";

const PACKAGED = fileURLToPath(new URL("../../target/package", import.meta.url));

/** Serves a folder with some headers from an origin of its own, for a fresh page. */
async function hosted(folder, headers, body) {
  const [site, page] = await Promise.all([serve(folder, 0, "/", headers), shared.browser.newPage({ reducedMotion: "reduce" })]);
  try {
    await body(page, site.url);
  } finally {
    await page.close();
    site.close();
  }
}

/** A long course page on another origin. */
async function embed(page, source, attributes = "") {
  const body = `<iframe src="${source}" width="1200" height="650" ${attributes}></iframe><p style="height: 4000px">`;
  const course = createServer((_, response) => response.writeHead(200, { "content-type": "text/html" }).end(body));
  await once(course.listen(0, "127.0.0.1"), "listening");
  await page.goto(`http://127.0.0.1:${course.address().port}`).finally(() => course.close().closeAllConnections());
  return page.frameLocator("iframe");
}

test("in a frame on another origin the wheel scrolls the page, and Back is the page's own", () =>
  hosted(DIST, {}, async (page, url) => {
    const inner = await embed(page, `${url}#lesson=cyclic-or-random&step=two-rates`);
    const entries = await page.evaluate(() => history.length);
    const number = parseInt(await inner.getByText(/^\d+ of \d+$/).innerText());
    await inner.getByRole("button", { name: "Back", exact: true }).click();
    await inner.getByText(`${number - 1} of`).waitFor();
    const { x, y } = middle(await inner.locator(".path canvas").first().boundingBox());
    await page.mouse.move(x, y);
    await page.mouse.wheel(0, 200);
    await page.waitForFunction(() => scrollY > 0);
    assert.equal(await page.frames()[1].evaluate(() => descentLab.scenario().view.window), undefined);
    assert.equal(await page.evaluate(() => history.length), entries);
  }));

test("a sandbox that cannot read the files is named as the cause", () =>
  hosted(DIST, {}, async (page, url) => {
    await (await embed(page, url, 'sandbox="allow-scripts"')).getByText(/in a sandbox.*allow-same-origin.*Access-Control-Allow-Origin/).waitFor();
    await (await embed(page, url, 'sandbox=""')).getByText(/script was not allowed to run/).waitFor();
  }));

for (const [what, folder, headers, file] of [["the site with one header", DIST, { "access-control-allow-origin": "*" }, ""], ["the single file", PACKAGED, {}, "descent-lab.html"]]) {
  test(`${what} works in a sandbox, and shows what it cannot download`, () =>
    hosted(folder, headers, async (page, url) => {
      const inner = await embed(page, url + file, 'sandbox="allow-scripts"');
      const openExport = async () => {
        for (const name of ["More", "Export"]) await inner.getByRole("button", { name, exact: true }).click();
      };
      await inner.getByText("k = 45 / 45").waitFor();
      await openExport();
      await inner.getByRole("button", { name: "Iterates as CSV" }).click();
      await inner.getByText(/allow-downloads/).waitFor();
      assert.match(await inner.locator("textarea").inputValue(), /^lane,name,k,cost,gap/);
      await page.keyboard.press("Escape");
      await openExport();
      await inner.getByRole("button", { name: "Objective gap as PNG" }).click();
      await inner.getByRole("img", { name: /objective-gap\.png/ }).waitFor();
    }));
}

test("the site runs under a policy against inline scripts, and a policy that stops it is named", async () => {
  const cases = [
    [DIST, "script-src 'self' 'wasm-unsafe-eval'", "", "k = 45 / 45"],
    [DIST, "script-src 'self'", "", /forbids WebAssembly.*wasm-unsafe-eval/],
    [DIST, "connect-src 'none'", "", /blocks the app's own files.*connect-src/],
    [PACKAGED, "script-src 'self'", "descent-lab.html", /policy against inline scripts/],
  ];
  for (const [folder, policy, file, words] of cases) {
    await hosted(folder, { "content-security-policy": policy }, async (page, url) => {
      await page.goto(url + file);
      await page.getByText(words).waitFor();
    });
  }
});

/** Runs in the page: does to every text what a browser's translator does. */
function translate() {
  const walker = document.createTreeWalker(document.getElementById("app"), NodeFilter.SHOW_TEXT);
  const texts = [];
  while (walker.nextNode()) texts.push(walker.currentNode);
  for (const text of texts.filter((text) => text.data.trim() && !text.parentElement.closest("font"))) {
    const font = document.createElement("font");
    font.textContent = text.data;
    text.replaceWith(font);
  }
}

appTest("a page in translation goes on working, and shows nothing stale", async (app, page) => {
  const walk = async (afterEach) => {
    const moves = [
      ...Array(9).fill(() => app.press("PageDown")),
      () => app.click("Open in the lab"),
      () => app.show("Theory"),
      () => app.type("step size", "9"),
      () => app.choose("Method", "Adam"),
      () => app.choose("Problem", "Softmax"),
      () => app.click("Share"),
    ];
    const texts = [];
    await app.visit("#lesson=noise-ball");
    for (const move of moves) {
      await afterEach();
      await move();
      texts.push(await page.locator("#app").textContent());
    }
    return texts;
  };
  assert.deepEqual(await walk(() => page.evaluate(translate)), await walk(() => {}));
  await app.visit("#lesson=noise-ball");
  assert.equal(await page.locator(".lesson").evaluate((words) => words.translate), true);
}, { hasClock: true });

test("a sandbox that forbids printing and new tabs is named as the cause", () =>
  hosted(DIST, {}, async (page, url) => {
    const sandbox = 'sandbox="allow-scripts allow-same-origin"';
    const lesson = await embed(page, `${url}#lesson=running-mean`, sandbox);
    for (const name of ["More", "Print a handout", "Print"]) await lesson.getByRole("button", { name, exact: true }).click();
    await lesson.getByText(/allow-modals/).waitFor();
    const embedded = await embed(page, `${url}?embed=paths,transport`, sandbox);
    await embedded.getByRole("link", { name: "Open in full" }).click();
    await embedded.getByText(/allow-popups/).waitFor();
    assert.ok((await embedded.getByLabel("Link", { exact: true }).inputValue()).startsWith(`${url}#s=`));
    const free = await embed(page, `${url}?embed=paths,transport`);
    const [tab] = await Promise.all([page.waitForEvent("popup"), free.getByRole("link", { name: "Open in full" }).click()]);
    await tab.getByRole("button", { name: "Lessons" }).waitFor();
  }));

appTest("an address that the browser refused to write is written once it may be", async (app, page) => {
  await page.evaluate(() => {
    window.refusals = 0;
    history.pushState = history.replaceState = () => {
      window.refusals++;
      throw new DOMException("Too many", "SecurityError");
    };
  });
  const entries = await page.evaluate(() => history.length);
  await app.choose("Problem", "Running mean");
  await app.until(() => page.evaluate(() => window.refusals > 0));
  await page.evaluate(() => delete history.pushState && delete history.replaceState);
  await app.address();
  assert.equal(await page.evaluate(() => history.length), entries + 1);
});
