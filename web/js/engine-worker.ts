// The page's end of a worker. The module is compiled once, so a replacement starts at once, and offline.

import classroomWasm from "classroom-wasm";
import exchangeWasm from "exchange-wasm";
import workerWasm from "worker-wasm";
import { compile } from "./compile";

/** What a worker runs. Its module is fetched when the first worker needs it. */
interface Program {
  script: string;
  wasm: string;
  scriptUrl?: string;
  compiled?: Promise<WebAssembly.Module> | undefined;
}

const engine: Program = { script: WORKER_SCRIPT, wasm: workerWasm };
const classroom: Program = { script: CLASSROOM_SCRIPT, wasm: classroomWasm };
const exchange: Program = { script: EXCHANGE_SCRIPT, wasm: exchangeWasm };

type OnResponse = (response: Uint8Array) => void;
type OnFailure = (reason: string) => void;

export const classroomWorker = (onResponse: OnResponse, onFailure: OnFailure): EngineWorker =>
  new EngineWorker(onResponse, onFailure, classroom);

export const exchangeWorker = (onResponse: OnResponse, onFailure: OnFailure): EngineWorker =>
  new EngineWorker(onResponse, onFailure, exchange);

export class EngineWorker {
  readonly #worker: Worker;
  #onFailure: OnFailure | undefined;

  constructor(onResponse: OnResponse, onFailure: OnFailure, program = engine) {
    program.scriptUrl ??= URL.createObjectURL(new Blob([program.script], { type: "text/javascript" }));
    this.#worker = new Worker(program.scriptUrl, { type: "module" });
    this.#onFailure = onFailure;
    this.#worker.onmessage = (event: MessageEvent<Uint8Array>) => onResponse(event.data);
    this.#worker.onerror = (event) => this.#onFailure?.(event.message || "the worker could not start");
    program.compiled ??= compile(program.wasm);
    program.compiled.then(
      (module) => this.#worker.postMessage(module),
      (error: unknown) => {
        program.compiled = undefined;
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
