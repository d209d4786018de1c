// The page's end of a worker, which serves one channel or several.

import { compile } from "../compile";
import type { FromWorker, ToWorker } from "./loop";

/** What a worker runs. Its module is fetched when the first worker needs it. */
export interface Program {
  script: string;
  wasm: string;
  scriptUrl?: string;
}

export type OnResponse = (response: Uint8Array) => void;
export type OnFailure = (reason: string) => void;

export interface Listener {
  onResponse: OnResponse;
  onFailure: OnFailure;
  /** All that was asked has been done. */
  onIdle?: () => void;
}

/** What the app holds. web/app/src/host.rs declares the same. */
export interface Channel {
  post(request: Uint8Array<ArrayBuffer>): void;
  /** Nothing is heard after this. */
  close(): void;
}

export class Thread {
  readonly program: Program;
  /** False once it has failed or ended. */
  isAlive = true;
  readonly #worker: Worker;
  readonly #channels = new Map<number, Listener & { requests: number }>();
  #lastId = 0;

  constructor(program: Program) {
    this.program = program;
    // A worker's script must have the page's origin, which an embed's files need not have.
    program.scriptUrl ??= URL.createObjectURL(new Blob([program.script], { type: "text/javascript" }));
    this.#worker = new Worker(program.scriptUrl, { type: "module" });
    this.#worker.onmessage = ({ data: [id, news] }: MessageEvent<FromWorker>) => {
      const channel = this.#channels.get(id);
      if (typeof news !== "number") channel?.onResponse(news);
      else if (news === channel?.requests) channel.onIdle?.();
    };
    this.#worker.onerror = (event) => this.#fail(event.message || "the worker could not start");
    compile(program.wasm).then(
      (module) => this.#send(module),
      (error: Error) => this.#fail(error.message),
    );
  }

  /** The thread ends with its last channel. */
  open(listener: Listener): Channel {
    const id = ++this.#lastId;
    const channel = { ...listener, requests: 0 };
    this.#channels.set(id, channel);
    return {
      post: (request) => {
        channel.requests++;
        this.#send([id, request], [request.buffer]);
      },
      close: () => {
        this.#channels.delete(id);
        if (this.#channels.size) this.#send([id, undefined]);
        else this.#end();
      },
    };
  }

  #send(message: ToWorker, transfer: Transferable[] = []): void {
    this.#worker.postMessage(message, transfer);
  }

  #end(): void {
    this.isAlive = false;
    this.#channels.clear();
    this.#worker.terminate();
  }

  #fail(reason: string): void {
    this.isAlive = false;
    // One listener may close another's channel, which then hears nothing.
    for (const listener of this.#channels.values()) listener.onFailure(reason);
    this.#end();
  }
}
