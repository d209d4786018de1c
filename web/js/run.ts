// The JavaScript API: what `deltarules run --json` does, off the caller's thread.

import type { Problem } from "./problem.js";
import type { Call, Response } from "./workers/messages";
import { Pool } from "./workers/pool";

export type { Problem };

export type Semantics = "ind" | "step" | "stage" | "end" | "greedy";

export interface RunOptions {
  /** By default, all but `greedy`. */
  semantics?: readonly Semantics[] | undefined;
  /** Seconds for the whole run; 60 by default. A search that is cut short gives its best repair and a lower bound. */
  timeLimit?: number | undefined;
  /** The tables that the document names after `from`, by path or by file name. */
  files?: Readonly<Record<string, string | Uint8Array>> | undefined;
  /** Ends the run at once, and rejects the promise with the signal's reason. */
  signal?: AbortSignal | undefined;
}

export interface Repair {
  size: number;
  /** True only when proven. End and Stage always are. */
  optimal: boolean;
  lower_bound: number;
  /** The size with every repeat of a row counted. */
  file_rows: number;
  /** Rows count from 1. Those of Step and Greedy are in firing order. */
  deleted: { table: string; row: number }[];
}

export interface Report {
  version: 1;
  results: Partial<Record<Semantics, Repair>>;
  /** Likely slips, and what was guessed in reading a file. The key is left out when there are none. */
  warnings?: Problem[];
}

/** What `run` rejects with when the document, a file or an option is wrong. */
export interface DocumentError extends Error {
  name: "DocumentError";
  problems: Problem[];
}

function refusal(problems: Problem[]): DocumentError {
  const lines = problems.map(({ line, column, message }) => (line ? `line ${line}, column ${column}: ` : "") + message);
  return Object.assign(new Error(lines.join("\n")), { name: "DocumentError" as const, problems });
}

/** A thread keeps its memory for ten seconds, for the next call. */
const pool = new Pool(10_000);

function solve(call: Call, signal: AbortSignal | undefined): Promise<Response> {
  signal?.throwIfAborted();
  return new Promise((resolve, reject) => {
    let outcome: Response;
    const end = (settle: () => void): void => {
      signal?.removeEventListener("abort", cancel);
      channel.close();
      settle();
    };
    const cancel = (): void => end(() => reject(signal?.reason));
    const channel = pool.open({
      onResponse: (response) => (outcome = response),
      onIdle: () => end(() => resolve(outcome)),
      onFailure: (reason) => end(() => reject(new Error(reason))),
      onRetired: () => {},
    });
    signal?.addEventListener("abort", cancel);
    channel.post(call);
  });
}

/** The repairs of a document. */
export async function run(text: string, options: RunOptions = {}): Promise<Report> {
  const { semantics = ["ind", "step", "stage", "end"], timeLimit: seconds = 60, files = {}, signal } = options;
  if (typeof text !== "string") throw new TypeError("the document must be a string");
  if (!Array.isArray(semantics)) throw new TypeError("semantics must be an array of names");
  if (typeof seconds !== "number" || !(seconds >= 0)) throw new TypeError("timeLimit must be seconds, such as 2.5");
  const encoded = Object.entries(files).map(([name, content]): [string, Uint8Array] => {
    // A string is decoded already. The byte-order mark says so, and overrules any `encoding` in the document.
    if (typeof content === "string") return [name, new TextEncoder().encode(content.replace(/^\uFEFF?/, "\uFEFF"))];
    if (ArrayBuffer.isView(content)) return [name, content];
    throw new TypeError(`the file ${name} must be a string or a Uint8Array`);
  });
  const outcome = await solve({ text, semantics, seconds, files: encoded }, signal);
  if (Array.isArray(outcome)) throw refusal(outcome);
  return JSON.parse(new TextDecoder().decode(outcome));
}
