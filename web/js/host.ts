// All that the Rust app calls in JavaScript. web/app/src/host.rs declares the same.

export * from "./browser";
export { Editor } from "./editor/editor";
export { EngineWorker } from "./engine-worker";

/** Reports an element's width, now and whenever it changes. */
export class WidthWatch {
  readonly #observer: ResizeObserver;

  constructor(element: Element, onWidth: (width: number) => void) {
    this.#observer = new ResizeObserver(() => onWidth(element.clientWidth));
    this.#observer.observe(element);
  }

  stop(): void {
    this.#observer.disconnect();
  }
}
