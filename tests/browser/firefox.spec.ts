// The main path in the system's Firefox. Playwright drives only its own build of it, so Puppeteer does.

import { launch, type Page } from "puppeteer-core";
import { CURRENT_RESULTS, expect, test } from "./support/playground";
import { serve } from "./support/site";

const expectSizes = (page: Page, sizes: string) =>
  expect
    .poll(() => page.$$eval(`${CURRENT_RESULTS} .size b`, (all) => all.map((size) => size.textContent).join(" ")), { timeout: 60_000 })
    .toBe(sizes);

const click = (page: Page, label: string) => page.locator(`::-p-xpath(//button[normalize-space() = "${label}"])`).click();

test("in Firefox: solve, edit, explain, reload, share, open the link, and reload offline", async () => {
  test.slow();
  const site = await serve();
  const browser = await launch({ browser: "firefox", executablePath: process.env.FIREFOX, timeout: 120_000 });
  try {
    const page = await browser.newPage();
    const faults: unknown[] = [];
    page.on("pageerror", (error) => faults.push(error));
    await page.setViewport({ width: 1360, height: 900 });
    await page.goto(site.url);
    await expectSizes(page, "3 5 7 8");

    await page.focus(".cm-content");
    await page.keyboard.type("deny Grant(1, _).\n");
    await expectSizes(page, "5 7 9 10");
    await page.click(".chip");
    expect(await page.locator(".detail").map((detail) => detail.textContent).wait()).toContain("deletes it");
    await page.reload();
    await expectSizes(page, "5 7 9 10");

    await click(page, "Share");
    const link = await page.locator("input.link").map((field) => field.value).wait();
    await page.keyboard.press("Escape");
    await click(page, "File");
    await click(page, "Reset");
    await expectSizes(page, "3 5 7 8");
    await page.evaluate((address) => location.assign(address), link);
    await expectSizes(page, "5 7 9 10");

    await page.waitForFunction(() => navigator.serviceWorker.controller);
    site.close();
    await page.evaluate(() => document.body.replaceChildren());
    await page.reload();
    await expectSizes(page, "5 7 9 10");
    expect(faults).toEqual([]);
  } finally {
    site.close();
    await browser.close();
  }
});
