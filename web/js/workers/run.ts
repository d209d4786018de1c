// The worker behind `run`, in a browser or in Node: it takes the module, then one job at a time.

import { initSync, run } from "worker-bindings";
import type { Problem } from "../problem";

export interface Job {
  text: string;
  semantics: readonly string[];
  seconds: number;
  files: [name: string, bytes: Uint8Array][];
}

/** The report as JSON in UTF-8, or what is wrong. */
export type Outcome = Uint8Array | Problem[];

const port = (globalThis.process?.getBuiltinModule?.("node:worker_threads").parentPort ?? globalThis) as unknown as Worker;

port.addEventListener("message", ({ data }: MessageEvent<WebAssembly.Module | Job>) => {
  if (data instanceof WebAssembly.Module) return void initSync({ module: data });
  try {
    const json = run(data);
    port.postMessage(json, [json.buffer]);
  } catch (thrown) {
    // Anything else is a crash, after which the module's memory cannot be trusted.
    if (!Array.isArray(thrown)) throw thrown;
    port.postMessage(thrown);
  }
});
