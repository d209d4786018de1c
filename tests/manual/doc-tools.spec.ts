// Builds the recipes of docs/doc-tools.md with the real tools, and serves them from another origin than the site.

import { execFileSync } from "node:child_process";
import { mkdir, mkdtemp, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { expect, type Locator, type Page, test } from "@playwright/test";
import { CORS } from "../browser/support/host";
import { DIST, serve, type Site } from "../browser/support/site";
import { blocksOf, PLACEHOLDER, readMarkdown, statedSizes } from "./pages";

interface Tool {
  files: Record<string, string>;
  command: string[];
  switchToDark(page: Page): Promise<void>;
  /** The key that leads to the next page. */
  nextKey: string;
}

const recipes = readMarkdown("docs/doc-tools.md");
const codeOf = (language: string): string[] => blocksOf(recipes, language).map(({ code }) => code);
const [script, superFences] = codeOf("yaml");
const [shown] = blocksOf(recipes, "deltarules");
const [plainFence, mdBookFence, mkDocsFence] = codeOf("markdown");

const pagesIn = (folder: string, fenceWithOptions: string | undefined): Record<string, string> => ({
  [`${folder}/index.md`]: `# First\n\n${plainFence}\n~~~json\n"other code"\n~~~\n`,
  [`${folder}/second.md`]: `# Second\n\n${fenceWithOptions}`,
});

const MKDOCS = ["python3", "-m", "mkdocs", "build", "--strict", "--site-dir", "built"];
const PLAIN_THEME = "{name: mkdocs, user_color_mode_toggle: true}";
const MATERIAL_THEME = `
  name: material
  font: false
  features: [navigation.instant]
  palette:
    - {scheme: default, toggle: {icon: material/brightness-7, name: Dark}}
    - {scheme: slate, toggle: {icon: material/brightness-4, name: Light}}`;

const tools: Record<string, Tool> = {
  mdBook: {
    files: {
      ...pagesIn("src", mdBookFence),
      "book.toml": '[build]\nbuild-dir = "built"',
      "src/SUMMARY.md": "- [First](index.md)\n- [Second](second.md)",
      "theme/head.hbs": codeOf("html")[0]!,
    },
    command: ["mdbook", "build"],
    async switchToDark(page) {
      await page.getByRole("button", { name: "Change theme" }).click();
      await page.getByRole("menuitem", { name: "Navy" }).click();
    },
    nextKey: "ArrowRight",
  },
  MkDocs: {
    files: {
      ...pagesIn("docs", mkDocsFence),
      "mkdocs.yml": `site_name: Notes\ntheme: ${PLAIN_THEME}\n${script}markdown_extensions: [attr_list]`,
    },
    command: MKDOCS,
    async switchToDark(page) {
      await page.locator("#theme-menu").click();
      await page.getByRole("button", { name: "Dark" }).click();
    },
    nextKey: "n",
  },
  "Material for MkDocs": {
    files: {
      ...pagesIn("docs", mkDocsFence),
      "mkdocs.yml": `site_name: Notes\nsite_url: OWN_ADDRESS\ntheme: ${MATERIAL_THEME}\n${script}${superFences}  - attr_list`,
    },
    command: MKDOCS,
    switchToDark: (page) => page.getByTitle("Dark").click(),
    nextKey: "n",
  },
};

const hasLightText = (element: Locator): Promise<boolean> =>
  element.evaluate((node) => Number(/\d+/.exec(getComputedStyle(node).color)) > 128);

// MkDocs' own theme takes its highlighter from another host, and its theme switch fails without one.
test.beforeEach(({ context }) =>
  context.route(/^https:/, (route) => route.fulfill({ body: route.request().url().endsWith(".js") ? "hljs = { highlightAll() {} }" : "" })),
);

for (const [name, tool] of Object.entries(tools)) {
  test.describe(name, () => {
    let folder: string, site: Site, notes: Site;

    test.beforeAll(async () => {
      folder = await mkdtemp(join(tmpdir(), "notes-"));
      [site, notes] = await Promise.all([serve(DIST, CORS), serve(join(folder, "built"))]);
      for (const [path, text] of Object.entries(tool.files)) {
        await mkdir(dirname(join(folder, path)), { recursive: true });
        await writeFile(join(folder, path), text.replace(PLACEHOLDER, site.url).replace("OWN_ADDRESS", notes.url));
      }
      execFileSync(tool.command[0]!, tool.command.slice(1), { cwd: folder, stdio: "pipe" });
    });

    test.afterAll(async () => {
      site.close();
      notes.close();
      await rm(folder, { recursive: true });
    });

    test("a fence becomes live, follows the theme switch, and keeps its keys to itself", async ({ page }) => {
      const faults: unknown[] = [];
      page.on("pageerror", (error) => faults.push(error));
      await page.goto(notes.url);
      const sizes = page.locator("delta-playground .size b:visible");
      await expect(sizes).toHaveText(statedSizes(shown!.after));
      await expect(page.locator("pre:visible")).toHaveText([/"other code"/]);

      const editor = page.getByRole("textbox", { name: "Editor" });
      expect(await hasLightText(editor)).toBe(false);
      await tool.switchToDark(page);
      await expect.poll(() => hasLightText(editor)).toBe(true);

      await editor.press("ControlOrMeta+End");
      await page.keyboard.type("\nB(3). % n p s f / ? , .");
      for (const key of ["ArrowLeft", "ArrowRight"]) await page.keyboard.press(key);
      await expect(editor).toContainText("% n p s f / ? , .");
      await expect(editor).toBeFocused();
      await expect(sizes).toHaveText(["1", "1", "4", "4"]);
      await page.getByRole("grid", { name: "B" }).getByRole("gridcell").first().click();
      await page.keyboard.press(tool.nextKey);
      await page.keyboard.press("Escape");
      await expect(page.locator("delta-playground")).toBeFocused();
      expect(page.url()).toBe(notes.url);

      // Outside the example, the same key still works.
      await page.getByRole("heading", { name: "First" }).last().click({ position: { x: 400, y: 10 } });
      await page.keyboard.press(tool.nextKey);
      await expect(page).toHaveURL(/second/);
      await expect(page.locator("delta-playground").getByRole("slider")).toBeVisible();
      await expect(sizes).toHaveText(["3", "3"]);
      expect(faults).toEqual([]);
    });

    test.describe("without JavaScript", () => {
      test.use({ javaScriptEnabled: false });

      test("a fence stays readable code", async ({ page }) => {
        await page.goto(notes.url);
        await expect(page.locator("pre:visible").first()).toHaveText(shown!.code);
      });
    });
  });
}
