// Fetches WebAssembly from beside this script.

export async function compile(path: string): Promise<WebAssembly.Module> {
  const response = await fetch(new URL(path, import.meta.url)).catch(() => {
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
