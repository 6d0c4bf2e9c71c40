import assert from "node:assert/strict";
import { appTest } from "./harness.js";

/** Runs in the page: performs `count` seeded actions on whatever controls are there, and tallies them. */
async function act({ seed, count }) {
  const random = () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const pick = (items) => items[Math.floor(random() * items.length)];
  crypto.getRandomValues = (array) => array.map(() => random() * 256).forEach((byte, index) => (array[index] = byte));
  const TEXTS = ["", "0", "-1", "0,5", "2", "7", "40", "1e-300", "1e300", "1e9", "nan", "<b>", "x^y", "log(x", "1 2 3", "3, 1, 0"];
  const KEYS = [" ", "ArrowLeft", "ArrowRight", "ArrowUp", "Home", "End", "PageUp", "PageDown", "n", "t", "p", "Escape", "+", "-", "0", "?"];
  const send = (target, event) => target.dispatchEvent(event);
  const point = (canvas, type) => {
    const { left, top, width, height } = canvas.getBoundingClientRect();
    const place = { clientX: left + random() * width, clientY: top + random() * height, bubbles: true, cancelable: true };
    send(canvas, type === "wheel" ? new WheelEvent(type, { ...place, deltaY: 900 * (random() - 0.5) }) : new PointerEvent(type, { ...place, isPrimary: true, pointerId: 1 }));
  };
  const enter = (field, value) => {
    field.value = value;
    for (const type of ["input", "change"]) send(field, new Event(type, { bubbles: true }));
  };
  const actions = [
    ...Array(5).fill(["button:enabled", (button) => /^(Save|Copy|SVG|PNG|Iterates|Scenario as)/.test(button.textContent) || button.click()]),
    ["input[type=checkbox]:enabled", (box) => box.click()],
    ["input[type=range]", (range) => enter(range, random() * range.max)],
    ["input[type=text]:not([readonly]), textarea:not([readonly])", (field) => enter(field, pick(TEXTS))],
    ["select", (select) => enter(select, pick([...select.options].filter((option) => !option.disabled)).value)],
    ["canvas", (canvas) => ["pointerdown", "pointermove", "pointermove", "pointerup"].forEach((type) => point(canvas, type))],
    ["canvas", (canvas) => point(canvas, "wheel")],
    ["canvas, h1", (target) => send(target, new KeyboardEvent("keydown", { key: pick(KEYS), bubbles: true, cancelable: true }))],
  ];
  const problems = new Set();
  for (let done = 0; done < count; ) {
    const [selector, perform] = pick(actions);
    const target = pick([...(document.querySelector("dialog") ?? document).querySelectorAll(selector)]);
    if (!target) continue;
    perform(target);
    done++;
    await new Promise(requestAnimationFrame);
    const text = document.getElementById("app").innerText.replace(/“.*”/g, "");
    if (/NaN|undefined/.test(text)) throw new Error(`${text}\n${JSON.stringify(descentLab.scenario())}`);
    problems.add(descentLab.scenario().problem.kind);
  }
  return [...problems];
}

appTest("2,000 random actions cause no error", async (app, page) => {
  const problems = new Set();
  for (let seed = 1; seed <= 8; seed++) {
    await app.visit("");
    for (const kind of await page.evaluate(act, { seed, count: 250 })) problems.add(kind);
    assert.ok(await page.locator("#crash").isHidden());
  }
  assert.ok(problems.size >= 4, String([...problems]));
}, { reducedMotion: "no-preference" });
