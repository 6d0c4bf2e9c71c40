// The main flow in Firefox and WebKit, with Chromium as the reference.
import assert from "node:assert/strict";
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import puppeteer from "puppeteer-core";
import { findBrowser } from "../../scripts/chromium.js";
import { DIST, serve } from "../../scripts/serve.js";
import { appTest, shared } from "./harness.js";
import { openWebKit, until } from "./webdriver.js";

const SIZE = { width: 1280, height: 720 };

async function openFirefox(defaultViewport) {
  const extraPrefsFirefox = { "ui.prefersReducedMotion": 0 };
  const browser = await puppeteer.launch({ browser: "firefox", executablePath: findBrowser("FIREFOX"), defaultViewport, extraPrefsFirefox });
  const page = await browser.newPage();
  return {
    goto: (url) => page.goto(url),
    evaluate: (code, ...args) => page.evaluate(code, ...args),
    mouse: page.mouse,
    keyboard: page.keyboard,
    close: () => browser.close(),
  };
}

/** Runs in the page before the app, and notes what a driver cannot see or may look too late for. */
function watch() {
  const seen = (window.seen = { errors: [], clocks: new Set(), key: null });
  addEventListener("keydown", (event) => (seen.key = event), true);
  addEventListener("error", (event) => seen.errors.push(event.message ?? `${event.target.outerHTML} did not load`), true);
  addEventListener("unhandledrejection", (event) => seen.errors.push(String(event.reason)));
  console.error = (...words) => seen.errors.push(words.join(" "));
  const noteClock = () => seen.clocks.add(document.getElementById("clock")?.textContent || "");
  new MutationObserver(noteClock).observe(document, { subtree: true, childList: true, characterData: true });
}

/** Serves a copy of the site with `watch` in it, since WebDriver can neither preload a script nor read the console. */
async function serveWatched() {
  const folder = mkdtempSync(join(tmpdir(), "descent-lab-"));
  cpSync(DIST, folder, { recursive: true });
  writeFileSync(join(folder, "watch.js"), `(${watch})();`);
  writeFileSync(join(folder, "index.html"), readFileSync(join(DIST, "index.html"), "utf8").replace("<head>", '<head><script src="watch.js"></script>'));
  const site = await serve(folder, 0);
  return {
    url: site.url,
    close() {
      site.close();
      rmSync(folder, { recursive: true });
    },
  };
}

/** Clicks a fraction of the way along an element, once it is uncovered. With `text`, that is its whole text. */
async function click(page, selector, { text = "", along = 0.5 } = {}) {
  const locate = (selector, text, along) => {
    const element = [...document.querySelectorAll(selector)].findLast((element, index) => (text ? element.textContent === text : index === 0));
    if (!element) return null;
    element.scrollIntoView({ block: "nearest", behavior: "instant" });
    const box = element.getBoundingClientRect();
    const point = [Math.round(box.x + along * box.width), Math.round(box.y + box.height / 2)];
    return element.contains(document.elementFromPoint(...point)) ? point : null;
  };
  await page.mouse.click(...(await until(`${text || selector} can be clicked`, () => page.evaluate(locate, selector, text, along))));
}

/** A property of the first element that matches, or null. */
const read = (page, selector, name) => page.evaluate(([selector, name]) => document.querySelector(selector)?.[name] ?? null, [selector, name]);

/** Numbers cross as JSON text, which keeps every bit whatever the driver does. */
const scenarioOf = async (page) => JSON.parse(await page.evaluate(() => JSON.stringify(descentLab.scenario())));

async function visit(page, address) {
  await page.goto("about:blank");
  await page.goto(address);
  await until("the app has started", () => page.evaluate(() => Boolean(window.descentLab)));
}

/** Presses a key with no control in focus, and waits until the app has taken it and drawn again. */
async function pressOnPage(page, key) {
  await page.evaluate(() => {
    document.activeElement.blur();
    window.seen.key = null;
  });
  await page.keyboard.press(key);
  await until(`the app takes ${key}`, () => page.evaluate(() => window.seen.key?.defaultPrevented));
  await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
}

const assertNoErrors = async (page) => assert.deepEqual(await page.evaluate(() => window.seen.errors), []);

async function pickAndTune(page) {
  await until("the opening run plays", () => page.evaluate(() => window.seen.clocks.size > 3));

  const opening = await scenarioOf(page);
  await click(page, "[aria-label^=Problem]");
  await click(page, "body *", { text: "Logistic regression" });
  await until("the problem changes", async () => (await scenarioOf(page)).problem.kind !== opening.problem.kind);

  const picked = await scenarioOf(page);
  const end = String(picked.steps);
  await pressOnPage(page, "End");
  await until("the clock is at the end", async () => (await read(page, "#clock", "textContent")).match(/\d+/)?.[0] === end);
  await until("the plot is at the end", async () => (await read(page, ".path canvas", "ariaLabel")).includes(`step ${end}`));

  const picture = () => page.evaluate(() => document.querySelector(".path canvas").toDataURL());
  const before = await picture();
  await click(page, "input[type=range][aria-label$='step size']", { along: 0.2 });
  await until("the step size changes", async () => (await scenarioOf(page)).lanes[0].step.size !== picked.lanes[0].step.size);
  await until("the picture changes", async () => (await picture()) !== before);
}

async function compareWithChromium(page, app) {
  const scenario = await scenarioOf(page);
  // The address follows the scenario after a pause.
  await until("the link opens the same scenario in Chromium", async () => {
    await app.visit(shared.site.url + (await page.evaluate(() => location.hash)));
    return isDeepStrictEqual(await app.scenario(), scenario);
  });

  const run = async () => JSON.stringify(await descentLab.run(descentLab.scenario()));
  assert.equal(await page.evaluate(run), await app.page.evaluate(run));

  await Promise.all([pressOnPage(page, "End"), app.press("End")]);
  const summary = await read(app.page, ".progress canvas", "ariaLabel");
  await until(`the progress plot says "${summary}"`, async () => (await read(page, ".progress canvas", "ariaLabel")) === summary);
}

/** The step asks a question, so going forward may run it and show its answer before the next step. */
async function followLesson(page) {
  await until("the lesson is shown", () => read(page, ".lesson", "textContent"));
  const question = await read(page, ".lesson h3", "textContent");
  await until("PageDown reaches the next step", async () => {
    await pressOnPage(page, "PageDown");
    return (await read(page, ".lesson h3", "textContent")) !== question;
  });
  assert.match(await read(page, ".whereabouts", "textContent"), /The noise ball/);
  const letter = await page.evaluate(() => {
    const letter = document.querySelector(".lesson math mi");
    return { isMaths: letter instanceof MathMLElement, isShown: letter?.getBoundingClientRect().width > 0 };
  });
  assert.deepEqual(letter, { isMaths: true, isShown: true });
}

// `dev` sets WITHOUT_WEBKIT, and tells the user, where the driver cannot be installed.
const ENGINES = process.env.WITHOUT_WEBKIT ? { Firefox: openFirefox } : { Firefox: openFirefox, WebKit: openWebKit };

for (const [name, open] of Object.entries(ENGINES)) {
  appTest(`the main flow passes in ${name}, with the same numbers`, async (app) => {
    const site = await serveWatched();
    let page;
    try {
      page = await open(SIZE);
      await visit(page, site.url);
      await pickAndTune(page);
      await compareWithChromium(page, app);
      await assertNoErrors(page);
      await visit(page, `${site.url}#lesson=noise-ball&step=3`);
      await followLesson(page);
      await assertNoErrors(page);
    } finally {
      site.close();
      await page?.close();
    }
  });
}
