// An embedded example in the system's Firefox, which Puppeteer drives.

import { launch } from "puppeteer-core";
import { expect, RUNNING_EXAMPLE, tag, test } from "./support/host";
import { CURRENT_RESULTS } from "./support/playground";

test("in Firefox: an example from another origin is solved, edited and follows the theme", async ({ host }) => {
  test.slow();
  const policy = `default-src 'self'; script-src ${host.ours.url} 'wasm-unsafe-eval'; connect-src ${host.ours.url}; worker-src blob:`;
  await host.show(tag(RUNNING_EXAMPLE), { headers: { "content-security-policy": policy } });
  const browser = await launch({ browser: "firefox", executablePath: process.env.FIREFOX, timeout: 120_000 });
  try {
    const page = await browser.newPage();
    page.on("pageerror", (error) => host.faults.push(String(error)));
    await page.goto(host.page.url());
    const seen = () =>
      page.$eval("delta-playground", ({ shadowRoot }, results) => [
        [...shadowRoot!.querySelectorAll(`${results} .size b`)].map((size) => size.textContent).join(" "),
        shadowRoot!.querySelector<HTMLElement>(".embed")?.style.colorScheme,
        shadowRoot!.querySelector<HTMLElement>("[aria-rowindex='3']")?.offsetTop,
      ], CURRENT_RESULTS);
    await expect.poll(seen, { timeout: 60_000 }).toEqual(["3 5 7 8", "light", 26]);
    await page.$eval("delta-playground", ({ shadowRoot }) => shadowRoot!.querySelector<HTMLElement>(".cm-content")!.focus());
    await page.keyboard.type("deny Grant(1, _).\n");
    await page.evaluate(() => (document.body.style.color = "#ccc"));
    await expect.poll(seen).toEqual(["5 7 9 10", "dark", 26]);
  } finally {
    await browser.close();
  }
});
