// The manual's HTML and JavaScript, pasted into a page of another origin.

import { expect, expectSizes, test } from "../browser/support/host";
import { blocksOf, chapters, PLACEHOLDER, readMarkdown } from "./pages";

test("the tags give a live example, and an exercise", async ({ host }) => {
  const snippets = blocksOf(readMarkdown("docs/embedding.md"), "html").map(({ code }) => code.replaceAll(PLACEHOLDER, host.ours.url));
  expect(snippets).toHaveLength(2);
  await host.show(snippets[0]!, { head: "" });
  await expectSizes(host.first, 1, 3);
  await host.show(snippets[1]!, { head: "" });
  await expect(host.first.getByRole("button", { name: "Check" })).toBeVisible();
});

for (const chapter of chapters.filter((each) => blocksOf(each, "js").length > 0)) {
  test(`${chapter.path}: each script logs what its comments say`, async ({ host, page }) => {
    const logged: string[] = [];
    page.on("console", (message) => message.type() === "log" && logged.push(message.text()));
    for (const { code } of blocksOf(chapter, "js")) {
      const stated = [...code.matchAll(/console\.log.*\/\/ (.*)/g)].map((match) => match[1]);
      expect(stated, code).not.toEqual([]);
      logged.length = 0;
      await host.show(`<script type="module">${code.replaceAll(PLACEHOLDER, host.ours.url)}</script>`, { head: "" });
      await expect.poll(() => logged).toEqual(stated);
    }
  });
}
