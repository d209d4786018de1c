// The command line that the page is compared with.

import { resolve } from "node:path";

export const COMMAND = resolve(import.meta.dirname, "../../..", process.env.DELTARULES ?? "target/debug/deltarules");
