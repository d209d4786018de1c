// The worker's loop, in a browser or in Node: hand over every waiting request, do one slice of work, listen again.

import { initSync as startTools, perform } from "tools-bindings";
import { initSync as startWorker, run, Server } from "worker-bindings";
import type { Call, FromWorker, Request, Response, ToWorker } from "./messages";

const port = (globalThis.process?.getBuiltinModule?.("node:worker_threads").parentPort ?? globalThis) as unknown as Worker;
const tell = (message: FromWorker, transfer: Transferable[] = []): void => port.postMessage(message, transfer);

const started = { worker: false, tools: false };
const inbox: Request[] = [];
let requests = 0;
let server: Server | undefined;
let call: Call | undefined;
let awaitsTools = false;

/** web/worker/src/lib.rs declares the same. */
const thread = {
  send(response: Response): void {
    tell({ kind: "response", response }, Array.isArray(response) ? [] : [response.buffer]);
  },
  askTools(job: Uint8Array): Uint8Array | undefined {
    if (started.tools) return perform(job);
    if (!awaitsTools) tell({ kind: "needs tools" });
    awaitsTools = true;
    return undefined;
  },
};

// Unlike a timer, a message to oneself is neither delayed nor slowed in a hidden tab.
const alarm = new MessageChannel();
let isAlarmSet = false;

function wake(): void {
  if (!isAlarmSet) alarm.port2.postMessage(null);
  isAlarmSet = true;
}

alarm.port1.onmessage = () => {
  isAlarmSet = false;
  if (!started.worker) return;
  for (const request of inbox.splice(0)) {
    if (request instanceof Uint8Array) (server ??= new Server(thread)).receive(request);
    else call = request;
  }
  awaitsTools = false;
  const hasMore = call ? run(call, thread) : server?.work();
  // The tools wake the loop when they come, and so does another request.
  if (awaitsTools) return;
  if (hasMore) return wake();
  call = undefined;
  tell({ kind: "idle", requests });
};

port.addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  if (data.kind === "request") {
    inbox.push(data.request);
    requests++;
  } else if (data.kind === "new client") {
    server?.free();
    server = undefined;
  } else {
    (data.kind === "worker" ? startWorker : startTools)({ module: data.module });
    started[data.kind] = true;
  }
  wake();
});
