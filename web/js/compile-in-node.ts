// Reads WebAssembly from beside this script, where `fetch` takes no files.

const modules = new Map<string, Promise<WebAssembly.Module>>();

export function compile(path: string): Promise<WebAssembly.Module> {
  const { readFile } = process.getBuiltinModule("node:fs/promises");
  if (!modules.has(path)) modules.set(path, readFile(new URL(path, import.meta.url)).then((bytes) => WebAssembly.compile(bytes)));
  return modules.get(path)!;
}
