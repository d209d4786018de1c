// Downloads, the address bar and Web Storage. web/app/src/browser.rs declares the same.

export function download(name: string, type: string, bytes: Uint8Array<ArrayBuffer>): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([bytes], { type }));
  link.download = name;
  link.click();
  // The browser may ask where to save before it reads the data.
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export const fragment = (): string => location.hash;

export const addressWith = (hash: string): string => `${location.href.split("#")[0]}#${hash}`;

export function setFragment(hash: string): void {
  history.replaceState(null, "", hash ? addressWith(hash) : location.pathname + location.search);
}

export function frameHtml(link: string): string {
  const source = new URL(`embed.html${new URL(link).hash}`, link).href.replaceAll("&", "&amp;");
  return `<iframe src="${source}" title="Delta rules example" width="100%" height="720" frameborder="0" loading="lazy"></iframe>`;
}

export const copyText = async (text: string): Promise<void> => navigator.clipboard.writeText(text);

// Where storage is blocked, merely naming it throws.
const area = (isSession: boolean): Storage => (isSession ? sessionStorage : localStorage);

export const storageGet = (isSession: boolean, key: string): string | null => area(isSession).getItem(key);

export function storageSet(isSession: boolean, key: string, value: string | undefined): void {
  if (value === undefined) area(isSession).removeItem(key);
  else area(isSession).setItem(key, value);
}

export const storageKeys = (isSession: boolean): string[] => Object.keys(area(isSession));

export const isQuotaError = (error: unknown): boolean => (error as Error | null)?.name === "QuotaExceededError";

/** Hears an event of the window until it is stopped. */
export class WindowListener {
  readonly #ending = new AbortController();

  constructor(type: string, onEvent: (event: Event) => void) {
    addEventListener(type, onEvent, { signal: this.#ending.signal });
  }

  stop(): void {
    this.#ending.abort();
  }
}
