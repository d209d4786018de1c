// What a thread and its worker say to each other. The bytes inside are web/model/src/protocol.rs's.

import type { Problem } from "../problem";

/** One call of `run`. */
export interface Call {
  text: string;
  semantics: readonly string[];
  seconds: number;
  files: [name: string, bytes: Uint8Array][];
}

/** Bytes from the app, or a call of `run`. */
export type Request = Uint8Array<ArrayBuffer> | Call;
/** Bytes for the app. For `run`, its report as JSON in UTF-8 or what is wrong. */
export type Response = Uint8Array<ArrayBuffer> | Problem[];

export type ToWorker =
  | { kind: "worker" | "tools"; module: WebAssembly.Module }
  | { kind: "request"; request: Request }
  | { kind: "new client" };

export type FromWorker =
  | { kind: "response"; response: Response }
  | { kind: "needs tools" }
  /** It has done all that was asked in its first so many requests. */
  | { kind: "idle"; requests: number };
