// The npm package as a user gets it: the tarball, installed in a project outside the checkout.

import { execFile } from "node:child_process";
import { mkdtemp, realpath, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { promisify } from "node:util";
import type { Page } from "@playwright/test";
import { build, createServer } from "vite";
import { expect, expectSizes, RUNNING_EXAMPLE, tag, test } from "./support/host";
import { serve } from "./support/site";

const CHECKOUT = join(import.meta.dirname, "../..");

const FILES = {
  "package.json": `{ "private": true, "type": "module" }`,
  "example.js": `export default ${JSON.stringify(RUNNING_EXAMPLE)};`,
  "node.js": `import { run } from "deltarules";
    import example from "./example.js";
    const stop = new AbortController();
    const cancelled = run(example, { signal: stop.signal }).catch((error) => error.name);
    stop.abort();
    const { results } = await run(example);
    console.log([results.ind.size, results.step.size, results.stage.size, results.end.size, await cancelled].join(" "));`,
  "index.html": `<!doctype html><meta charset="utf-8"><link rel="icon" href="data:,"><script type="module" src="./page.js"></script>
    <output></output>${tag(RUNNING_EXAMPLE)}${tag("", 'exercise="first-cascade"')}`,
  "page.js": `import { run } from "deltarules";
    import example from "./example.js";
    const { results } = await run(example);
    document.querySelector("output").append(["ind", "step", "stage", "end"].map((name) => results[name].size).join(" "));`,
  "typed.ts": `import { run } from "deltarules";
    export const size: number | undefined = (await run("", { semantics: ["step"] })).results.step?.size;
    document.querySelector("delta-playground")?.addEventListener("result", ({ detail }) => detail.results.end?.deleted[0]?.table.length);
    // @ts-expect-error
    await run("", { semantics: ["steps"] });`,
};

let project: string;
const inProject = async (command: string, ...words: string[]) => (await promisify(execFile)(command, words, { cwd: project })).stdout.trim();

test.beforeAll(async () => {
  project = await realpath(await mkdtemp(join(tmpdir(), "deltarules-project-")));
  for (const [name, text] of Object.entries(FILES)) await writeFile(join(project, name), text);
  await inProject("npm", "install", "--offline", "--no-audit", await inProject(join(CHECKOUT, "scripts/pack"), "."));
});

test.afterAll(() => rm(project, { recursive: true }));

async function expectWorking(page: Page, url: string): Promise<void> {
  await page.goto(url);
  await expect(page.locator("output")).toHaveText("3 5 7 8");
  await expectSizes(page.locator("delta-playground").first(), 3, 5, 7, 8);
  await expect(page.getByRole("button", { name: "Save as a file" })).toBeVisible();
  await expect(page.getByRole("heading", { name: "A first cascade" })).toBeVisible();
}

test("in Node it solves the running example, is cancelled, and lets the process end", async () => {
  expect(await inProject("node", "node.js")).toBe("3 5 7 8 AbortError");
});

test("its types hold in a strict project", async () => {
  await inProject(join(CHECKOUT, "node_modules/.bin/tsc"), ..."typed.ts --noEmit --strict --module nodenext --lib es2022".split(" "));
});

test("it works in Vite's development server", async ({ host }) => {
  const server = await createServer({ root: project, logLevel: "warn", server: { host: "127.0.0.1", port: 0 } });
  try {
    await expectWorking(host.page, (await server.listen()).resolvedUrls!.local[0]!);
  } finally {
    await host.page.close();
    await server.close();
  }
});

test("it works in Vite's build", async ({ host }) => {
  await build({ root: project, base: "./", logLevel: "error" });
  const site = await serve(join(project, "dist"));
  await expectWorking(host.page, site.url).finally(() => site.close());
});
