// <delta-playground>. It shows its text as it stands until it nears the viewport, and then comes to life.

import { isSupported, TOO_OLD } from "../support";
import { load, playground } from "./parts";

/** What the element hands to the live part. A cached embed.js may meet a later one, so this may only grow. */
export interface Shell {
  element: HTMLElement;
  root: ShadowRoot;
  playground: string | undefined;
  /** Shows the element's own text, and why, if something has failed. `false` hides it. */
  showText(isShown: boolean, failure?: unknown): void;
}

const STYLE = `
:host { display: block; margin-block: 1em }
:host([hidden]) { display: none }
:host::before, :host::after { content: none !important }
[hidden] { display: none !important }
slot { display: block }
slot.bare { min-height: 8em; padding: 12px; border: 1px solid #8886; border-radius: 8px; font: 13px/1.6 ui-monospace, monospace;
  white-space: pre-line; overflow-wrap: anywhere }
.failure { margin: 6px 0; font: italic 14px system-ui, sans-serif }`;

const MARGIN = "600px";

export function defineElement(): void {
  if (customElements.get("delta-playground")) return;
  // A Content-Security-Policy lets a constructed sheet pass, but not a <style>.
  const sheets = "replaceSync" in CSSStyleSheet.prototype ? [new CSSStyleSheet()] : [];
  for (const sheet of sheets) sheet.replaceSync(STYLE);

  class DeltaPlayground extends HTMLElement {
    readonly #root = this.attachShadow({ mode: "open" });
    readonly #slot = this.#root.appendChild(document.createElement("slot"));
    readonly #failure = this.#root.appendChild(document.createElement("p"));
    #life: AbortController | undefined;

    constructor() {
      super();
      this.#root.adoptedStyleSheets = sheets;
      this.#slot.className = "bare";
      this.#slot.addEventListener("slotchange", () => this.#slot.classList.toggle("bare", !this.firstElementChild));
      this.#failure.className = "failure";
      this.#showText(true);
    }

    connectedCallback(): void {
      if (!isSupported()) return this.#showText(true, TOO_OLD);
      if (this.#life) return;
      const { signal } = (this.#life = new AbortController());
      const watch = new IntersectionObserver(
        (entries) => {
          if (!entries.some((entry) => entry.isIntersecting)) return;
          watch.disconnect();
          this.#start(signal).catch((error: unknown) => signal.aborted || this.#showText(true, error));
        },
        // The second is for a text that scrolls inside a box.
        { rootMargin: MARGIN, scrollMargin: MARGIN } as IntersectionObserverInit,
      );
      watch.observe(this);
      signal.addEventListener("abort", () => watch.disconnect());
    }

    disconnectedCallback(): void {
      // An element that is only being moved keeps what the reader has done.
      queueMicrotask(() => {
        if (this.isConnected) return;
        this.#life?.abort();
        this.#life = undefined;
        this.#showText(true);
      });
    }

    async #start(signal: AbortSignal): Promise<void> {
      const live = await load("live", (part) => part.prepare());
      // Until then the element may hold only the start of its text.
      if (document.readyState === "loading") {
        await new Promise((parsed) => document.addEventListener("readystatechange", parsed, { once: true }));
      }
      if (signal.aborted) return;
      live.start({ element: this, root: this.#root, playground, showText: this.#showText.bind(this) }, signal);
    }

    #showText(isShown: boolean, failure?: unknown): void {
      this.#slot.hidden = !isShown;
      this.#failure.hidden = !failure;
      const reason = String(failure instanceof Error ? failure.message : failure).replace(/\.?$/, ".");
      this.#failure.textContent = failure ? `The live example could not be loaded: ${reason}` : "";
    }
  }
  customElements.define("delta-playground", DeltaPlayground);
}
