// Trunk's last step: bundles its output with the TypeScript and the styles.
// Each file is named by its content and the worker's script is part of the page's, so versions never mix.

import { appendFile, readFile, rm, writeFile } from "node:fs/promises";
import { basename, join, resolve } from "node:path";
import { build, type BuildOptions } from "esbuild";
import { bundleEmbed } from "./bundle-embed";
import { numberImports } from "./slim/imports";
import { slim } from "./slim/module";

const site = process.env.TRUNK_STAGING_DIR;
if (!site) throw new Error("run this through trunk");

const fromTrunk = {
  "app-bindings": join(site, "deltarules-app.js"),
  "app-wasm": join(site, "deltarules-app_bg.wasm"),
  "fast-bindings": join(site, "deltarules-fast.js"),
  "fast-wasm": join(site, "deltarules-fast_bg.wasm"),
  "classroom-bindings": join(site, "deltarules-classroom-worker.js"),
  "classroom-wasm": join(site, "deltarules-classroom-worker_bg.wasm"),
  "exchange-bindings": join(site, "deltarules-exchange.js"),
  "exchange-wasm": join(site, "deltarules-exchange_bg.wasm"),
};

// The app's timers go through the host, which says why.
await appendFile(fromTrunk["app-bindings"], `import { setTimeout } from "app-host";\n`);

const isRelease = process.env.TRUNK_PROFILE === "release";
if (isRelease) {
  await writeFile(fromTrunk["app-wasm"], slim(await readFile(fromTrunk["app-wasm"])));
  const paths = Object.values(fromTrunk);
  const files = await Promise.all(paths.map((path) => readFile(path)));
  numberImports(files);
  await Promise.all(paths.map((path, index) => writeFile(path, files[index]!)));
}

const common = {
  bundle: true,
  format: "esm",
  target: "es2022",
  charset: "utf8",
  // wasm-bindgen names a module once for each function that it imports directly.
  logOverride: { "duplicate-object-key": "silent" },
  minify: isRelease,
  alias: {
    ...fromTrunk,
    "app-host": resolve("web/js/host.ts"),
    "@codemirror/language": resolve("web/js/editor/plain-language.cts"),
    "@lezer/common": resolve("web/js/editor/plain-language.cts"),
  },
} satisfies BuildOptions;

/** A worker's script, around the given bindings, as a string literal. */
async function workerScript(bindings: string, entry = "web/js/workers/loop.ts"): Promise<string> {
  const { outputFiles } = await build({
    ...common,
    entryPoints: [entry],
    alias: { "worker-bindings": bindings },
    inject: ["web/js/workers/instantiate.ts"],
    define: { "WebAssembly.instantiate": "instantiate" },
    write: false,
  });
  return JSON.stringify(outputFiles[0]?.text);
}

const shared = {
  ...common,
  define: {
    ENGINE_SCRIPT: await workerScript(fromTrunk["fast-bindings"]),
    RUN_SCRIPT: await workerScript(fromTrunk["fast-bindings"], "web/js/workers/run.ts"),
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
  if (name.startsWith("deltarules-app_")) return `<link rel="preload" as="fetch" crossorigin href="${name}">`;
  if (entryPoint === "static/styles/page.css") return `<link rel="stylesheet" href="${name}">`;
  return entryPoint === "web/js/page.ts" ? `<script type="module" src="${name}"></script>` : "";
});
const index = join(site, "index.html");
await writeFile(index, (await readFile(index, "utf8")).replace("</head>", `${links.join("\n")}\n</head>`));
await Promise.all(Object.values(fromTrunk).map((path) => rm(path)));
