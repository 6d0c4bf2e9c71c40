// Retakes the README's pictures from dist/: `node scripts/screenshots.js`.
import { fileURLToPath } from "node:url";
import { launchChromium } from "./chromium.js";
import { DIST, serve } from "./serve.js";

/** Each picture's address, and the playhead's notch. @type {Record<string, [string, string]>} */
const PICTURES = { opening: ["", "22"], lesson: ["#lesson=inconsistent-systems&step=2", "150"] };

const [site, browser] = await Promise.all([serve(DIST, 0), launchChromium()]);
for (const [name, [address, notch]] of Object.entries(PICTURES)) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 }, deviceScaleFactor: 1.25, reducedMotion: "reduce" });
  await page.goto(site.url + address);
  await page.locator("#clock").getByText("k =").waitFor();
  await page.locator("#scrubber").fill(notch);
  await page.locator("#scrubber").blur();
  await page.waitForTimeout(1000);
  await page.screenshot({ path: fileURLToPath(new URL(`../docs/${name}.png`, import.meta.url)) });
}
await browser.close();
site.close();
