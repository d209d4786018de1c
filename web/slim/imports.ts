// wasm-bindgen ends the name of each import with a hash, which does not compress.

/** Puts a number in each hash's place. It is the same in all files, because one script starts two modules. */
export function numberImports(files: Buffer[]): void {
  const hashesOf = new Map<string, string[]>();
  for (const file of files) {
    for (const found of file.toString("latin1").matchAll(/(__wbg_\w+?_)([\da-f]{16})(?!\w)/g)) {
      const [name, hash] = [found[1]!, found[2]!];
      const hashes = hashesOf.get(name) ?? [];
      if (!hashes.includes(hash)) hashesOf.set(name, [...hashes, hash]);
      file.write(String(hashesOf.get(name)!.indexOf(hash)).padStart(16, "0"), found.index + name.length);
    }
  }
}
