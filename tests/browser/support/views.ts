// The tabs of the results, as a user works them.

import type { Locator, Page } from "@playwright/test";
import { expect } from "./playground";

export class View {
  readonly panel: Locator;
  readonly lead: Locator;

  constructor(
    readonly page: Page,
    name: string,
  ) {
    this.panel = page.getByRole("tabpanel", { name });
    this.lead = this.panel.locator(".lead");
  }

  static async open(page: Page, name: string): Promise<View> {
    await page.getByRole("tab", { name }).click();
    const view = new View(page, name);
    await view.settled();
    return view;
  }

  async settled(): Promise<void> {
    await expect(this.panel.locator(".answer:not(.waiting)")).toBeVisible();
  }

  button(name: string): Locator {
    return this.panel.getByRole("button", { name, exact: true });
  }

  /** Presses a button with the keyboard, and waits for the answer. */
  async press(name: string): Promise<void> {
    await this.button(name).press("Enter");
    await this.settled();
  }

  lines(title: string): Locator {
    return this.panel.getByRole("list", { name: title }).getByRole("listitem");
  }

  /** The labels of the rows that the grids strike out. */
  struck(): Locator {
    return this.page.locator('[role="row"].gone [role="rowheader"]');
  }
}
