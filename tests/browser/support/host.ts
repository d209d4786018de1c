// Another site, on an origin of its own, that embeds examples. Every test fails on an error that it does not expect.

import { mkdir, mkdtemp, readFile, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { test as base, expect, type Locator, type Page } from "@playwright/test";
import { CURRENT_RESULTS } from "./playground";
import { DIST, serve, type Site } from "./site";

export { expect };

export const RUNNING_EXAMPLE = await readFile(join(DIST, "../static/examples/running-example.dl"), "utf8");
/** All four delete 2 rows. */
export const SMALL = `table Shop(id, state).
table Item(id, shop).
Shop(1, 'open'). Shop(2, 'shut').
Item(10, 1). Item(11, 2).

ΔShop(s, x) :- Shop(s, x), x = 'shut'.
ΔItem(i, s) :- Item(i, s), ΔShop(s, _).`;

export const CORS = { "access-control-allow-origin": "*" };

export const tag = (text: string, attributes = ""): string => `<delta-playground ${attributes}>${text}</delta-playground>`;

export async function expectSizes(example: Locator, ...sizes: number[]): Promise<void> {
  await expect(example.locator(`${CURRENT_RESULTS} .size b:visible`)).toHaveText(sizes.map(String));
}

export async function typeRule(example: Locator, rule: string): Promise<void> {
  await example.getByRole("textbox", { name: "Editor" }).press("ControlOrMeta+End");
  await example.page().keyboard.type(`\n${rule}`);
}

interface Extras {
  /** In place of the script tag. */
  head?: string;
  files?: Record<string, string>;
  headers?: Record<string, string>;
}

export class Host {
  readonly examples: Locator;
  readonly first: Locator;
  readonly script: string;
  /** Errors in the console and in scripts. A test takes out those that it expects. */
  readonly faults: string[] = [];
  #server: Site | undefined;

  constructor(
    readonly page: Page,
    readonly ours: Site,
    readonly folder: string,
  ) {
    this.examples = page.locator("delta-playground");
    this.first = this.examples.first();
    this.script = `<script type="module" src="${ours.url}embed.js"></script>`;
    page.on("pageerror", (error) => this.faults.push(String(error)));
    page.on("console", (message) => message.type() === "error" && this.faults.push(message.text()));
  }

  async show(body: string, { head = this.script, files = {}, headers = {} }: Extras = {}): Promise<void> {
    const html = `<!doctype html><html lang="en"><head><meta charset="utf-8"><title>Host</title>
      <meta name="viewport" content="width=device-width"><meta name="color-scheme" content="light dark">
      <link rel="icon" href="icon.svg">${head}</head><body><main><h1>Host</h1>${body}</main></body></html>`;
    const icon = `<svg xmlns="http://www.w3.org/2000/svg"/>`;
    for (const [name, text] of Object.entries({ "index.html": html, "icon.svg": icon, ...files })) {
      await mkdir(dirname(join(this.folder, name)), { recursive: true });
      await writeFile(join(this.folder, name), text);
    }
    this.close();
    this.#server = await serve(this.folder, headers);
    await this.page.goto(this.#server.url);
  }

  /** Sets an attribute of the first example, or removes it. */
  async set(name: string, value: string | null): Promise<void> {
    await this.first.evaluate((element, [key, to]) => (to === null ? element.removeAttribute(key) : element.setAttribute(key, to)), [name, value] as const);
  }

  /** The details of the events of a type that have reached the document. */
  events(type: "result" | "verdict"): Promise<unknown[]> {
    return this.page.evaluate((key) => Reflect.get(window, `${key}s`), type);
  }

  close(): void {
    this.#server?.close();
  }
}

export const test = base.extend<{ host: Host }>({
  host: async ({ page }, use) => {
    await page.addInitScript(() => {
      for (const type of ["result", "verdict"]) {
        const details: unknown[] = [];
        Reflect.set(window, `${type}s`, details);
        document.addEventListener(type, (event) => details.push((event as CustomEvent).detail));
      }
    });
    const host = new Host(page, await serve(DIST, CORS), await mkdtemp(join(tmpdir(), "deltarules-host-")));
    await use(host);
    await page.close();
    host.close();
    host.ours.close();
    await rm(host.folder, { recursive: true });
    expect(host.faults).toEqual([]);
  },
});
