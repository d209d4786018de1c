// What embed.js imports for `run`.

export { run } from "../run";
export { fastModule as prepare } from "../workers/runner";
