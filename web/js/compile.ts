// Fetches WebAssembly from beside this script.

export async function compile(path: string): Promise<WebAssembly.Module> {
  const response = await fetch(new URL(path, import.meta.url));
  if (!response.ok) throw new Error(`${path} could not be fetched (${response.status})`);
  // Streaming insists on the right media type, which not every static host sends.
  return response.headers.get("content-type") === "application/wasm"
    ? WebAssembly.compileStreaming(response)
    : WebAssembly.compile(await response.arrayBuffer());
}
