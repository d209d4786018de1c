// Runs on the site's own pages, and on no other: starts the service worker, and tells it what the page has loaded.

import { offerOfflineCopy } from "./offline-copy";
import { SERVICE_WORKER, type StoreRequest } from "./protocol";

/** Calls back with the address of all that has been loaded, now and after each further file. */
function watchLoads(onLoad: (addresses: string[]) => void): void {
  const report = (): void => onLoad([location.href, ...performance.getEntriesByType("resource").map(({ name }) => name)]);
  new PerformanceObserver(report).observe({ type: "resource" });
  report();
}

/** The worker takes the first visit from the HTTP cache, so that must have arrived. */
function preloaded(): Promise<void> {
  const links = [...document.querySelectorAll<HTMLLinkElement>("link[rel$=preload]")];
  return new Promise((done) => watchLoads((addresses) => links.every(({ href }) => addresses.includes(href)) && done()));
}

async function start(): Promise<ServiceWorkerRegistration> {
  await preloaded();
  const registration = await navigator.serviceWorker.register(new URL(SERVICE_WORKER, import.meta.url));
  // The worker does not see what is requested before it takes over.
  let loaded: StoreRequest = [];
  const tell = (): void => navigator.serviceWorker.controller?.postMessage(loaded);
  navigator.serviceWorker.addEventListener("controllerchange", tell);
  watchLoads((addresses) => {
    loaded = addresses;
    tell();
  });
  return registration;
}

// There is no service worker without HTTPS, or where storage is blocked.
offerOfflineCopy(start().catch(() => undefined));
