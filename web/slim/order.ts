// Puts like functions next to each other, because gzip finds a repeat only within 32 KB.

import type binaryen from "binaryen";

/** Bytes in a row that two functions must share to count as alike. */
const RUN = 6;
/** Bytes of the latest functions that the next one should resemble. */
const WINDOW = 24_000;
const CODE_SECTION = 10;

function functionBodies(wasm: Buffer): Buffer[] {
  let at = 8;
  const number = (): number => {
    let value = 0;
    for (let shift = 0; ; shift += 7) {
      const byte = wasm[at++]!;
      value |= (byte & 127) << shift;
      if (byte < 128) return value;
    }
  };
  const sized = (): Buffer => {
    const size = number();
    return wasm.subarray(at, (at += size));
  };
  while (wasm[at++] !== CODE_SECTION) sized();
  number();
  return Array.from({ length: number() }, sized);
}

/** Each next one is that with the largest share of its runs in the window. A rare run weighs more. */
function byLikeness(bodies: Buffer[]): number[] {
  const runs = bodies.map(
    (body) => new Set(Array.from({ length: body.length - RUN + 1 }, (_, at) => body.toString("latin1", at, at + RUN))),
  );
  const users = new Map<string, { all: number[]; inWindow: number }>();
  for (const [index, own] of runs.entries()) {
    for (const run of own) (users.get(run) ?? users.set(run, { all: [], inWindow: 0 }).get(run)!).all.push(index);
  }
  const shared = new Float64Array(bodies.length);
  const window = { oldest: 0, size: 0 };
  const move = (index: number, by: 1 | -1): void => {
    window.size += by * bodies[index]!.length;
    for (const run of runs[index]!) {
      const user = users.get(run)!;
      user.inWindow += by;
      if (user.inWindow !== Math.max(by, 0)) continue;
      for (const other of user.all) shared[other]! += by / Math.sqrt(user.all.length);
    }
  };
  const likeness = (index: number): number => shared[index]! / (runs[index]!.size + RUN);

  const [order, left] = [[] as number[], new Set(bodies.keys())];
  while (left.size) {
    const next = [...left].reduce((best, index) => (likeness(index) > likeness(best) ? index : best));
    left.delete(next);
    order.push(next);
    move(next, 1);
    while (window.size > WINDOW && window.oldest < order.length - 1) move(order[window.oldest++]!, -1);
  }
  return order;
}

const leb128 = (value: number): number[] => (value < 128 ? [value] : [(value & 127) | 128, ...leb128(value >>> 7)]);
const withSize = (bytes: number[]): number[] => leb128(bytes.length).concat(bytes);
const text = (letters: string): number[] => withSize([...Buffer.from(letters)]);

/** The same module, with each function named by its place: binaryen can sort by name, but takes no order. */
export function withRankedNames(module: binaryen.Module): Uint8Array {
  const wasm = Buffer.from(module.emitBinary());
  const bodies = functionBodies(wasm);
  const imported = module.getNumFunctions() - bodies.length;
  const ranks = [...byLikeness(bodies).entries()].toSorted(([, a], [, b]) => a - b);
  const names = ranks.flatMap(([rank, index]) => [...leb128(imported + index), ...text(`f${String(rank).padStart(7, "0")}`)]);
  const section = [0, ...withSize([...text("name"), 1, ...withSize(leb128(ranks.length).concat(names))])];
  return Buffer.concat([wasm, Buffer.from(section)]);
}
