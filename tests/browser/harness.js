// Drives the built app in Chromium. Every test fails on a console error or a request to another host.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { after, before, test } from "node:test";
import { isDeepStrictEqual } from "node:util";
import { inflateSync } from "node:zlib";
import { launchChromium } from "../../scripts/chromium.js";
import { DIST, serve } from "../../scripts/serve.js";
import { installClock } from "./clock.js";

export const shared = {};

before(async () => {
  [shared.site, shared.browser] = await Promise.all([serve(DIST, 0, "/some/course/"), launchChromium()]);
});
after(async () => {
  await shared.browser.close();
  shared.site.close();
});

export const lane = (method, size, order = "uniform", rest = {}) => ({
  method: typeof method === "string" ? { kind: method } : method,
  step: { kind: "constant", size },
  order: { kind: order },
  ...rest,
});

export const frame = (rest = {}) => ({
  version: 1,
  problem: { kind: "harmonic_frame", count: 9 },
  start: [0, 1],
  steps: 30,
  lanes: [lane("kaczmarz", 1, "cyclic"), lane("kaczmarz", 1)],
  ...rest,
});

export function near(got, want, tolerance, place = "") {
  assert.ok(Math.abs(got - want) <= tolerance * (1 + Math.abs(want)), `${place} ${got} against ${want}`);
}

export class App {
  constructor(page) {
    this.page = page;
  }

  async visit(address) {
    await this.page.goto("about:blank");
    await this.page.goto(new URL(address, shared.site.url).href);
    await this.ready();
  }

  async reload() {
    await this.page.reload();
    await this.ready();
  }

  async ready() {
    await this.until(() => this.page.evaluate(() => Boolean(window.descentLab)));
    await this.page.evaluate(() => Promise.all([...document.fonts].map((font) => font.load())).then(() => document.fonts.ready).then(() => {}));
    await this.settle();
  }

  /** Waits for a condition, and gives up as late as Playwright's own waits do. */
  async until(holds) {
    for (let tries = 0; !(await holds()); tries++) {
      assert.ok(tries < 1500, `never came true: ${holds}`);
      await this.page.waitForTimeout(20);
    }
  }

  /** Plays frames on a test's own clock. */
  advance(frames) {
    return this.page.evaluate((frames) => window.advance(frames), frames);
  }

  /** Waits until nothing is being computed and the page has caught up. */
  settle() {
    return this.page.evaluate(async () => {
      const isBusy = () => document.querySelector(".working") || /is being read…$/.test(document.querySelector(".notice")?.textContent);
      for (let quiet = 0; quiet < 4; quiet = isBusy() ? 0 : quiet + 1) {
        await (window.advance?.(1) ?? new Promise(requestAnimationFrame));
      }
    });
  }

  button(name, index = 0) {
    return this.page.getByRole("button", { name, exact: typeof name === "string" }).nth(index);
  }

  async click(name, index = 0) {
    // It may be in a menu.
    for (const menu of ["More", "Playback"]) {
      if (name !== menu && (await this.button(name, index).count()) === 0) await this.click(menu);
    }
    await this.button(name, index).click();
    await this.settle();
    if (await this.page.locator("[aria-expanded=true]:is([title=More], [title=Playback])").count() && name !== "More" && name !== "Playback") await this.press("Escape");
  }

  /** Switches something in the Show menu. */
  async show(name) {
    await this.click("Show");
    await this.page.getByRole("checkbox", { name: new RegExp(`^${name}`) }).click();
    await this.settle();
    if (await this.page.locator(".popover").count()) await this.press("Escape");
  }

  /** Follows a link without loading the page again. */
  async go(hash) {
    await this.page.evaluate((hash) => new Promise((arrive) => {
      addEventListener("hashchange", arrive, { once: true });
      location.hash = hash;
    }), hash);
    await this.settle();
  }

  /** Opens a picker and takes one of its entries. */
  async choose(picker, entry, index = 0) {
    await this.click(new RegExp(`^${picker}(?! options)`), index);
    await this.entry(entry).click();
    await this.settle();
  }

  entry(name) {
    return this.page.locator(".entry").filter({ has: this.page.getByText(name, { exact: true }) });
  }

  async type(label, text, index = 0) {
    const box = this.page.getByLabel(`${label}, typed`).nth(index);
    await box.fill(text);
    await box.press("Enter");
    await box.blur();
    await this.settle();
  }

  async press(key) {
    await this.page.keyboard.press(key);
    await this.settle();
  }

  async seek(tick) {
    await this.page.getByRole("slider", { name: "Playhead" }).fill(String(tick));
    await this.page.evaluate(() => document.activeElement.blur());
    await this.settle();
  }

  async load(scenario) {
    await this.page.evaluate((scenario) => descentLab.load(scenario), scenario);
    await this.settle();
  }

  scenario() {
    return this.page.evaluate(() => descentLab.scenario());
  }

  run(scenario) {
    return this.page.evaluate((scenario) => descentLab.run(scenario), scenario);
  }

  canvas(kind, index = 0) {
    return this.page.locator(`.canvas.${kind} canvas`).nth(index);
  }

  pixels(kind, index = 0) {
    return this.canvas(kind, index).evaluate((canvas) => canvas.toDataURL());
  }

  summary(kind, index = 0) {
    return this.canvas(kind, index).getAttribute("aria-label");
  }

  /** Sweeps a pointer over a plot, and returns the places where it could take hold of something. */
  grips(kind, index = 0) {
    return this.canvas(kind, index).evaluate((canvas) => {
      const { left, top, right, bottom } = canvas.getBoundingClientRect();
      const found = [];
      for (let y = Math.ceil(top); y < bottom; y += 5) {
        for (let x = Math.ceil(left); x < right; x += 5) {
          canvas.dispatchEvent(new PointerEvent("pointermove", { clientX: x, clientY: y }));
          if (canvas.classList.contains("gripping")) found.push({ x, y });
        }
      }
      return found;
    });
  }

  async drag(from, by) {
    await this.page.mouse.move(from.x, from.y);
    await this.page.mouse.down();
    await this.page.mouse.move(from.x + by.x, from.y + by.y, { steps: 6 });
    await this.page.mouse.up();
    await this.settle();
  }

  /** The bytes of the file that a button saves. */
  async download(name) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.button(name).click()]);
    return readFileSync(await download.path());
  }

  /** Gives a file to the file input that is on screen, and waits for the app to answer. */
  async upload(name, content) {
    await this.page.locator("input[type=file]").setInputFiles({ name, mimeType: "application/octet-stream", buffer: Buffer.from(content) });
    await this.settle();
  }

  notice() {
    return this.page.getByRole("alert").innerText();
  }

  /** The address, once it has caught up with the scenario. */
  async address() {
    const scenario = await this.scenario();
    const href = () => this.page.evaluate(() => location.href);
    const linked = (address) => JSON.parse(inflateSync(Buffer.from(address.split(/[#&]s=/)[1], "base64url")));
    await this.until(async () => /[#&]s=/.test(await href()) && isDeepStrictEqual(linked(await href()), scenario));
    return href();
  }
}

export const middle = (box) => ({ x: box.x + box.width / 2, y: box.y + box.height / 2 });
export const centroid = (points) => ({
  x: points.reduce((sum, point) => sum + point.x, 0) / points.length,
  y: points.reduce((sum, point) => sum + point.y, 0) / points.length,
});

/** Motion is reduced unless a test asks otherwise, so that the playhead stays where it is put. A test that looks at motion `hasClock`. */
export function appTest(name, body, { hasClock = false, ...options } = {}) {
  test(name, async () => {
    const context = await shared.browser.newContext({ viewport: { width: 1280, height: 720 }, reducedMotion: "reduce", ...options });
    if (hasClock) await context.addInitScript(installClock);
    const page = await context.newPage();
    const complaints = [];
    page.on("console", (message) => message.type() === "error" && complaints.push(message.text()));
    page.on("pageerror", (error) => complaints.push(error.message));
    page.on("request", (request) => /^https?:\/\/(?!127\.0\.0\.1)/.test(request.url()) && complaints.push(request.url()));
    try {
      const app = new App(page);
      await app.visit("");
      await body(app, page);
      assert.deepEqual(complaints, []);
    } finally {
      await context.close();
    }
  });
}
