// The last step of a build: gives the finished site in the folder $1 its version and its service worker.

import { readdir, readFile, writeFile } from "node:fs/promises";
import { join, posix, relative } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { type Build, digest, SERVICE_WORKER } from "../offline/protocol";

const site = process.argv[2];
if (!site) throw new Error("name the site's folder");

async function bundle(entry: string, format: "esm" | "iife", define: Record<string, string>): Promise<string> {
  const entryPoints = [join(import.meta.dirname, "../offline", entry)];
  const { outputFiles } = await build({ entryPoints, define, format, bundle: true, minify: true, target: "es2022", write: false });
  return outputFiles[0]!.text;
}

const isPage = (path: string): boolean => path.endsWith(".html");

/** Other people's pages load these, and the site's own never do. */
const isForEmbeds = (path: string): boolean => /^embed\.\w+$/.test(path);

async function readSite(folder: string): Promise<Map<string, Buffer<ArrayBuffer>>> {
  const entries = await readdir(folder, { recursive: true, withFileTypes: true });
  const paths = entries.filter((entry) => entry.isFile()).map((entry) => relative(folder, join(entry.parentPath, entry.name)));
  const own = paths.filter((path) => !isForEmbeds(path)).toSorted();
  return new Map(await Promise.all(own.map(async (path) => [path, await readFile(join(folder, path))] as const)));
}

const files = await readSite(site);
const index = String(files.get("index.html"));
// `trunk serve` has put its live reload into the page. A stored copy would outlive that server, and confuse.
if (index.includes(".well-known/trunk/ws")) process.exit();

const linked = [...index.matchAll(/\b(?:href|src)="(?:\.\/)?([^"]+)"/g)].map((match) => match[1]!);
const firstVisit = ["index.html", ...linked.filter((path) => files.has(path))];
const rest = [...files].filter(([path]) => !firstVisit.includes(path));
const megabytes = rest.reduce((sum, [, bytes]) => sum + gzipSync(bytes, { level: 1 }).length, 0) / 1e6;
const script = Buffer.from(await bundle("page.ts", "esm", { REST_IN_MEGABYTES: `"about ${Math.ceil(megabytes)}"` }));
const worker = (of: Build | null): Promise<string> => bundle("service-worker/main.ts", "iife", { BUILD: JSON.stringify(of) });

const everything = [...files].flatMap(([path, bytes]) => [Buffer.from(path), bytes]);
const version = await digest(Buffer.concat([...everything, script, Buffer.from(await worker(null))]));
const scriptName = `offline-${version}.js`;
await writeFile(join(site, scriptName), script);

const digests = { [scriptName]: await digest(script) };
for (const [path, bytes] of files) {
  digests[path] = isPage(path) ? "" : await digest(bytes);
  if (!isPage(path)) continue;
  const tag = `<script type="module" src="${posix.relative(posix.dirname(path), ".") || "."}/${scriptName}"></script>`;
  await writeFile(join(site, path), String(bytes).replace("</head>", `${tag}\n</head>`));
}
await writeFile(join(site, SERVICE_WORKER), await worker({ version, digests, firstVisit: [...firstVisit, scriptName] }));
