import { gzipSync } from "node:zlib";
import { expectStored } from "./support/offline";
import { expect, Playground, test } from "./support/playground";
import { serve } from "./support/site";

test.use({ serviceWorkers: "allow" });

test("the first visit sends each file once, and at most 1,200 KB with the service worker's", async ({ page }) => {
  const site = await serve();
  await page.goto(site.url);
  await new Playground(page).expectSizes(3, 5, 7, 8);
  await expectStored(page);
  site.close();

  // The browser asks for the icon when it likes.
  const paths = site.sent.map(({ path }) => path).filter((path) => path !== "icon.svg");
  expect(paths).toEqual([...new Set(paths)]);
  const unhashed = paths.filter((path) => !/^[^/]+-\w{8}\.\w+$/.test(path));
  expect(unhashed.toSorted()).toEqual(["index.html", "service-worker.js"]);

  test.skip(site.sent.some(({ body }) => body.includes("// web/js/")), "a quick build is not minified");
  const total = site.sent.reduce((sum, { body }) => sum + gzipSync(body, { level: 9 }).length, 0);
  console.log(`The first visit is ${total} bytes, gzipped.`);
  expect(total).toBeLessThanOrEqual(1_200_000);
});
