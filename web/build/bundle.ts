// Trunk's next step: bundles its output with the TypeScript and the styles, as the page, embed.js and the npm package.
// Each file is named by its content and the worker's script is part of the page's, so versions never mix.

import { appendFile, readFile, rm, writeFile } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { build, type BuildOptions } from "esbuild";
import { bundlePackage } from "./package";

const site = process.env.TRUNK_STAGING_DIR;
if (!site) throw new Error("run this through trunk");

const fromTrunk = Object.fromEntries(
  ["app", "worker", "tools"].flatMap((name) => [
    [`${name}-bindings`, join(site, `deltarules-${name}.js`)],
    [`${name}-wasm`, join(site, `deltarules-${name}_bg.wasm`)],
  ]),
);

// The app's timers go through the host, which says why.
await appendFile(fromTrunk["app-bindings"]!, `import { setTimeout } from "app-host";\n`);

const common = {
  bundle: true,
  format: "esm",
  target: "es2022",
  charset: "utf8",
  // wasm-bindgen names a module once for each function that it imports directly.
  logOverride: { "duplicate-object-key": "silent" },
  minify: process.env.TRUNK_PROFILE === "release",
  alias: { ...fromTrunk, "app-host": resolve("web/js/host.ts") },
} satisfies BuildOptions;

/** The bundle of an entry, as a string literal. */
async function literal(entry: string): Promise<string> {
  const { outputFiles } = await build({ ...common, entryPoints: [entry], write: false });
  return JSON.stringify(outputFiles[0]?.text);
}

const options = {
  ...common,
  define: { WORKER_SCRIPT: await literal("web/js/workers/loop.ts"), EMBED_STYLE: await literal("static/styles/embed.css") },
  loader: { ".wasm": "file" },
  outdir: site,
  entryNames: "[name]-[hash]",
  metafile: true,
} satisfies BuildOptions;

const page = await build({ ...options, entryPoints: ["web/js/page.ts", "static/styles/page.css"] });
const links = Object.entries(page.metafile.outputs).map(([path, { entryPoint }]) => {
  const name = basename(path);
  if (/^deltarules-(app|worker)_/.test(name)) return `<link rel="preload" as="fetch" crossorigin href="${name}">`;
  if (entryPoint === "static/styles/page.css") return `<link rel="stylesheet" href="${name}">`;
  return entryPoint === "web/js/page.ts" ? `<script type="module" src="${name}"></script>` : "";
});
const index = join(site, "index.html");
await writeFile(index, (await readFile(index, "utf8")).replace("</head>", `${links.join("\n")}\n</head>`));

// embed.js imports these two on first need.
const parts = await build({ ...options, entryPoints: { "embed-live": "web/js/embed/live.ts", "embed-run": "web/js/embed/run-part.ts" } });
const names = Object.entries(parts.metafile.outputs).flatMap(([path, { entryPoint }]) => (entryPoint ? basename(path) : []));
await build({
  ...options,
  define: { EMBED_PARTS: JSON.stringify(names.join()) },
  entryPoints: { embed: "web/js/embed/loader.ts" },
  entryNames: "[name]",
  minify: true,
});

await bundlePackage(options);
await Promise.all(Object.values(fromTrunk).map((path) => rm(path)));
