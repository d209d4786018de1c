// The line under an example: Reset, and the way to the full page.

import type { Content } from "./content";

export class Footer {
  readonly element = document.createElement("div");
  readonly #reset = this.#add("button", "Reset");
  readonly #save = this.#add("button", "Save as a file");
  readonly #open = this.#add("a", "Open in the playground");

  constructor(
    private readonly content: () => Content | undefined,
    private readonly playground: () => URL | undefined,
  ) {
    this.element.className = "footer";
    this.#reset.className = "reset";
    this.#reset.onclick = () => content()?.reset();
    this.#save.onclick = () => content()?.save?.();
    Object.assign(this.#open, { target: "_blank", rel: "noopener" });
    // The link also holds the view, which changes without a word.
    for (const type of ["pointerdown", "focus", "click"]) this.#open.addEventListener(type, () => this.update());
  }

  /** Offers the file where there is no playground to go to, or the work is too much for a link. */
  update(): void {
    const [content, address] = [this.content(), this.playground()];
    const link = address && content?.link();
    if (link) this.#open.href = new URL(`#${link}`, address).href;
    this.#open.hidden = !link;
    this.#save.hidden = Boolean(link) || !content?.save;
  }

  #add<Tag extends "a" | "button">(tag: Tag, label: string): HTMLElementTagNameMap[Tag] {
    return this.element.appendChild(Object.assign(document.createElement(tag), { textContent: label }));
  }
}
