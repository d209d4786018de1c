// The page's end of a worker. The module is compiled once, so a replacement starts at once, and offline.

import workerWasm from "worker-wasm";
import { compile } from "./compile";

let compiled: Promise<WebAssembly.Module> | undefined;
let script: string | undefined;

export class EngineWorker {
  readonly #worker: Worker;
  #onFailure: ((reason: string) => void) | undefined;

  constructor(onResponse: (response: Uint8Array) => void, onFailure: (reason: string) => void) {
    script ??= URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: "text/javascript" }));
    this.#worker = new Worker(script, { type: "module" });
    this.#onFailure = onFailure;
    this.#worker.onmessage = (event: MessageEvent<Uint8Array>) => onResponse(event.data);
    this.#worker.onerror = (event) => this.#onFailure?.(event.message || "the worker could not start");
    compiled ??= compile(workerWasm);
    compiled.then(
      (module) => this.#worker.postMessage(module),
      (error: unknown) => {
        compiled = undefined;
        this.#onFailure?.(String(error));
      },
    );
  }

  post(request: Uint8Array<ArrayBuffer>): void {
    this.#worker.postMessage(request, [request.buffer]);
  }

  /** Neither callback is called after this. */
  terminate(): void {
    this.#worker.onmessage = null;
    this.#onFailure = undefined;
    this.#worker.terminate();
  }
}
