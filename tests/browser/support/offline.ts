// Copies of the built site that a test can replace with a later version, and the browser's side of storing them.

import { execFileSync } from "node:child_process";
import { cp, readdir, readFile, rm, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { expect, type Page } from "@playwright/test";
import { DIST } from "./site";

/** What a build has added to each of its files, so that none equals its predecessor. */
const CUSTOM_SECTION = Buffer.from("\0\x05\x04next", "latin1");
const COMMENT = "\n/* next */";

export const isOfNextBuild = (address: string): boolean => /-NEXT\w{4}\./.test(address);

/** Makes the build that follows dist/: each part has a new name and content, and the real last step gives it its version. */
export async function buildNext(folder: string): Promise<void> {
  await cp(DIST, folder, { recursive: true });
  const names = (await readdir(folder, { recursive: true })).filter((name) => /\.(html|js|css|wasm)$/.test(name));
  const parts = names.filter((name) => /^[^/]+-[A-Z\d]{8}\.\w+$/.test(name) && !name.startsWith("offline-"));
  const renamed = (text: string): string =>
    parts.reduce((all, part) => all.replaceAll(part, part.replace(/-\w{4}(?=\w{4}\.)/, "-NEXT")), text);
  for (const name of names) {
    const bytes = await readFile(join(folder, name));
    await rm(join(folder, name));
    if (/^(offline-|service-worker)/.test(name)) continue;
    const next = name.endsWith(".wasm")
      ? Buffer.concat([bytes, CUSTOM_SECTION])
      : renamed(String(bytes)).replace(/<script[^>]*offline-.*\n/, "") + (parts.includes(name) ? COMMENT : "");
    await writeFile(join(folder, renamed(name)), next);
  }
  execFileSync("node", ["--import", "tsx", join(import.meta.dirname, "../../../web/build/offline.ts"), folder]);
}

export async function deploy(build: string, folder: string): Promise<void> {
  await rm(folder, { recursive: true, force: true });
  await cp(build, folder, { recursive: true });
}

/** Waits until the page's own version has taken over, and holds all that the page has loaded. */
export async function expectStored(page: Page): Promise<void> {
  const missing = (): Promise<string[]> =>
    page.evaluate(async () => {
      const script = document.querySelector<HTMLScriptElement>("script[src*=offline-]")!.src;
      const [, folder, version] = /(.*)offline-(\w+)/.exec(script)!;
      const { active, installing, waiting, scope } = (await navigator.serviceWorker.getRegistration()) ?? {};
      if (scope !== folder || installing || waiting || active?.state !== "activated") return ["the service worker"];
      const cacheName = `deltarules ${folder} ${version}`;
      const loaded = performance.getEntriesByType("resource") as PerformanceResourceTiming[];
      const addresses = loaded.filter(({ name, responseStatus }) => responseStatus === 200 && name.startsWith(folder!));
      const wanted = [location.origin + location.pathname.replace(/\/$/, "/index.html"), ...addresses.map(({ name }) => name)];
      const found = await Promise.all(wanted.map((address) => caches.match(address, { cacheName, ignoreSearch: true })));
      return wanted.filter((_, index) => !found[index]);
    });
  await expect.poll(missing).toEqual([]);
}

/** Leaves the browser with only what the service worker has stored. */
export async function clearHttpCache(page: Page): Promise<void> {
  await (await page.context().newCDPSession(page)).send("Network.clearBrowserCache");
}
