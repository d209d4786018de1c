import { endlessJoin, hardCover } from "./support/documents";
import { expect, test } from "./support/playground";

test("a hard search shows its bounds, lets the user type, stops, and goes on", async ({ playground, page }) => {
  await playground.open(hardCover());
  await expect(playground.size("Ind")).toHaveText(/^at most \d+, at least \d+$/);
  await expect(playground.size("End")).toHaveText("900 rows the only result");

  await playground.typeAtEnd("% typed during the search");
  await expect(playground.editor).toContainText("% typed during the search");
  await expect(playground.status).toContainText("Searching");
  await playground.button("Stop").click();
  await expect(playground.status).toContainText("Stopped before a proof.");
  await expect(playground.size("Step")).toHaveText(/^at most \d+, at least \d+$/);

  await playground.button("Keep searching").click();
  await expect(playground.status).toContainText("Searching");
  await playground.editor.press("ControlOrMeta+a");
  await page.keyboard.insertText("deny V(1).");
  await playground.expectSizes(1, 1, 1, 1);
});

test("Stop ends a worker that does not answer, and so does an edit", async ({ playground, page }) => {
  await playground.open(endlessJoin());
  await expect(playground.status).toContainText("Matching rule 1");
  const closed = page.workers()[0]!.waitForEvent("close");
  await playground.button("Stop").click();
  await expect(playground.status).toHaveText("Stopped. These results are old.");
  await closed;

  await playground.button("Run again").click();
  await expect(playground.status).toContainText("Matching rule 1");
  await playground.editor.press("ControlOrMeta+a");
  await page.keyboard.insertText("deny N(x), x < 7.");
  await playground.expectSizes(7, 7, 7, 7);
});

test("a worker that crashes costs no work", async ({ playground, page }) => {
  await playground.typeAtEnd("deny Grant(1, _).");
  await playground.expectSizes(5, 7, 9, 10);
  await page.workers()[0]!.evaluate(() => void setTimeout(() => reportError("out of memory")));
  await expect(playground.status).toContainText("The engine failed");
  await playground.button("Run again").click();
  await playground.expectSizes(5, 7, 9, 10);
});
