// Shrinks the module that the first visit loads, beyond what the compiler and wasm-opt do.
//
// A panic in WebAssembly ends as a trap, and nothing reads its message. So the code that would word the message
// traps at once instead, and the file names and line numbers are blanked. If a later compiler names those
// functions otherwise, the module only grows, which a browser test notices.

import binaryen from "binaryen";
import { withRankedNames } from "./order";

/** Functions that never return. */
const PANICS = /^core::(panicking::|cell::panic_|(option|result)::(unwrap|expect)_failed|str::slice_error_fail|slice::index::slice_\w+_fail)/;
/** Functions that only a panic calls, or an error that postcard drops. So nothing that users see may use `{:?}`. */
const WORDINGS = /as core::fmt::Debug>::fmt|impl core::fmt::Debug for|serde_core::de::(Unexpected|WithDecimalPoint) as core::fmt::Display/;

/** The package's types leave these out. */
interface Segments {
  getDataSegmentInfo(segment: binaryen.DataSegmentRef): { data: ArrayBuffer; offset: number };
}
const { setBody } = (binaryen as unknown as { Function: { setBody(func: number, body: number): void } }).Function;

function trapEarly(module: binaryen.Module): void {
  for (let index = 0; index < module.getNumFunctions(); index++) {
    const { name, body } = binaryen.getFunctionInfo(module.getFunctionByIndex(index));
    const path = name
      .replace(/\\([\da-f]{2})/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)))
      .replace(/\[[\da-f]+\]/g, "");
    if (body && (PANICS.test(path) || WORDINGS.test(path))) {
      setBody(module.getFunctionByIndex(index), module.unreachable());
    }
  }
}

/** Blanks each `core::panic::Location` in constant data: four words, of which two point at a source file's name. */
function blankLocations(data: Buffer, address: number): void {
  const names = new Map<number, number>();
  for (let at = -address & 3; at + 16 <= data.length; at += 4) {
    const start = data.readUInt32LE(at) - address;
    const end = start + data.readUInt32LE(at + 4);
    if (start < 0 || end - start < 4 || data.toString("latin1", end - 3, end + 1) !== ".rs\0") continue;
    if (!/^[^\0\n]+$/.test(data.toString("latin1", start, end))) continue;
    names.set(start, end);
    data.fill(0, at, at + 16);
  }
  for (const [start, end] of names) data.fill(0, start, end);
}

function read(wasm: Uint8Array): binaryen.Module {
  const module = binaryen.readBinary(wasm);
  const { BulkMemory, BulkMemoryOpt, Multivalue, MutableGlobals, NontrappingFPToInt, ReferenceTypes, SignExt } = binaryen.Features;
  module.setFeatures(BulkMemory | BulkMemoryOpt | Multivalue | MutableGlobals | NontrappingFPToInt | ReferenceTypes | SignExt);
  return module;
}

export function slim(wasm: Buffer): Uint8Array {
  const original = read(wasm);
  const { data, offset } = (original as unknown as Segments).getDataSegmentInfo(original.getDataSegmentByIndex(0));
  original.dispose();
  const start = wasm.indexOf(new Uint8Array(data));
  blankLocations(wasm.subarray(start, start + data.byteLength), offset);

  const module = read(wasm);
  trapEarly(module);
  binaryen.setOptimizeLevel(2);
  binaryen.setShrinkLevel(2);
  // Inlining makes the module shorter, but its gzip longer.
  binaryen.setOneCallerInlineMaxSize(0);
  module.optimize();
  const ranked = read(withRankedNames(module));
  ranked.runPasses(["reorder-functions-by-name", "strip-producers", "strip-target-features"]);
  return ranked.emitBinary();
}
