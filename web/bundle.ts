// Trunk's last step: bundles its output with the TypeScript and the styles.
// Each file is named by its content and the worker's script is part of the page's, so versions never mix.

import { appendFile, readFile, rm, writeFile } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { build, type BuildOptions } from "esbuild";
import { bundleEmbed } from "./bundle-embed";

const site = process.env.TRUNK_STAGING_DIR;
if (!site) throw new Error("run this through trunk");

const fromTrunk = {
  "app-bindings": join(site, "deltarules-app.js"),
  "app-wasm": join(site, "deltarules-app_bg.wasm"),
  "worker-bindings": join(site, "deltarules-worker.js"),
  "worker-wasm": join(site, "deltarules-worker_bg.wasm"),
  "classroom-bindings": join(site, "deltarules-classroom-worker.js"),
  "classroom-wasm": join(site, "deltarules-classroom-worker_bg.wasm"),
  "exchange-bindings": join(site, "deltarules-exchange.js"),
  "exchange-wasm": join(site, "deltarules-exchange_bg.wasm"),
};

// The app's timers go through the host, which says why.
await appendFile(fromTrunk["app-bindings"], `import { setTimeout } from "app-host";\n`);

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

/** The one worker loop, around the given bindings, as a string literal. */
async function workerScript(bindings: string): Promise<string> {
  const alias = { "worker-bindings": bindings };
  const { outputFiles } = await build({ ...common, alias, entryPoints: ["web/js/worker.ts"], write: false });
  return JSON.stringify(outputFiles[0]?.text);
}

const shared = {
  ...common,
  define: {
    WORKER_SCRIPT: await workerScript(fromTrunk["worker-bindings"]),
    CLASSROOM_SCRIPT: await workerScript(fromTrunk["classroom-bindings"]),
    EXCHANGE_SCRIPT: await workerScript(fromTrunk["exchange-bindings"]),
  },
  loader: { ".wasm": "file" },
  outdir: site,
  entryNames: "[name]-[hash]",
} satisfies BuildOptions;

const { metafile } = await build({ ...shared, entryPoints: ["web/js/page.ts", "static/styles/page.css"], metafile: true });
await bundleEmbed(shared);

const links = Object.entries(metafile.outputs).map(([path, { entryPoint }]) => {
  const name = basename(path);
  if (/^deltarules-(app|worker)_/.test(name)) return `<link rel="preload" as="fetch" crossorigin href="${name}">`;
  if (entryPoint === "static/styles/page.css") return `<link rel="stylesheet" href="${name}">`;
  return entryPoint === "web/js/page.ts" ? `<script type="module" src="${name}"></script>` : "";
});
const index = join(site, "index.html");
await writeFile(index, (await readFile(index, "utf8")).replace("</head>", `${links.join("\n")}\n</head>`));
await Promise.all(Object.values(fromTrunk).map((path) => rm(path)));
