// A panic is a fault of ours. Its message and line go to the console, and to whoever can show them.

/** After a panic of the app, nothing that it draws can be trusted. A worker is simply replaced. */
type OnPanic = (message: string, isOfApp: boolean) => void;

export const panicListeners = new Set<OnPanic>();

export function reportPanic(message: string, isOfApp = true): void {
  console.error(message);
  for (const listener of panicListeners) listener(message, isOfApp);
}
