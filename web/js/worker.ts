// The worker's loop: hand over every waiting request, do one slice of work, and listen again.

import init, { Server } from "worker-bindings";

const inbox: Uint8Array[] = [];
let server: Server | undefined;

// Unlike a timer, a message to oneself is neither delayed nor slowed in a hidden tab.
const alarm = new MessageChannel();
let isAwake = false;

function wake(): void {
  if (!isAwake) alarm.port2.postMessage(null);
  isAwake = true;
}

alarm.port1.onmessage = () => {
  isAwake = false;
  if (!server) return;
  for (const request of inbox.splice(0)) server.receive(request);
  if (server.work()) wake();
};

async function start(module: WebAssembly.Module): Promise<void> {
  await init({ module_or_path: module });
  server = new Server((response) => postMessage(response, { transfer: [response.buffer] }));
  wake();
}

addEventListener("message", ({ data }: MessageEvent<Uint8Array | WebAssembly.Module>) => {
  if (data instanceof Uint8Array) {
    inbox.push(data);
    wake();
  } else {
    start(data).catch(reportError);
  }
});
