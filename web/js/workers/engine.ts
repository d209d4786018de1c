// Gives each engine on the page a thread while it has work, from a bounded number.
//
// An engine starts on the app's own module, which is compiled for size. For a large or a slow document it turns to
// the one compiled for speed. Both give the same results, so the first goes on if the second cannot be fetched.

import appWasm from "app-wasm";
import fastWasm from "fast-wasm";
import { compile } from "../compile";
import { type Channel, type OnFailure, type OnResponse, type Program, Thread } from "./thread";

const MOST_THREADS = 4;
/** Milliseconds of work that make a document slow. */
const SLOW = 1000;

const small: Program = { script: ENGINE_SCRIPT, wasm: appWasm };
const fast: Program = { script: ENGINE_SCRIPT, wasm: fastWasm };
let best = small;

/** Whether the fast module has come. */
const fetchFast = (): Promise<boolean> =>
  compile(fast.wasm).then(
    () => Boolean((best = fast)),
    () => false,
  );

let spare: Thread | undefined;

/** Starts a fast thread, which is then ready by the time that the user has chosen files. */
export async function expectFiles(): Promise<void> {
  if (best === small && (await fetchFast())) spare ??= new Thread(fast);
}

/** Those with a thread, the longest unused first, and those that wait for one. */
const running = new Set<Engine>();
const waiting = new Set<Engine>();

function admit(): void {
  for (const engine of waiting) {
    const idle = running.size < MOST_THREADS ? undefined : [...running].find((other) => !other.isBusy);
    if (!idle && running.size >= MOST_THREADS) return;
    waiting.delete(engine);
    if (idle?.thread?.program === best) {
      // The new channel keeps the thread alive when the old one closes.
      engine.start(idle.thread);
      idle.retire();
    } else {
      idle?.retire();
      engine.start(spare?.isAlive ? spare : new Thread(best));
      spare = undefined;
    }
  }
}

class Engine implements Channel {
  thread: Thread | undefined;
  isBusy = true;
  #channel: Channel | undefined;
  #isClosed = false;
  #slowness: ReturnType<typeof setTimeout> | undefined;
  readonly #held: Uint8Array<ArrayBuffer>[] = [];
  readonly #onResponse: OnResponse;
  readonly #onFailure: OnFailure;
  readonly #onRetired: () => void;

  constructor(onResponse: OnResponse, onFailure: OnFailure, onRetired: () => void, isLarge: boolean) {
    this.#onResponse = onResponse;
    this.#onFailure = onFailure;
    this.#onRetired = onRetired;
    // Never at once: the app is in the middle of a call, and could not hear of a retirement.
    void Promise.resolve(isLarge && fetchFast()).then(() => {
      if (!this.#isClosed) waiting.add(this);
      admit();
    });
  }

  start(thread: Thread): void {
    this.thread = thread;
    this.#channel = thread.open({
      onResponse: (response) => {
        if (thread.program === small) this.#slowness ??= setTimeout(() => void this.#speedUp(), SLOW);
        this.#onResponse(response);
      },
      onFailure: this.#onFailure,
      onIdle: () => {
        this.isBusy = false;
        this.#stopTiming();
        admit();
      },
    });
    running.add(this);
    for (const request of this.#held.splice(0)) this.post(request);
  }

  post(request: Uint8Array<ArrayBuffer>): void {
    this.isBusy = true;
    if (running.delete(this)) running.add(this);
    if (this.#channel) this.#channel.post(request);
    else this.#held.push(request);
  }

  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    this.#stopTiming();
    this.#channel?.close();
    running.delete(this);
    waiting.delete(this);
    queueMicrotask(admit);
  }

  /** Takes the thread away. The app asks for another if work is left, or when more comes. */
  retire(): void {
    this.close();
    this.#onRetired();
  }

  async #speedUp(): Promise<void> {
    if ((await fetchFast()) && this.isBusy && !this.#isClosed) this.retire();
  }

  #stopTiming(): void {
    clearTimeout(this.#slowness);
    this.#slowness = undefined;
  }
}

/** `onRetired` hears whether work was left undone. */
export function engineWorker(
  onResponse: OnResponse,
  onFailure: OnFailure,
  onRetired: (wasBusy: boolean) => void,
  isLarge: boolean,
): Channel {
  const engine: Engine = new Engine(onResponse, onFailure, () => onRetired(engine.isBusy), isLarge);
  return engine;
}
