// What embed.js fetches and when, and what happens when that fails.

import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, expectSizes, RUNNING_EXAMPLE, SMALL, tag, test, typeRule } from "./support/host";
import { DIST } from "./support/site";

const LOADER = await readFile(join(DIST, "embed.js"), "utf8");
const GAP = `<div style="height: 3000px"></div>`;

test("the loader is under 5 KB, and alone until an example nears the viewport", async ({ host, page }) => {
  expect(gzipSync(LOADER).length).toBeLessThan(5000);
  await host.show(GAP + tag(SMALL) + GAP + tag(SMALL));
  await page.waitForLoadState("networkidle");
  expect(host.ours.sent.map(({ path }) => path)).toEqual(["embed.js"]);
  await page.evaluate(() => scrollTo(0, 3000 - innerHeight - 200));
  await expectSizes(host.first, 2, 2, 2, 2);
  await expect(host.examples.last().locator(".embed")).toHaveCount(0);
});

test("twenty examples share one download and four workers, and each stays live", async ({ host, page }) => {
  await page.addInitScript(() => {
    const count = { now: 0, most: 0 };
    Reflect.set(window, "workers", count);
    window.Worker = class extends Worker {
      constructor(url: string | URL, options?: WorkerOptions) {
        super(url, options);
        count.most = Math.max(count.most, ++count.now);
      }
      override terminate() {
        count.now--;
        super.terminate();
      }
    };
  });
  const rows = (count: number) => Array.from({ length: count }, (_, row) => `R(${row}).`).join(" ");
  await page.setViewportSize({ width: 800, height: 6000 });
  await host.show(Array.from({ length: 20 }, (_, at) => tag(`${rows(at + 1)} S(1).\ndeny R(x).`, 'semantics="step" views="replay"')).join(""));
  for (let at = 0; at < 20; at++) {
    await host.examples.nth(at).scrollIntoViewIfNeeded();
    await expectSizes(host.examples.nth(at), at + 1);
    await expect(host.examples.nth(at).locator(".stepper")).toContainText(`0 of ${at + 1}`);
  }
  expect(await host.events("result")).toHaveLength(20);
  await host.first.getByRole("button", { name: "Next" }).click();
  await expect(host.first.locator(".answer:not(.waiting)")).toContainText("R:1");
  await typeRule(host.examples.nth(1), "deny S(1).");
  await expectSizes(host.examples.nth(1), 3);

  const paths = host.ours.sent.map(({ path }) => path);
  expect(paths).toEqual([...new Set(paths)]);
  expect(await page.evaluate(() => Reflect.get(window, "workers").most)).toBeLessThanOrEqual(4);
});

test("a cached embed.js finds the files of a newer site", async ({ host, page }) => {
  await page.route("**/embed.js", (route) =>
    route.request().resourceType() === "script"
      ? route.fulfill({ contentType: "text/javascript", headers: { "access-control-allow-origin": "*" }, body: LOADER.replaceAll(/-\w{8}\.js/g, "-DROPPED2.js") })
      : route.continue(),
  );
  await host.show(tag(SMALL));
  await expectSizes(host.first, 2, 2, 2, 2);
  expect(host.faults.splice(0).join()).toMatch(/DROPPED2|404/);
});

test("when a part cannot be fetched, the document stays readable and says so", async ({ host, page }) => {
  for (const part of [/embed-live/, /\.wasm$/]) {
    await page.route(part, (route) => route.abort());
    await host.show(tag(SMALL));
    await expect(host.first.locator(".failure")).toContainText("The live example could not be loaded");
    await expect(host.first.locator("slot")).toBeVisible();
    expect(await host.first.innerText()).toContain("Item(11, 2).\n\nΔShop");
    await page.unroute(part);
  }
  expect(host.faults.splice(0).filter((fault) => !fault.includes("ERR_FAILED"))).toEqual([]);
});

test("run needs no element, fetches no editor, and can be cancelled while it loads", async ({ host, page }) => {
  await host.show("");
  const outcomes = await page.evaluate(
    async ([url, text]) => {
      const { run } = await import(url!);
      const stop = new AbortController();
      const cancelled = run(text, { signal: stop.signal }).catch((error: Error) => error.name);
      stop.abort();
      const { results } = await run(text);
      return [await cancelled, results.ind.size, results.step.size, results.stage.size, results.end.size, await run("R(").catch((error: Error) => error.name)];
    },
    [`${host.ours.url}embed.js`, RUNNING_EXAMPLE],
  );
  expect(outcomes).toEqual(["AbortError", 3, 5, 7, 8, "DocumentError"]);
  expect(host.ours.sent.map(({ path }) => path).join()).not.toMatch(/embed-live|-app/);
});
