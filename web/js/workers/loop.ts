// A worker's loop: hand over every waiting request, do one slice of work, and listen again.

import init, { Server } from "worker-bindings";

/** Without a request, it closes the channel. */
type Request = [channel: number, request: Uint8Array | undefined];
export type ToWorker = WebAssembly.Module | Request;
/** A channel's response or, when it has nothing left to do, the number of requests it has had. */
export type FromWorker = [channel: number, news: Uint8Array | number];

interface Channel {
  server?: Server;
  inbox: Uint8Array[];
  requests: number;
}

const channels = new Map<number, Channel>();
const busy = new Set<number>();
let isReady = false;

// Unlike a timer, a message to oneself is neither delayed nor slowed in a hidden tab.
const alarm = new MessageChannel();
let isAwake = false;

function wake(): void {
  if (!isAwake) alarm.port2.postMessage(null);
  isAwake = true;
}

const tell = (message: FromWorker, transfer: Transferable[] = []): void => postMessage(message, { transfer });

alarm.port1.onmessage = () => {
  isAwake = false;
  if (!isReady) return;
  for (const id of busy) {
    const channel = channels.get(id)!;
    channel.server ??= new Server((response) => tell([id, response], [response.buffer]));
    for (const request of channel.inbox.splice(0)) channel.server.receive(request);
    if (channel.server.work()) {
      wake();
    } else {
      busy.delete(id);
      tell([id, channel.requests]);
    }
  }
};

async function start(module: WebAssembly.Module): Promise<void> {
  await init({ module_or_path: module });
  isReady = true;
  wake();
}

addEventListener("message", ({ data }: MessageEvent<ToWorker>) => {
  if (!Array.isArray(data)) return void start(data).catch(reportError);
  const [id, request] = data as Request;
  const channel = channels.get(id) ?? { inbox: [], requests: 0 };
  if (request) {
    channel.inbox.push(request);
    channel.requests++;
    channels.set(id, channel);
    busy.add(id);
    wake();
  } else {
    channel.server?.free();
    channels.delete(id);
    busy.delete(id);
  }
});
