// Answers for the site when the network does not. docs/offline.md says what users can count on.
// Pages come from the network first, and name all their parts by content. So versions cannot mix.

import { CONTENT_HASH, type StoreRequest } from "../protocol";
import { hasEverything, install, offer, pathOf, store, stored, storedByAnyVersion, storeEverything, tidy } from "./store";

declare const self: ServiceWorkerGlobalScope;

/** Milliseconds that a stored page waits for the network. */
const PATIENCE = 4000;

function notStored(): Response {
  const html = `<!doctype html><html lang="en"><meta name="viewport" content="width=device-width">
<meta name="color-scheme" content="light dark"><title>Offline</title>
<p>The site cannot be reached, and this page is not stored for offline use.
<p><a href="${self.registration.scope}">The playground</a> works. Once you are online, its Help can store the whole manual.`;
  return new Response(html, { status: 503, headers: { "content-type": "text/html" } });
}

async function download(event: FetchEvent, path: string | undefined, options?: RequestInit): Promise<Response> {
  const response = await fetch(event.request, options);
  if (path) event.waitUntil(offer(path, response.clone()));
  return response;
}

async function storedFirst(event: FetchEvent, path: string | undefined): Promise<Response> {
  return (await storedByAnyVersion(path ?? event.request.url).catch(() => undefined)) ?? download(event, path);
}

async function networkFirst(event: FetchEvent, path: string): Promise<Response> {
  const fresh = download(event, path, { cache: "no-cache" }).catch(() => undefined);
  const kept = await stored(path).catch(() => undefined);
  if (!kept) return (await fresh) ?? (event.request.mode === "navigate" ? notStored() : Response.error());
  const response = await Promise.race([fresh, new Promise<undefined>((giveUp) => setTimeout(giveUp, PATIENCE))]);
  return response && response.status < 500 ? response : kept;
}

async function hear(request: StoreRequest, port: MessagePort | undefined): Promise<void> {
  const work = request === "everything" ? [storeEverything()] : request.flatMap((url) => pathOf(url) ?? []).map(store);
  await Promise.allSettled(work);
  port?.postMessage(await hasEverything());
}

// The new version takes over at once, or a reload offline would go back to the old one.
self.addEventListener("install", (event) => event.waitUntil(install().then(() => self.skipWaiting())));
self.addEventListener("activate", (event) => event.waitUntil(self.clients.claim()));
self.addEventListener("message", (event) => event.waitUntil(hear(event.data as StoreRequest, event.ports[0])));

// Whatever else lives in or below the site's folder is left to the browser.
self.addEventListener("fetch", (event) => {
  const { url, method, mode } = event.request;
  if (method !== "GET" || !url.startsWith(self.registration.scope)) return;
  const path = pathOf(url);
  if (mode === "navigate") event.waitUntil(tidy());
  if (CONTENT_HASH.test(url.slice(self.registration.scope.length).replace(/[?#].*/, ""))) {
    event.respondWith(storedFirst(event, path));
  } else if (path) {
    event.respondWith(networkFirst(event, path));
  }
});
