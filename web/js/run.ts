// The JavaScript API: what `deltarules run --json` does, off the caller's thread.

import type { Problem } from "./problem.js";
import { solve } from "./workers/runner";

export type { Problem };

export type Semantics = "ind" | "step" | "stage" | "end" | "greedy";

export interface RunOptions {
  /** By default, all but `greedy`. */
  semantics?: readonly Semantics[] | undefined;
  /** Seconds for the whole run; 60 by default. A search that is cut short gives its best repair and a lower bound. */
  timeLimit?: number | undefined;
  /** The tables that the document names after `from`, as CSV, by path or by file name. */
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

/** The repairs of a document. */
export async function run(text: string, options: RunOptions = {}): Promise<Report> {
  const { semantics = ["ind", "step", "stage", "end"], timeLimit: seconds = 60, files = {}, signal } = options;
  if (typeof text !== "string") throw new TypeError("the document must be a string");
  if (!Array.isArray(semantics)) throw new TypeError("semantics must be an array of names");
  if (typeof seconds !== "number" || !(seconds >= 0)) throw new TypeError("timeLimit must be seconds, such as 2.5");
  const encoded = Object.entries(files).map(([name, content]): [string, Uint8Array] => {
    if (typeof content === "string") return [name, new TextEncoder().encode(content)];
    if (ArrayBuffer.isView(content)) return [name, content];
    throw new TypeError(`the file ${name} must be a string or a Uint8Array`);
  });
  const outcome = await solve({ text, semantics, seconds, files: encoded }, signal);
  if (Array.isArray(outcome)) throw refusal(outcome);
  return JSON.parse(new TextDecoder().decode(outcome));
}
