// Stands in for web/js/compile.ts. Bundlers disagree on how a package finds a file of its own, but all follow an
// import. So each WebAssembly module is a JavaScript one, gzipped and in Base64, which travels as small as the file.

import packed from "packed-wasm";

const modules = new Map<string, Promise<WebAssembly.Module>>();

async function unpack(name: string): Promise<WebAssembly.Module> {
  const { default: base64 } = await packed[name]!();
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return WebAssembly.compile(await new Response(stream).arrayBuffer());
}

export function compile(name: string): Promise<WebAssembly.Module> {
  if (!modules.has(name)) {
    modules.set(name, unpack(name));
    modules.get(name)!.catch(() => modules.delete(name));
  }
  return modules.get(name)!;
}
