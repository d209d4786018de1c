// What embed.js imports for `run`.

export { run } from "../run";
export { prepareWorker as prepare } from "../workers/thread";
