// Fetches WebAssembly from beside this script.

const modules = new Map<string, Promise<WebAssembly.Module>>();

/** A module is compiled once, so another worker starts at once, and offline. A failure is not remembered. */
export function compile(path: string): Promise<WebAssembly.Module> {
  if (!modules.has(path)) {
    modules.set(path, download(path));
    modules.get(path)!.catch(() => modules.delete(path));
  }
  return modules.get(path)!;
}

async function download(path: string): Promise<WebAssembly.Module> {
  const url = new URL(path, import.meta.url);
  // In Node, `fetch` takes no files.
  const files = url.protocol === "file:" && globalThis.process?.getBuiltinModule?.("node:fs/promises");
  if (files) return WebAssembly.compile(await files.readFile(url));
  const response = await fetch(url).catch(() => {
    throw new Error("the site cannot be reached, and this part is not stored for offline use");
  });
  // Some hosts answer for a missing file with their front page.
  if (response.status === 404 || (response.ok && response.headers.get("content-type")?.startsWith("text/html"))) {
    throw new Error("the site has been updated, so this page needs a reload");
  }
  if (!response.ok) throw new Error(`${path} could not be fetched (${response.status})`);
  // Streaming insists on the right media type, which not every static host sends.
  return response.headers.get("content-type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}
