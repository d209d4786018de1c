// `run`, fetched on its first call.

import type { Report, RunOptions } from "../run";
import { load } from "./parts";

export async function run(text: string, options?: RunOptions): Promise<Report> {
  const signal = options?.signal;
  signal?.throwIfAborted();
  const loaded = new AbortController();
  const cancelled = new Promise<never>((_, reject) => {
    signal?.addEventListener("abort", () => reject(signal.reason), { signal: loaded.signal });
  });
  const part = await Promise.race([cancelled, load("run", ({ prepare }) => prepare())]).finally(() => loaded.abort());
  return part.run(text, options);
}
