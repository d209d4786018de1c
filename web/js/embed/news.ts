// Turns what the app tells into the element's events. web/app/src/host.rs declares `News` as `Host`.

export interface Listener {
  /** The link to the playground may have changed. */
  onLink(): void;
  onEvent(type: string, detail: object): void;
}

export class News {
  /** Of an exercise. */
  link: string | undefined;
  #marks: [table: string, bits: Uint8Array][] = [];
  #results: Record<string, object> = {};

  constructor(
    private readonly listener: Listener,
    private readonly signal: AbortSignal,
    private readonly exercise = "",
  ) {}

  marks(table: string, bits: Uint8Array): void {
    // The view is of WebAssembly's memory, and good only until this returns.
    this.#marks.push([table, bits.slice()]);
  }

  size(name: string, bit: number, size: number, withRepeats: number, least: number, optimal: boolean): void {
    const marks = this.#marks;
    let rows: { table: string; row: number }[] | undefined;
    this.#results[name.toLowerCase()] = {
      size,
      optimal,
      lower_bound: least,
      file_rows: withRepeats,
      // There may be a million, and most pages never look.
      get deleted() {
        return (rows ??= marks.flatMap(([table, bits]) => [...bits].flatMap((has, at) => (has & bit ? [{ table, row: at + 1 }] : []))));
      },
    };
  }

  /** A result follows its `marks` and `size`s. */
  tell(kind: string, text: string): void {
    const results = this.#results;
    [this.#marks, this.#results] = [[], {}];
    if (kind === "link") this.link = text;
    // The app is in the middle of its work, and must not be called back.
    queueMicrotask(() => {
      if (this.signal.aborted) return;
      this.listener.onLink();
      if (kind === "result") this.listener.onEvent(kind, { version: 1, text, results });
      if (kind === "verdict") this.listener.onEvent(kind, { exercise: this.exercise, verdict: text });
    });
  }
}
