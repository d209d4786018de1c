// The workers that load on first use.

import classroomWasm from "classroom-wasm";
import exchangeWasm from "exchange-wasm";
import { type Channel, type OnFailure, type OnResponse, type Program, Thread } from "./thread";

const classroom: Program = { script: CLASSROOM_SCRIPT, wasm: classroomWasm };
const exchange: Program = { script: EXCHANGE_SCRIPT, wasm: exchangeWasm };

let classroomThread: Thread | undefined;

/** All the exercises on a page share one thread. */
export function classroomWorker(onResponse: OnResponse, onFailure: OnFailure): Channel {
  if (!classroomThread?.isAlive) classroomThread = new Thread(classroom);
  return classroomThread.open({ onResponse, onFailure });
}

/** It has a thread of its own, so that closing it cancels the work. */
export const exchangeWorker = (onResponse: OnResponse, onFailure: OnFailure): Channel =>
  new Thread(exchange).open({ onResponse, onFailure });
