// The stored files: one cache for each folder and version, which takes only that version's files.

import { type Build, CONTENT_HASH, digest } from "../protocol";

declare const self: ServiceWorkerGlobalScope;
declare const BUILD: Build;

const { version, digests, firstVisit } = BUILD;
const { scope } = self.registration;
const PREFIX = `deltarules ${scope} `;
const OWN = PREFIX + version;
/** An empty entry, which says that the user asked for the whole site. */
const EVERYTHING = "everything";
const paths = Object.keys(digests);

/** This version's file at an address. Hosts also serve a page without its `index.html` or `.html`. */
export function pathOf(address: string): string | undefined {
  const file = address.replace(/[?#].*/, "");
  return paths.find((path) => [file, `${file}index.html`, `${file}.html`].includes(scope + path));
}

const otherVersions = async (): Promise<string[]> =>
  (await caches.keys()).filter((name) => name.startsWith(PREFIX) && name !== OWN);

const addressesIn = async (name: string): Promise<string[]> =>
  (await (await caches.open(name)).keys()).map(({ url }) => url);

export const stored = (path: string): Promise<Response | undefined> => caches.match(path, { cacheName: OWN });

export async function storedByAnyVersion(address: string): Promise<Response | undefined> {
  const found = [OWN, ...(await otherVersions())].map((cacheName) => caches.match(address, { cacheName }));
  return (await Promise.all(found)).find(Boolean);
}

/** Stores a response if it is this version's file, and says whether it is. */
export async function offer(path: string, response: Response | undefined): Promise<boolean> {
  if (!response?.ok) return false;
  const body = await response.arrayBuffer();
  const fits = digests[path] ? digests[path] === (await digest(body)) : new TextDecoder().decode(body).includes(version);
  // A new response, because one that was redirected cannot answer a navigation.
  if (fits) await (await caches.open(OWN)).put(path, new Response(body, { headers: response.headers }));
  return fits;
}

/** Downloads a file only if neither an older version nor the HTTP cache, however stale, has the same. */
export async function store(path: string): Promise<void> {
  const isStored =
    (await stored(path)) ||
    (await offer(path, await storedByAnyVersion(path))) ||
    (await offer(path, await fetch(new URL(path.replace(/index\.html$/, ""), scope), { cache: "force-cache" }))) ||
    (await offer(path, await fetch(path, { cache: "reload" })));
  if (!isStored) throw new Error(`the site does not have ${path} of version ${version}`);
}

export async function storeEverything(): Promise<void> {
  await Promise.all(paths.map(store));
  await (await caches.open(OWN)).put(EVERYTHING, new Response());
}

export const hasEverything = async (): Promise<boolean> => Boolean(await stored(EVERYTHING));

const withoutHash = (path: string): string => path.replace(CONTENT_HASH, "");

/** Stores the first visit, and the successor of each file that worked offline until now. */
export async function install(): Promise<void> {
  const addresses = (await Promise.all((await otherVersions()).map(addressesIn))).flat();
  const before = addresses.map((address) => withoutHash(address.slice(scope.length)));
  if (before.includes(EVERYTHING)) return storeEverything();
  await Promise.all(paths.filter((path) => firstVisit.includes(path) || before.includes(withoutHash(path))).map(store));
}

/** Drops the other versions, unless a tab may still need one or a newer one is on its way. */
export async function tidy(): Promise<void> {
  const names = await otherVersions();
  const tabs = await self.clients.matchAll();
  if (tabs.length > 0 || self.registration.installing || self.registration.waiting) return;
  await Promise.all(names.map((name) => caches.delete(name)));
}
