// The near end of a worker, in a browser or in Node. It serves one client at a time.

import toolsWasm from "tools-wasm";
import workerWasm from "worker-wasm";
import { compile } from "../compile";
import type { FromWorker, Request, Response, ToWorker } from "./messages";

export interface Listener {
  onResponse(response: Response): void;
  /** The thread has ended. */
  onFailure(reason: string): void;
  /** All that was asked has been done. */
  onIdle(): void;
}

interface Port {
  postMessage(message: ToWorker, transfer: ArrayBuffer[]): void;
  terminate(): unknown;
  /** Node exits only once its workers are unreferenced. */
  ref?(): void;
  unref?(): void;
}

let scriptUrl: string | undefined;

function startWorker(onMessage: (message: FromWorker) => void, onError: (error: { message: string }) => void): Port {
  // Bundlers leave `getBuiltinModule` alone, unlike an import of Node's modules.
  if (typeof Worker === "undefined") {
    const { Worker: NodeWorker } = process.getBuiltinModule("node:worker_threads");
    const script = new URL(`data:text/javascript,${encodeURIComponent(WORKER_SCRIPT)}`);
    return new NodeWorker(script, { execArgv: [] }).on("message", onMessage).on("error", onError);
  }
  // A worker's script must have the page's origin, which an embed's files need not have.
  scriptUrl ??= URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: "text/javascript" }));
  const worker = new Worker(scriptUrl, { type: "module" });
  worker.onmessage = ({ data }) => onMessage(data);
  worker.onerror = onError;
  return worker;
}

/** Fetches and compiles the worker's module, which each thread then starts from. */
export const prepareWorker = (): Promise<WebAssembly.Module> => compile(workerWasm);

export class Thread {
  readonly #port = startWorker(
    (message) => this.#hear(message),
    ({ message }) => this.#fail(message || "the worker could not start"),
  );
  #listener: Listener | undefined;
  #requests = 0;

  constructor() {
    this.#supply("worker", prepareWorker());
  }

  /** It forgets its last client. Without a listener, it rests. */
  serve(listener: Listener | undefined): void {
    this.#listener = listener;
    this.#port.postMessage({ kind: "new client" }, []);
    if (listener) this.#port.ref?.();
    else this.#port.unref?.();
  }

  post(request: Request): void {
    this.#requests++;
    this.#port.postMessage({ kind: "request", request }, request instanceof Uint8Array ? [request.buffer] : []);
  }

  end(): void {
    this.#listener = undefined;
    this.#port.terminate();
  }

  #hear(message: FromWorker): void {
    if (message.kind === "response") this.#listener?.onResponse(message.response);
    else if (message.kind === "needs tools") this.#supply("tools", compile(toolsWasm));
    else if (message.requests === this.#requests) this.#listener?.onIdle();
  }

  #supply(kind: "worker" | "tools", compiled: Promise<WebAssembly.Module>): void {
    compiled.then(
      (module) => this.#port.postMessage({ kind, module }, []),
      (error: Error) => this.#fail(error.message),
    );
  }

  #fail(reason: string): void {
    const listener = this.#listener;
    this.end();
    listener?.onFailure(reason);
  }
}
