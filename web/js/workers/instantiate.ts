// Takes the place of `WebAssembly.instantiate` in workers, so that one script starts both of the engine's modules.
// They export the same server, but the app's also imports the page's functions, which a worker never calls.

export function instantiate(module: WebAssembly.Module, given: WebAssembly.Imports): WebAssembly.Instance {
  const [bindings] = Object.values(given);
  const imports: WebAssembly.Imports = {};
  for (const { module: from, name } of WebAssembly.Module.imports(module)) {
    const absent = (): never => {
      throw new Error(`${name} cannot be called in a worker`);
    };
    (imports[from] ??= {})[name] = bindings?.[name] ?? absent;
  }
  return new WebAssembly.Instance(module, imports);
}
