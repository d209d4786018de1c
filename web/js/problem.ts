// What `run` and its worker say of a fault, or of something worth knowing.

export interface Problem {
  message: string;
  help?: string | undefined;
  /** A fault of an option has none. */
  severity?: "error" | "warning" | "note" | undefined;
  /** Where in the document, from 1. */
  line?: number | undefined;
  column?: number | undefined;
}
