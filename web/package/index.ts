// The npm package: `run`, and in a browser the element.

/// <reference lib="dom" preserve="true" />

import { defineElement } from "../js/embed/element";
import type { Report } from "../js/run.js";

export * from "../js/run.js";

/** The `detail` of a `result` event. Here `deleted` is in the order of the tables, and lists repeats too. */
export interface ResultDetail extends Report {
  /** The document, with the reader's edits. */
  text: string;
}

/** The `detail` of a `verdict` event. */
export interface VerdictDetail {
  exercise: string;
  verdict: "right" | "wrong" | "undecided";
}

interface Events extends HTMLElementEventMap {
  result: CustomEvent<ResultDetail>;
  verdict: CustomEvent<VerdictDetail>;
}

/** `<delta-playground>`. Its attributes are `src`, `semantics`, `views`, `readonly`, `theme`, `exercise` and `playground`. */
export interface DeltaPlaygroundElement extends HTMLElement {
  addEventListener<Type extends keyof Events>(
    type: Type,
    listener: (this: DeltaPlaygroundElement, event: Events[Type]) => unknown,
    options?: boolean | AddEventListenerOptions,
  ): void;
  addEventListener(type: string, listener: EventListenerOrEventListenerObject, options?: boolean | AddEventListenerOptions): void;
}

declare global {
  interface HTMLElementTagNameMap {
    "delta-playground": DeltaPlaygroundElement;
  }
}

if (typeof customElements !== "undefined") defineElement();
