import assert from "node:assert/strict";
import { appTest } from "./harness.js";
import { builtInLessons, problemNames } from "./scenes.js";

const SIZES = [[390, 844], [768, 1024], [1024, 768], [1280, 720], [1920, 1080]];

/** Runs in the page before the app: keeps with each canvas the boxes of the text on it. */
function noteLettering() {
  const { clearRect, drawImage, fillText } = CanvasRenderingContext2D.prototype;
  Object.assign(CanvasRenderingContext2D.prototype, {
    clearRect(...area) {
      Object.assign(this.canvas, { lettering: [], hasImage: false });
      clearRect.apply(this, area);
    },
    drawImage(picture, ...place) {
      this.canvas.lettering?.push(...(picture.lettering ?? []));
      // A backdrop is copied at its own size, and an image is stretched.
      this.canvas.hasImage ||= picture.hasImage || place.length === 4;
      drawImage.call(this, picture, ...place);
    },
    fillText(text, x, y) {
      const ink = this.measureText(text);
      const corner = (across, down) => this.getTransform().transformPoint({ x: x + across, y: y + down });
      const [from, to] = [corner(-ink.actualBoundingBoxLeft, -ink.actualBoundingBoxAscent), corner(ink.actualBoundingBoxRight, ink.actualBoundingBoxDescent)];
      this.canvas.lettering?.push({ text, left: Math.min(from.x, to.x), top: Math.min(from.y, to.y), right: Math.max(from.x, to.x), bottom: Math.max(from.y, to.y) });
      fillText.call(this, text, x, y);
    },
  });
}

/** Runs in the page: what is wrong with the screen. */
function faults() {
  const found = [];
  const isPhone = innerWidth < 640;
  const least = { progress: isPhone ? [300, 200] : [340, 280], path: [170, 170], companion: [240, 170], "close-up": [240, 170], section: [240, 130], ages: [240, 130], sweep: [150, 50] };
  const isInView = ({ left, top, right, bottom }) => left >= 0 && top >= 0 && right <= innerWidth + 0.5 && bottom <= innerHeight + 0.5;
  const canvases = [...document.querySelectorAll(".canvas canvas")];
  if (canvases.length === 0 && !document.querySelector(".proof .formula")) found.push("no figure");
  for (const canvas of canvases) {
    const [kind, box] = [canvas.parentElement.classList[1], canvas.getBoundingClientRect()];
    if (box.width < least[kind][0] || box.height < least[kind][1]) found.push(`${kind} is ${box.width} × ${box.height}`);
    if (!canvas.closest(".inset, .text-figures") && !isInView(box)) found.push(`${kind} is out of view`);
    // Axes have several labels, and an image has its caption.
    if (!canvas.closest(".inset") && !(canvas.lettering?.length > (canvas.hasImage ? 0 : 2))) found.push(`${kind} is blank`);
    for (const [index, a] of (canvas.lettering ?? []).entries()) {
      if (a.left < -0.5 || a.top < -0.5 || a.right > canvas.width + 0.5 || a.bottom > canvas.height + 0.5) found.push(`${kind} clips “${a.text}”`);
      const overlaps = (b) => Math.min(a.right, b.right) - Math.max(a.left, b.left) > 0.5 && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 0.5;
      found.push(...canvas.lettering.slice(0, index).filter(overlaps).map((b) => `${kind} has “${a.text}” on “${b.text}”`));
    }
  }
  for (const box of document.querySelectorAll("html, .bar, footer, .below, .lanes, .lane-controls, .panel, .lesson-words, .knobs, .card-head")) {
    if (box.scrollWidth > box.clientWidth + 1) found.push(`${box.className || box.tagName} overflows sideways`);
  }
  if (document.documentElement.scrollHeight > innerHeight) found.push("the page scrolls");
  for (const control of document.querySelectorAll("footer :is(button, input), .bar button")) {
    if (!isInView(control.getBoundingClientRect())) found.push(`${control.ariaLabel ?? control.textContent} is out of view`);
  }
  // A term within a sentence or a formula is as large as its words.
  for (const control of isPhone ? document.querySelectorAll("button:not(p .term, li .term, .prose .link), select, input:not([type=checkbox], [type=radio])") : []) {
    const { width, height } = control.getBoundingClientRect();
    if (width < 43.5 || height < 43.5) found.push(`${control.ariaLabel ?? control.textContent} is ${width} × ${height} for a finger`);
  }
  return found;
}

async function faultsAtEachSize(app, scene) {
  const found = [];
  for (const [width, height] of SIZES) {
    await app.page.setViewportSize({ width, height });
    await app.settle();
    found.push(...(await app.page.evaluate(faults)).map((fault) => `${scene} at ${width}: ${fault}`));
  }
  return found;
}

appTest("every default scene has room and clear labels at every size", async (app, page) => {
  await page.addInitScript(noteLettering);
  await app.visit("");
  const found = [];
  for (const name of problemNames) {
    await app.choose("Problem", name);
    found.push(...(await faultsAtEachSize(app, name)));
  }
  assert.deepEqual(found, []);
});

appTest("every lesson step has room and clear labels at every size", async (app, page) => {
  await page.addInitScript(noteLettering);
  await app.visit("");
  const found = [];
  for (const { address, task } of (await builtInLessons(page)).flatMap(({ steps }) => steps)) {
    await app.go(address);
    if (task) await app.press("End");
    found.push(...(await faultsAtEachSize(app, address)));
  }
  assert.deepEqual(found, []);
});

appTest("the gap plot keeps its room beside four lanes, Theory, Many runs and Sweep", async (app, page) => {
  await page.addInitScript(noteLettering);
  await app.visit("");
  await app.choose("Problem", "Logistic regression");
  await app.click("Add a method");
  await app.click("Add a method");
  for (const name of ["Theory", "Many runs", "Sweep"]) await app.show(name);
  const { width, height } = await app.canvas("progress").boundingBox();
  assert.ok(width >= 340 && height >= 280, `${width} × ${height}`);
  assert.deepEqual(await faultsAtEachSize(app, "crowded"), []);
});

appTest("the plot that a step discusses is in front on a phone and on a tablet", async (app, page) => {
  await page.setViewportSize({ width: 390, height: 844 });
  await app.go("#lesson=noise-ball&step=3");
  await page.locator(".below").evaluate((below) => below.scrollTo(0, 1e4));
  assert.ok((await app.canvas("progress").boundingBox()).y < 100);
  assert.deepEqual([await page.locator(".stage .canvas.path").count(), await page.locator(".text-figures .canvas.path").count() > 0], [0, true]);
  await page.setViewportSize({ width: 768, height: 1024 });
  await app.go("#lesson=variance-reduction&step=4");
  assert.ok((await app.canvas("close-up").boundingBox()).y < 200);
});

appTest("any plot can be enlarged to fill the window", async (app, page) => {
  await app.choose("Problem", "Logistic regression");
  await app.show("Sweep");
  await app.show("This step");
  const count = await page.locator("canvas").count();
  assert.ok(count >= 6);
  for (let index = 0; index < count; index++) {
    await app.click(/^Enlarge/, index);
    const { width, height } = await page.locator(".figure canvas").boundingBox();
    assert.ok(width > 1240 && height > 400, `${index}: ${width} × ${height}`);
    await app.press("Escape");
  }
  assert.equal(await page.locator("canvas").count(), count);
});

appTest("the opening screen has about 30 controls, and the median lesson step about 20", async (app, page) => {
  const controls = () => page.locator("button, input, select, textarea, a[href], summary").filter({ visible: true }).count();
  assert.ok((await controls()) <= 33);
  const counts = [];
  for (const { address } of (await builtInLessons(page)).flatMap(({ steps }) => steps)) {
    await app.go(address);
    counts.push(await controls());
  }
  const median = counts.sort((a, b) => a - b)[counts.length >> 1];
  assert.ok(median <= 21, String(counts));
});
