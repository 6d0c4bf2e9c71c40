// What the page says while the app is on its way, and when it cannot come.
import assert from "node:assert/strict";
import { once } from "node:events";
import { readFileSync, readdirSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { test } from "node:test";
import { DIST } from "../../scripts/serve.js";
import { shared } from "./harness.js";

const SINGLE_FILE = readFileSync(new URL("../../target/package/descent-lab.html", import.meta.url));

async function withPage(body) {
  const page = await shared.browser.newPage({ reducedMotion: "reduce" });
  await body(page).finally(() => page.close());
}

test("a download shows its progress, says when it has stalled, and then goes on", () =>
  withPage(async (page) => {
    const wasm = readFileSync(join(DIST, readdirSync(DIST).find((name) => /^descent-lab.*wasm$/.test(name))));
    let sendRest;
    const site = createServer(async (request, response) => {
      if (request.url.endsWith(".wasm")) {
        response.writeHead(200, { "content-type": "application/wasm", "content-length": wasm.length }).write(wasm.subarray(0, 1e6));
        sendRest = () => response.end(wasm.subarray(1e6));
      } else {
        const answer = await fetch(new URL(`.${request.url}`, shared.site.url));
        response.writeHead(answer.status, { "content-type": answer.headers.get("content-type") ?? "" }).end(Buffer.from(await answer.arrayBuffer()));
      }
    });
    await once(site.listen(0, "127.0.0.1"), "listening");
    try {
      await page.clock.install();
      await page.goto(`http://127.0.0.1:${site.address().port}/`, { waitUntil: "domcontentloaded" });
      const amount = `1.0 of ${(wasm.length / 1e6).toFixed(1)} MB`;
      await page.getByText(amount).waitFor();
      await page.clock.fastForward(60_000);
      await page.getByText(`stalled at ${amount}`).waitFor();
      sendRest();
      await page.getByText("k = 45 / 45").waitFor();
    } finally {
      site.close().closeAllConnections();
    }
  }));

test("a page from an earlier release advises a reload, and does not blame a policy", () =>
  withPage(async (page) => {
    const stale = readFileSync(join(DIST, "index.html"), "utf8").replace(/-[0-9a-f]{12,16}(?=[._])/g, "-0123456789abcdef");
    await page.route(shared.site.url, (route) => route.fulfill({ contentType: "text/html", body: stale }));
    await page.goto(shared.site.url);
    await page.getByText(/earlier release.*Reload/).waitFor();
    assert.doesNotMatch(await page.locator("#app").innerText(), /policy/);
  }));

test("a single file says so wherever it is cut short", () =>
  withPage(async (page) => {
    const inScript = SINGLE_FILE.indexOf("SIMD_PROBE");
    for (const length of [inScript, ...[0.02, 0.07, 0.5, 0.9999].map((share) => Math.floor(share * SINGLE_FILE.length))]) {
      const address = `${shared.site.url}${length}.html`;
      await page.route(address, (route) => route.fulfill({ contentType: "text/html", body: SINGLE_FILE.subarray(0, length) }));
      await page.goto(address);
      await page.getByText(length === inScript ? /did not arrive whole/ : /cut short/).waitFor();
    }
  }));

test("the site and the single file carry the notices of what is in them", () => {
  for (const text of [readFileSync(join(DIST, "notices.txt"), "utf8"), String(SINGLE_FILE)]) {
    for (const name of ["yew ", "plotters-canvas ", "The font Inter", "Alpaydin"]) assert.ok(text.includes(name), name);
  }
});
