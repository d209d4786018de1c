// The <offline-copy> element in Help: says what works offline, and stores the rest on request.

import type { StoreRequest } from "./protocol";

/** Of the files that the first visit leaves out, gzipped. */
declare const REST_IN_MEGABYTES: string;

const WHOLE = "The whole site is stored, and works offline.";
const PART = "Editing, results and exercises work offline. Import, export and the manual do once you have used them.";
const NONE = "Nothing is stored for offline use yet. That needs HTTPS, and a browser that lets this site store data.";
const FAILED = "Not everything could be stored. Check the connection and the free space, reload, and try again.";

function ask(worker: ServiceWorker, request: StoreRequest): Promise<boolean> {
  const { port1, port2 } = new MessageChannel();
  worker.postMessage(request, [port2]);
  return new Promise((reply) => (port1.onmessage = ({ data }: MessageEvent<boolean>) => reply(data)));
}

async function settled(registration: ServiceWorkerRegistration): Promise<void> {
  while (registration.installing ?? registration.waiting) {
    const worker = registration.installing ?? registration.waiting!;
    await new Promise((changed) => worker.addEventListener("statechange", changed, { once: true }));
  }
}

async function show(element: HTMLElement, registration: ServiceWorkerRegistration | undefined): Promise<void> {
  element.innerHTML = `<h3>Offline</h3><p role="status"></p>
<p><button class="outlined" hidden>Store the rest now (${REST_IN_MEGABYTES} MB)</button></p>`;
  const [status, button] = [element.querySelector("p")!, element.querySelector("button")!];
  const send = async (request: StoreRequest, unlessWhole: string): Promise<void> => {
    status.textContent = "Storing…";
    if (registration) await settled(registration);
    const worker = registration?.active;
    const isWhole = worker && (await ask(worker, request));
    status.textContent = worker ? (isWhole ? WHOLE : unlessWhole) : NONE;
    button.hidden = isWhole ?? true;
  };
  button.onclick = () => send("everything", FAILED);
  await send([], PART);
}

export function offerOfflineCopy(started: Promise<ServiceWorkerRegistration | undefined>): void {
  customElements.define(
    "offline-copy",
    class extends HTMLElement {
      async connectedCallback(): Promise<void> {
        await show(this, await started);
      }
    },
  );
}
