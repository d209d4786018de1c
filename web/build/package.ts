// Bundles the npm package's code into target/npm, from what the site is built of. scripts/pack adds the rest.

import { readFile, rm } from "node:fs/promises";
import { resolve } from "node:path";
import { gzipSync } from "node:zlib";
import { build, type BuildOptions, type Plugin } from "esbuild";

const FOLDER = "target/npm";

/** `aliases` gives the file of each module whose name ends in `-wasm`. */
function packWasm(aliases: Record<string, string>, level: number): Plugin {
  const names = Object.keys(aliases).filter((name) => name.endsWith("-wasm"));
  const table = `export default { ${names.map((name) => `"${name}": () => import("packed/${name}")`).join()} }`;
  return {
    name: "pack-wasm",
    setup(bundler) {
      bundler.onResolve({ filter: /^\.+\/(compile|parts)$/ }, ({ path }) => ({
        path: resolve("web/package", path.endsWith("parts") ? "parts.ts" : "compile.ts"),
      }));
      bundler.onResolve({ filter: /^packed\// }, ({ path }) => ({ path: path.slice("packed/".length), namespace: "bytes" }));
      bundler.onResolve({ filter: /^\w+-wasm$/ }, ({ path }) => ({ path, namespace: "name" }));
      bundler.onLoad({ filter: /./, namespace: "name" }, ({ path }) =>
        path === "packed-wasm" ? { contents: table } : { contents: path, loader: "text" },
      );
      bundler.onLoad({ filter: /./, namespace: "bytes" }, async ({ path }) => ({
        contents: gzipSync(await readFile(aliases[path]!), { level }),
        loader: "base64",
      }));
    },
  };
}

/** Takes the options of the site's bundles. */
export async function bundlePackage(embed: BuildOptions): Promise<void> {
  await rm(FOLDER, { recursive: true, force: true });
  await build({
    ...embed,
    entryPoints: ["web/package/index.ts"],
    outdir: FOLDER,
    entryNames: "[name]",
    splitting: true,
    plugins: [packWasm(embed.alias ?? {}, embed.minify ? 9 : 1), ...(embed.plugins ?? [])],
  });
}
