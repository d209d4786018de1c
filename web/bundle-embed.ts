// Bundles embed.js, and the parts that it imports on first need. They share the page's WebAssembly.
// The same sources then make the npm package.

import { basename } from "node:path";
import { build, type BuildOptions } from "esbuild";
import { bundlePackage } from "./package/bundle";

/** Takes the options of the page's own bundle. */
export async function bundleEmbed(page: BuildOptions): Promise<void> {
  const style = await build({ entryPoints: ["static/styles/embed.css"], bundle: true, minify: true, write: false });
  const define = { ...page.define, EMBED_STYLE: JSON.stringify(style.outputFiles[0]?.text) };
  const { metafile } = await build({
    ...page,
    define,
    entryPoints: { "embed-live": "web/js/embed/live.ts", "embed-run": "web/js/embed/run-part.ts" },
    metafile: true,
  });
  const parts = Object.entries(metafile.outputs).flatMap(([path, { entryPoint }]) => (entryPoint ? basename(path) : []));
  await build({
    ...page,
    define: { EMBED_PARTS: JSON.stringify(parts.join()) },
    entryPoints: { embed: "web/js/embed/loader.ts" },
    entryNames: "[name]",
    minify: true,
  });
  await bundlePackage({ ...page, define });
}
