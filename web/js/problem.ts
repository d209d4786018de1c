// What `run` and its worker say of a fault.

export interface Problem {
  message: string;
  help?: string | undefined;
  /** Where in the document, from 1. */
  line?: number | undefined;
  column?: number | undefined;
}
