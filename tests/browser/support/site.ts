// A plain static host on loopback. It serves a folder from a sub-folder, as GitHub Pages does.

import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join } from "node:path";

export const DIST = join(import.meta.dirname, "../../../dist");

const PREFIX = "/some/folder/";
const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

export interface Site {
  url: string;
  /** Every file that has been sent, in order. */
  sent: { path: string; body: Buffer }[];
  close(): void;
}

export async function serve(folder = DIST, headers: Record<string, string> = {}): Promise<Site> {
  const sent: Site["sent"] = [];
  const server = createServer((request, response) => {
    const path = new URL(request.url ?? "/", "http://127.0.0.1").pathname.replace(/\/$/, "/index.html");
    const file = path.startsWith(PREFIX) ? readFile(join(folder, path.slice(PREFIX.length))) : Promise.reject();
    file.then(
      (body) => {
        sent.push({ path: path.slice(PREFIX.length), body });
        response.writeHead(200, { "content-type": TYPES[extname(path)] ?? "text/plain", ...headers }).end(body);
      },
      () => response.writeHead(404).end(),
    );
  });
  await new Promise<void>((listening) => server.listen(0, "127.0.0.1", listening));
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}${PREFIX}`,
    sent,
    close: () => server.close().closeAllConnections(),
  };
}
