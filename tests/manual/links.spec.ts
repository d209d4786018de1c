// No link or anchor is dead, whether the pages are read on GitHub or in the built book.

import { existsSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "../browser/support/playground";
import { addressOf, chapters, type Markdown, readMarkdown, ROOT } from "./pages";

const linksOf = ({ prose }: Markdown): string[] =>
  [...prose.matchAll(/\]\(([^)\s]+)\)/g)].map((match) => match[1]!).filter((link) => !/^https?:/.test(link));

/** As GitHub names them. */
const anchorsOf = ({ prose }: Markdown): string[] =>
  [...prose.matchAll(/^#+ (.*)/gm)].map((match) => match[1]!.toLowerCase().replaceAll(/[^\p{L}\d _-]/gu, "").replaceAll(" ", "-"));

test("the contents list every page", () => {
  const listed = linksOf(readMarkdown("docs/SUMMARY.md")).map((link) => `docs/${link}`);
  expect(listed.toSorted()).toEqual(chapters.map(({ path }) => path).toSorted());
});

test("links in the Markdown lead to a file and a heading", () => {
  const pages = [...["README.md", "ARCHITECTURE.md", "CONTRIBUTING.md", "fuzz/README.md"].map(readMarkdown), ...chapters];
  const dead = pages.flatMap((page) => {
    const isDead = (link: string): boolean => {
      const [file, anchor] = link.split("#");
      const path = file ? join(dirname(page.path), file) : page.path;
      return !existsSync(join(ROOT, path)) || (anchor !== undefined && !anchorsOf(readMarkdown(path)).includes(anchor));
    };
    return linksOf(page).filter(isDead).map((link) => `${page.path}: ${link}`);
  });
  expect(dead).toEqual([]);
});

test("links in the book and in Help lead to a file and an anchor of the site", async ({ playground, page, site }) => {
  await playground.button("Help").click();
  const help = await page.getByRole("dialog").getByRole("link").evaluateAll((all) => all.map((link) => link.getAttribute("href")!));
  expect(help).toContain("manual/index.html");

  const dead = await page.evaluate(async (addresses) => {
    const documents = new Map<string, Promise<Document | false>>();
    const read = (address: string): Promise<Document | false> => {
      const file = address.split("#")[0]!;
      const parse = async (response: Response) => response.ok && new DOMParser().parseFromString(await response.text(), "text/html");
      if (!documents.has(file)) documents.set(file, fetch(file).then(parse));
      return documents.get(file)!;
    };
    const found: string[] = [];
    for (const address of addresses) {
      const source = await read(address);
      if (!source) return [address];
      for (const element of source.querySelectorAll("[href], [src]")) {
        const url = new URL(element.getAttribute("href") ?? element.getAttribute("src")!, address);
        const isOurs = url.origin === location.origin;
        if (!isOurs && element.matches("a")) continue;
        const target = isOurs && (await read(url.href));
        const anchor = decodeURIComponent(url.hash.slice(1));
        if (!target || (anchor && !target.getElementById(anchor))) found.push(`${address}: ${url.href}`);
      }
    }
    return found;
  }, [...help, ...chapters.map(addressOf)].map((address) => site.url + address));
  expect(dead).toEqual([]);
});
