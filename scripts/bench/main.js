// `./dev bench [NAME…]`: each figure beside its baseline or target, from this one run.
import { cpus } from "node:os";
import { launchChromium } from "../chromium.js";
import { DIST, serve } from "../serve.js";
import { network, scan } from "./applications.js";
import { limits } from "./limits.js";
import { installProbe } from "./probe.js";
import { drag, importing, lessons, loading, memory, scenes, streaming, views } from "./screen.js";
import { kaczmarz, logistic } from "./solvers.js";
import { typed } from "./typed.js";

/** @type {Record<string, (page: import("./probe.js").Page) => Promise<void>>} */
const BENCHMARKS = { loading, kaczmarz, logistic, typed, scan, network, drag, scenes, views, lessons, streaming, importing, limits, memory: memory(1), soak: memory(10) };

const wanted = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(BENCHMARKS).filter((name) => name !== "soak");
if (!wanted.every((name) => name in BENCHMARKS)) {
  console.error(`The benchmarks are: ${Object.keys(BENCHMARKS).join(", ")}`);
  process.exit(2);
}
const [site, browser] = await Promise.all([serve(DIST, 0), launchChromium()]);
console.log(`Chromium ${browser.version()} without a GPU, ${cpus().length} × ${cpus()[0].model}`);
try {
  for (const name of wanted) {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
    await page.addInitScript(installProbe);
    await page.goto(site.url);
    await page.waitForFunction(() => "descentLab" in window);
    await page.keyboard.press("End");
    await BENCHMARKS[name](page);
    await page.close();
  }
} finally {
  await browser.close();
  site.close();
}
