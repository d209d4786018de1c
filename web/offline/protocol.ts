// What the build, the pages and the service worker agree on. A tab may be older than the worker it talks to.

/** One build of the site. Paths count from the site's folder. */
export interface Build {
  version: string;
  /** The start of each file's SHA-256. A page has "" and names the version instead, as some hosts rewrite HTML. */
  digests: Record<string, string>;
  firstVisit: string[];
}

/** Addresses to store. If the message brings a port, the reply says whether the whole site is stored. */
export type StoreRequest = string[] | "everything";

export const SERVICE_WORKER = "service-worker.js";

/** The part of a name by which esbuild and mdBook tell one content from another. */
export const CONTENT_HASH = /-([A-Z2-7]{8}|[\da-f]{8})(?=\.)/;

export async function digest(bytes: BufferSource): Promise<string> {
  const hash = new DataView(await crypto.subtle.digest("SHA-256", bytes));
  return hash.getUint32(0).toString(16).padStart(8, "0");
}
