// The threads behind `run`. Calls beyond their number wait, and a thread stays a while for the next call.

import fastWasm from "fast-wasm";
import { compile } from "../compile";
import { compile as compileInNode } from "../compile-in-node";
import type { Job, Outcome } from "./run";

const MOST_THREADS = 4;
/** Milliseconds that an unused thread keeps its memory. */
const LINGER = 10_000;

interface Runner {
  post(message: WebAssembly.Module | Job): void;
  end(): void;
  /** Whether it keeps Node from exiting. */
  hold?(isHeld: boolean): void;
  onOutcome?: (outcome: Outcome) => void;
  onCrash?: (error: Error) => void;
  expiry?: ReturnType<typeof setTimeout>;
}

// Bundlers leave these alone, unlike an import of Node's modules.
const inNode = typeof Worker === "undefined" ? globalThis.process?.getBuiltinModule : undefined;
let scriptUrl: string | undefined;

function startInBrowser(): Runner {
  scriptUrl ??= URL.createObjectURL(new Blob([RUN_SCRIPT], { type: "text/javascript" }));
  const worker = new Worker(scriptUrl, { type: "module" });
  const runner: Runner = { post: (message) => worker.postMessage(message), end: () => worker.terminate() };
  worker.onmessage = ({ data }) => runner.onOutcome?.(data);
  worker.onerror = ({ message }) => runner.onCrash?.(new Error(message || "the worker could not start"));
  return runner;
}

function startInNode(): Runner {
  const { Worker } = process.getBuiltinModule("node:worker_threads");
  const worker = new Worker(new URL(`data:text/javascript,${encodeURIComponent(RUN_SCRIPT)}`), { execArgv: [] });
  const runner: Runner = {
    post: (message) => worker.postMessage(message),
    end: () => void worker.terminate(),
    hold: (isHeld) => (isHeld ? worker.ref() : worker.unref()),
  };
  worker.on("message", (outcome: Outcome) => runner.onOutcome?.(outcome));
  worker.on("error", (error: Error) => runner.onCrash?.(error));
  return runner;
}

export const fastModule = (): Promise<WebAssembly.Module> => (inNode ? compileInNode : compile)(fastWasm);

const spare = new Set<Runner>();
const queue: (() => void)[] = [];
let active = 0;

function keep(runner: Runner): void {
  spare.add(runner);
  runner.hold?.(false);
  runner.expiry = setTimeout(() => spare.delete(runner) && runner.end(), LINGER);
  runner.expiry.unref?.();
}

async function solveNow(job: Job, cancelled: Promise<never>): Promise<Outcome> {
  const [old] = spare;
  const runner = old ?? (inNode ? startInNode() : startInBrowser());
  spare.delete(runner);
  clearTimeout(runner.expiry);
  runner.hold?.(true);
  try {
    const done = new Promise<Outcome>((resolve, reject) => {
      Object.assign(runner, { onOutcome: resolve, onCrash: reject });
      const started = old ? Promise.resolve() : fastModule().then(runner.post);
      started.then(() => runner.post(job)).catch(reject);
    });
    const outcome = await Promise.race([cancelled, done]);
    keep(runner);
    return outcome;
  } catch (error) {
    runner.end();
    throw error;
  }
}

export async function solve(job: Job, signal: AbortSignal | undefined): Promise<Outcome> {
  signal?.throwIfAborted();
  const over = new AbortController();
  const cancelled = new Promise<never>((_, reject) => {
    signal?.addEventListener("abort", () => reject(signal.reason), { signal: over.signal });
  });
  const turn = active++ < MOST_THREADS ? Promise.resolve() : new Promise<void>((resolve) => queue.push(resolve));
  try {
    await Promise.race([cancelled, turn]);
    return await solveNow(job, cancelled);
  } finally {
    over.abort();
    // A call that was cancelled in the queue passes its turn on when that comes.
    void turn.then(() => {
      active--;
      queue.shift()?.();
    });
  }
}
