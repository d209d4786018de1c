// Lends threads to clients, from a bounded number. A client that has nothing to do gives way to one that has.

import type { Request } from "./messages";
import { type Listener, Thread } from "./thread";

const MOST_THREADS = 4;

export interface Client extends Listener {
  /** Its channel has been closed while it was idle, to free the thread. */
  onRetired(): void;
}

/** A client's line to its thread. web/app/src/host.rs declares the same. */
export interface Channel {
  post(request: Request): void;
  /** Nothing is heard after this. Work that is under way is cancelled. */
  close(): void;
}

interface Loan {
  client: Client;
  thread?: Thread;
  /** What was posted before there was a thread. */
  held: Request[];
  isBusy: boolean;
}

export class Pool {
  /** The longest unused first. */
  readonly #running = new Set<Loan>();
  readonly #waiting = new Set<Loan>();
  /** Threads without a client, each with the timer that ends it. */
  readonly #spare = new Map<Thread, ReturnType<typeof setTimeout>>();

  /** A thread without a client stays for `linger` milliseconds, so that the next starts at once. */
  constructor(private readonly linger: number) {}

  open(client: Client): Channel {
    const loan: Loan = { client, held: [], isBusy: true };
    this.#waiting.add(loan);
    // Never at once: the app is in the middle of a call, and could not hear of a retirement.
    queueMicrotask(() => this.#admit());
    return {
      post: (request) => {
        loan.isBusy = true;
        if (this.#running.delete(loan)) this.#running.add(loan);
        if (loan.thread) loan.thread.post(request);
        else loan.held.push(request);
      },
      close: () => this.#release(loan),
    };
  }

  #admit(): void {
    for (const loan of this.#waiting) {
      if (this.#running.size >= MOST_THREADS) {
        const idle = [...this.#running].find(({ isBusy }) => !isBusy);
        if (!idle) return;
        this.#release(idle);
        idle.client.onRetired();
      }
      this.#waiting.delete(loan);
      try {
        this.#start(loan);
      } catch (refusal) {
        // A page's policy may forbid workers.
        loan.client.onFailure(String(refusal));
      }
    }
  }

  #start(loan: Loan): void {
    const [thread = new Thread()] = this.#spare.keys();
    clearTimeout(this.#spare.get(thread));
    this.#spare.delete(thread);
    loan.thread = thread;
    this.#running.add(loan);
    thread.serve({
      onResponse: (response) => loan.client.onResponse(response),
      onFailure: (reason) => {
        loan.isBusy = true;
        this.#release(loan);
        loan.client.onFailure(reason);
      },
      onIdle: () => {
        loan.isBusy = false;
        loan.client.onIdle();
        this.#admit();
      },
    });
    for (const request of loan.held.splice(0)) thread.post(request);
  }

  #release(loan: Loan): void {
    const { thread, isBusy } = loan;
    this.#waiting.delete(loan);
    if (!thread || !this.#running.delete(loan)) return;
    if (isBusy) {
      thread.end();
    } else {
      thread.serve(undefined);
      const expiry = setTimeout(() => this.#spare.delete(thread) && thread.end(), this.linger);
      expiry.unref?.();
      this.#spare.set(thread, expiry);
    }
    queueMicrotask(() => this.#admit());
  }
}
