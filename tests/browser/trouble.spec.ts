// What the user sees while the page loads, in a browser that is too old, and after a panic.

import { expectAccessible } from "./support/axe";
import { expect, expectSizes, SMALL, tag, test } from "./support/host";
import { Playground } from "./support/playground";

const PANIC = /panicked at web\/model\/src\/protocol\.rs:\d+:\d+:\npage and worker come from one build: \w+/;

test("the shell and a sign of loading show before any script has come", async ({ host, page }) => {
  await page.route(/\.(js|wasm)$/, () => {});
  await page.goto(host.ours.url, { waitUntil: "commit" });
  await expect(page.getByRole("heading", { name: "Delta Rules Playground" })).toBeVisible();
  await expect(page.getByRole("progressbar", { name: "Loading" })).toBeVisible();
  await expect(page.getByText("too old")).toBeHidden();
});

test("a browser without light-dark() is told what it takes, by the page and by an example", async ({ host, page }) => {
  // To this browser, a function of another name is what light-dark() is to an older one.
  await page.route(/\.(js|css)$/, async (route) => {
    const response = await route.fetch();
    await route.fulfill({ response, body: (await response.text()).replaceAll("light-dark(", "from-the-future(") });
  });
  await page.goto(host.ours.url);
  await page.waitForLoadState("networkidle");
  await expect(page.locator("body")).toHaveText(/^Delta Rules Playground\s+This browser is too old .* Safari 17\.5, or a later version\.$/, { useInnerText: true });
  await host.show(tag(SMALL));
  await expect(host.first.locator(".failure")).toContainText("this browser is too old");
  await expect(host.first.locator("slot")).toBeVisible();
});

/** Garbles the next message in one direction, which its reader takes for a fault of ours. */
function garbleNext(direction: "postMessage" | "onmessage") {
  const { postMessage } = Worker.prototype;
  const bytes = new Uint8Array([200, 200]);
  Worker.prototype.postMessage = function (this: Worker) {
    Worker.prototype.postMessage = postMessage;
    if (direction === "postMessage") this.postMessage({ kind: "request", request: bytes });
    else setTimeout(() => this.dispatchEvent(new MessageEvent("message", { data: { kind: "response", response: bytes } })));
  };
}

for (const [module, direction, way] of [["worker", "postMessage", "Close"], ["app", "onmessage", "Load the page again"]] as const) {
  test(`a panic of the ${module} is in the console and is offered for a bug report, and the work stays`, async ({ host, page }) => {
    await page.goto(host.ours.url);
    const playground = new Playground(page);
    await playground.typeAtEnd("deny Grant(1, _).");
    await playground.expectSizes(5, 7, 9, 10);
    await page.evaluate(garbleNext, direction);
    await page.keyboard.press("Space");
    await expect(page.getByRole("textbox", { name: "For a bug report" })).toHaveValue(PANIC);
    await page.setViewportSize({ width: 390, height: 800 });
    await expect(page.getByRole("dialog")).toBeInViewport({ ratio: 1 });
    await expectAccessible(page);
    expect(host.faults.splice(0).join()).toMatch(PANIC);
    await playground.button(way).click();
    if (module === "worker") await playground.button("Run again").click();
    await playground.expectSizes(5, 7, 9, 10);
  });
}

test("an example whose app panics shows its text and the message", async ({ host, page }) => {
  await host.show(tag(SMALL));
  await expectSizes(host.first, 2, 2, 2, 2);
  await page.evaluate(garbleNext, "onmessage" as const);
  await host.first.getByRole("textbox", { name: "Editor" }).press("Space");
  await expect(host.first.locator(".failure")).toContainText("panicked at web/model/src/protocol.rs");
  expect(host.faults.splice(0).join()).toMatch(PANIC);
});
