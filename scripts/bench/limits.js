// The longest task on the page's thread when an input is near one of the limits.
import { writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { ms, report } from "./probe.js";
import { lane } from "./solvers.js";

/** @typedef {import("./probe.js").Page} Page */

const SCENARIO = { problem: { kind: "harmonic_frame", count: 9 }, steps: 40, lanes: [lane("kaczmarz", 1), lane("sgd", 0.5)] };

/** @param {string[]} bodies one for each step @returns {string} */
const lesson = (bodies) => `# Long\n\n\`\`\`scenario\n${JSON.stringify(SCENARIO)}\n\`\`\`\n\n${bodies.map((body, step) => `## Step ${step}\n\nA caption.\n\n${body}\n`).join("\n")}`;

/** Of nearly 1,000 characters and 150 commands. @param {number} index @returns {string} */
const longFormula = (index) => `$$${Array.from({ length: 70 }, (_, term) => `\\frac\\pi{${(index + term) % 100}}`).join("+")}+${index}$$`;

/** @param {Page} page @param {string} name @param {string} content */
async function open(page, name, content) {
  const file = fileURLToPath(new URL(`../../target/${name}`, import.meta.url));
  writeFileSync(file, content);
  for (const button of ["More", "Your own data"]) await page.getByRole("button", { name: button, exact: true }).click();
  await page.evaluate(() => probe.idle().then(() => probe.longTasks.splice(0)));
  await page.locator("input[type=file]").setInputFiles(file);
}

/** @param {Page} page @param {string} selector what shows that the work is over @returns {Promise<void>} */
const until = (page, selector) => page.evaluate(async (selector) => {
  while (!document.querySelector(selector) || /being read/.test(document.querySelector(".notice")?.textContent ?? "")) await probe.nextFrame();
  for (let frame = 0; frame < 60; frame++) await probe.nextFrame();
}, selector);

/** @type {Record<string, (page: Page) => Promise<void>>} */
const CASES = {
  async "A 45 MB CSV of blank lines"(page) {
    await open(page, "bench-blank.csv", `a,b\n1,2\n${"\n".repeat(45e6)}2,3\n3,5\n`);
    await until(page, ".import, .notice");
  },
  async "49 long formulas"(page) {
    await open(page, "bench-formulas.md", lesson([Array.from({ length: 49 }, (_, index) => longFormula(index)).join("\n\n")]));
    await until(page, ".lesson math");
  },
  async "7,000 live values"(page) {
    await open(page, "bench-values.md", lesson(["`=gap` ".repeat(7000)]));
    await until(page, ".lesson .live, .notice");
  },
  async "A 100-step handout"(page) {
    await open(page, "bench-handout.md", lesson(Array(100).fill("The gap is `=gap`, with $\\alpha \\le 1/L$.")));
    await until(page, ".lesson");
    for (const name of ["More", "Print a handout"]) await page.getByRole("button", { name, exact: true }).click();
    await until(page, ".handout .primary:enabled");
  },
};

/** @param {Page} page */
export async function limits(page) {
  const site = page.url().split("#")[0];
  for (const [name, run] of Object.entries(CASES)) {
    await page.evaluate(() => localStorage.clear());
    await page.goto(site);
    await page.waitForFunction(() => "descentLab" in window);
    await page.keyboard.press("End");
    await run(page);
    const longest = await page.evaluate(() => Math.max(0, ...probe.longTasks));
    report(name, longest ? `longest task ${ms(longest)}` : "no task over 50 ms", "≤ 200 ms", longest <= 200);
  }
}
