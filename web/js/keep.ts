// What keeping work needs beyond Web Storage. web/app/src/keep/host.rs declares the same.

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
export const claim = (id: string): Promise<boolean> =>
  new Promise<boolean>((resolve, reject) => {
    if (claimed.has(id)) return resolve(true);
    const hold = (lock: Lock | null) => {
      resolve(lock !== null);
      return lock && claimed.add(id) && new Promise(() => {});
    };
    navigator.locks.request(`deltarules.${id}`, { ifAvailable: true }, hold).catch(reject);
  }).catch(() => false);

export const uniqueId = (): string => Date.now().toString(36) + Math.random().toString(36).slice(2, 8);

export const spellTime = (time: number): string =>
  new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

const askFirst = (event: Event) => event.preventDefault();

/** Has the browser ask before the page is left. */
export function guardLeaving(isOn: boolean): void {
  if (isOn) addEventListener("beforeunload", askFirst);
  else removeEventListener("beforeunload", askFirst);
}
