// Starts the full page.

import init, { mount } from "app-bindings";
import appWasm from "app-wasm";
import { compile } from "./compile";
import { panicListeners } from "./panic";
import { isSupported } from "./support";
import { restoreTheme } from "./theme";
import { prepareWorker } from "./workers/thread";

/** It is plain HTML, because the app may be what has failed. */
function offerBugReport(message: string, isOfApp: boolean): void {
  if (document.querySelector("dialog.bug")) return;
  const dialog = document.querySelector<HTMLTemplateElement>("#bug")!.content.firstElementChild!.cloneNode(true) as HTMLDialogElement;
  const report = dialog.querySelector("textarea")!;
  report.value = `${message}\n\n${import.meta.url}\n${navigator.userAgent}`;
  report.onfocus = () => report.select();
  if (isOfApp) dialog.querySelector("button")!.textContent = "Load the page again";
  dialog.onclose = () => (isOfApp ? location.reload() : dialog.remove());
  document.body.appendChild(dialog).showModal();
}

// Otherwise the page's own text says what it takes.
if (isSupported()) {
  restoreTheme();
  panicListeners.add(offerBugReport);
  // If this fails, the first run says so.
  prepareWorker().catch(() => {});
  const root = document.getElementById("playground")!;
  init({ module_or_path: compile(appWasm) }).then(
    () => mount(root),
    (error: unknown) => {
      root.querySelector(".loading")!.textContent = `The playground could not start. Try loading the page again. ${String(error)}`;
    },
  );
}
