// All that the Rust app calls in JavaScript. web/app/src/host.rs declares the same.

export * from "./browser";
export { Editor } from "./editor/editor";
export * from "./keep";
export { switchTheme } from "./theme";
export { engineWorker } from "./workers/engine";
export { classroomWorker, exchangeWorker } from "./workers/helpers";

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

/**
 * After 16 ms of work, Yew puts the rest off with a timer of no delay. Keys pressed meanwhile would meet a
 * half-updated page: a grid that has lost the focus, or an editor about to be given older text. So for the
 * app, no delay means before the next event. Such a timer cannot be cancelled.
 */
export function setTimeout(callback: () => void, delay: number): unknown {
  return delay === 0 ? queueMicrotask(callback) : globalThis.setTimeout(callback, delay);
}
