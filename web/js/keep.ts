// What keeping work needs beyond Web Storage. web/app/src/host.rs declares the same.

const PARTS = "parts";

const done = <T>(request: IDBRequest<T>): Promise<T> =>
  new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });

/** Resolves once the transaction has been committed. */
async function transact<T>(mode: IDBTransactionMode, act: (parts: IDBObjectStore) => Promise<T>): Promise<T> {
  const opening = indexedDB.open("deltarules", 1);
  opening.onupgradeneeded = () => opening.result.createObjectStore(PARTS);
  const database = await done(opening);
  try {
    const transaction = database.transaction(PARTS, mode);
    const committed = new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
    });
    return (await Promise.all([act(transaction.objectStore(PARTS)), committed]))[0];
  } finally {
    database.close();
  }
}

export function putPart(key: string, view: Uint8Array): Promise<unknown> {
  // The view is of WebAssembly's memory, and good only until this returns.
  const bytes = view.slice();
  return transact("readwrite", (parts) => done(parts.put(bytes, key)));
}

export const getPart = (key: string): Promise<unknown> => transact("readonly", (parts) => done(parts.get(key)));

/** Removes the parts whose keys start with `prefix`, but for those in `kept`. What fails now goes next time. */
export const pruneParts = (prefix: string, kept: string[]): Promise<unknown> =>
  transact("readwrite", async (parts) => {
    const keys = await done(parts.getAllKeys(IDBKeyRange.bound(prefix, `${prefix}\uffff`)));
    for (const key of keys) if (!kept.includes(String(key))) parts.delete(key);
  }).catch(() => undefined);

const claimed = new Set<string>();

/** Whether this tab alone may write that work. The claim lasts as long as the tab. */
export async function claim(id: string): Promise<boolean> {
  if (!claimed.has(id) && (await (navigator.locks ? lock(id) : markAsOpen(id)).catch(() => false))) claimed.add(id);
  return claimed.has(id);
}

const lock = (id: string): Promise<boolean> =>
  new Promise((resolve, reject) => {
    const hold = (held: Lock | null) => {
      resolve(held !== null);
      return held && new Promise(() => {});
    };
    navigator.locks.request(`deltarules.${id}`, { ifAvailable: true }, hold).catch(reject);
  });

/**
 * Plain HTTP has no locks, so a mark in storage stands in for one. A tab that crashes leaves its mark behind. That
 * costs one copy of its work, which is the safe way to be wrong.
 */
async function markAsOpen(id: string): Promise<boolean> {
  const key = `deltarules.open.${id}`;
  if (localStorage.getItem(key)) return false;
  localStorage.setItem(key, "in a tab");
  addEventListener("pagehide", () => localStorage.removeItem(key));
  // While the page waited in the browser's history, another tab may have taken the work over.
  addEventListener("pageshow", ({ persisted }) => persisted && location.reload());
  return true;
}

let persisting: Promise<unknown> | undefined;

/** Asks the browser, once, not to clear the storage when space runs low. Firefox passes the question on to the user. */
export function askToPersist(): void {
  persisting ??= navigator.storage?.persist?.().catch(() => {});
}

export const uniqueId = (): string => Date.now().toString(36) + Math.random().toString(36).slice(2, 8);

export const spellTime = (time: number): string =>
  new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

const askFirst = (event: Event) => event.preventDefault();

/** Has the browser ask before the page is left. */
export function guardLeaving(isOn: boolean): void {
  if (isOn) addEventListener("beforeunload", askFirst);
  else removeEventListener("beforeunload", askFirst);
}
