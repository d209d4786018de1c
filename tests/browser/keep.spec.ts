import type { Page } from "@playwright/test";
import { cascade } from "./support/documents";
import { expect, Playground, test } from "./support/playground";

const EDIT = "deny Grant(1, _).";

async function newTab(page: Page, url: string): Promise<Playground> {
  const tab = await page.context().newPage();
  await tab.goto(url);
  return new Playground(tab);
}

/** Waits until nothing is left that the browser would warn of before leaving. */
const stored = (page: Page) => page.waitForFunction(() => dispatchEvent(new Event("beforeunload", { cancelable: true })));

test("work and view survive a reload at once after a keystroke, and after a crash", async ({ playground, page }) => {
  await playground.showWholeDocument();
  await playground.typeAtEnd(EDIT);
  await page.reload();
  await playground.expectSizes(5, 7, 9, 10);
  await expect(page.getByRole("tab", { name: "Whole document" })).toHaveAttribute("aria-selected", "true");

  await page.workers()[0]!.evaluate(() => void setTimeout(() => reportError("out of memory")));
  await expect(playground.status).toContainText("The engine failed");
  await playground.typeAtEnd(" % later");
  await page.reload();
  await expect(playground.editor).toContainText(`${EDIT} % later`);
});

test("large files survive a reload, and go when their work is removed", async ({ playground, page }) => {
  const parts = () =>
    page.evaluate(async () => {
      const opening = indexedDB.open("deltarules");
      await new Promise((opened) => (opening.onsuccess = opened));
      const counting = opening.result.transaction("parts").objectStore("parts").count();
      await new Promise((counted) => (counting.onsuccess = counted));
      return counting.result;
    });
  await playground.open(cascade());
  await playground.expectSizes(60_501, 60_501, 60_501, 60_501);
  await stored(page);
  const before = await parts();
  expect(before).toBeGreaterThan(0);
  await page.reload();
  await playground.expectSizes(60_501, 60_501, 60_501, 60_501);
  await stored(page);
  expect(await parts()).toBe(before);

  await playground.chooseFrom("File", "Reset");
  await playground.chooseFrom("File", "Earlier work…");
  await playground.button("Remove").click();
  await playground.button("Remove for good").click();
  await expect(page.getByRole("dialog")).toContainText("Nothing yet.");
  await expect.poll(parts).toBe(0);
});

test("a second tab opens the work, and neither tab writes over the other", async ({ playground, page, site }) => {
  await playground.typeAtEnd(EDIT);
  const second = await newTab(page, site.url);
  await second.expectSizes(5, 7, 9, 10);
  await second.typeAtEnd(" % second");
  await playground.typeAtEnd(" % first");
  await Promise.all([page.reload(), second.page.reload()]);
  await expect(playground.editor).toContainText(`${EDIT} % first`);
  await expect(second.editor).toContainText(`${EDIT} % second`);

  await second.page.close();
  await playground.chooseFrom("File", "Earlier work…");
  await expect(page.getByRole("dialog").getByRole("listitem")).toHaveText([/% second/]);
});

test("an example does not write over the work, even after a reload", async ({ playground, page }) => {
  await playground.typeAtEnd(EDIT);
  await playground.button("Examples").click();
  await page.locator(".examples .panel button").nth(1).click();
  await expect(page.getByText("Your earlier work is kept.")).toBeVisible();
  const example = await playground.editor.innerText();
  await page.reload();
  await expect(playground.editor).toHaveText(example, { useInnerText: true });

  await playground.chooseFrom("File", "Earlier work…");
  await page.getByRole("button", { name: EDIT }).click();
  await playground.expectSizes(5, 7, 9, 10);
  await playground.chooseFrom("File", "Earlier work…");
  await expect(page.getByRole("dialog")).toContainText("Nothing yet.");
});

test("Reset gives the first example, in new tabs too, and can be undone", async ({ playground, page, site }) => {
  await playground.typeAtEnd(EDIT);
  await playground.expectSizes(5, 7, 9, 10);
  await playground.chooseFrom("File", "Reset");
  await playground.expectSizes(3, 5, 7, 8);
  await (await newTab(page, site.url)).expectSizes(3, 5, 7, 8);
  await playground.button("Undo").click();
  await playground.expectSizes(5, 7, 9, 10);
});

test("full storage gives a warning, which goes when there is room again", async ({ playground, page }) => {
  await page.evaluate(() => {
    for (let size = 1 << 22, key = 0; size > 0; key++) {
      try {
        localStorage.setItem(`filler${key}`, "x".repeat(size));
      } catch {
        size >>= 1;
      }
    }
  });
  await playground.typeAtEnd(`${EDIT} % 8f3k2 q9x7z w5v1m`);
  const warning = page.getByText("This browser's storage is full");
  await expect(warning).toBeVisible();
  const file = await playground.download(() => playground.button("Save as a file").click());
  expect(String(file.bytes)).toContain(EDIT);
  await page.evaluate(() => localStorage.clear());
  await playground.typeAtEnd("!");
  await expect(warning).toBeHidden();
});

test("blocked storage gives a warning, and the page works", async ({ playground, page }) => {
  await page.addInitScript(() => {
    for (const name of ["localStorage", "sessionStorage", "indexedDB"]) {
      Object.defineProperty(window, name, {
        get() {
          throw new DOMException("denied", "SecurityError");
        },
      });
    }
  });
  await page.reload();
  await playground.typeAtEnd(EDIT);
  await playground.expectSizes(5, 7, 9, 10);
  await expect(page.getByText("This browser blocks storage")).toBeVisible();
  await playground.button("Light or dark").click();
  await playground.chooseFrom("File", "Reset");
  await expect(page.getByText("Undo brings it back.")).toBeVisible();
});

test("Ctrl+S saves the document", async ({ playground, page }) => {
  await playground.typeAtEnd(EDIT);
  const file = await playground.download(() => page.keyboard.press("ControlOrMeta+s"));
  expect(file.name).toBe("running-example.dl");
  expect(String(file.bytes)).toContain(EDIT);
});

test("persistent storage is asked for once there is work, and only once", async ({ playground, page }) => {
  await page.addInitScript(() => (navigator.storage.persist = async () => Reflect.set(window, "asked", Reflect.get(window, "asked") + 1)));
  await page.addInitScript("window.asked = 0");
  await page.reload();
  await playground.expectSizes(3, 5, 7, 8);
  expect(await page.evaluate("asked")).toBe(0);
  await playground.typeAtEnd(EDIT);
  await playground.expectSizes(5, 7, 9, 10);
  expect(await page.evaluate("asked")).toBe(1);
  await playground.chooseFrom("File", "Earlier work…");
  await expect(page.getByRole("dialog")).toContainText("Safari");
});

test("on plain HTTP, reloads make no copies, and a second tab writes over nothing", async ({ page, context, site }) => {
  // Loopback counts as secure, so its answers are passed off as those of another name.
  await context.route("http://plain.test/**", async (route) =>
    route.fulfill({ response: await route.fetch({ url: route.request().url().replace("http://plain.test/", site.url) }) }),
  );
  const copies = () => page.evaluate(() => Object.keys(localStorage).filter((key) => key.startsWith("deltarules.work.")).length);
  const playground = new Playground(page);
  await page.goto("http://plain.test/");
  expect(await page.evaluate(() => [isSecureContext, "locks" in navigator])).toEqual([false, false]);
  for (const remark of [" % one", " % two", " % three"]) {
    await playground.typeAtEnd(remark);
    await page.reload();
    await expect(playground.editor).toContainText(remark);
  }
  expect(await copies()).toBe(1);

  const second = await newTab(page, page.url());
  await second.typeAtEnd(" % second");
  await expect.poll(copies).toBe(2);
  await page.reload();
  await expect(playground.editor).toHaveText(/% three$/);
});
