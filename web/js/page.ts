// Starts the full page.

import init, { mount } from "app-bindings";
import appWasm from "app-wasm";
import { compile } from "./compile";
import { restoreTheme } from "./theme";
import { expectFiles } from "./workers/engine";

restoreTheme();
const root = document.getElementById("playground")!;
root.addEventListener("click", ({ target }) => (target as HTMLInputElement).type === "file" && expectFiles());
root.addEventListener("dragenter", ({ dataTransfer }) => dataTransfer?.types.includes("Files") && expectFiles());
try {
  await init({ module_or_path: compile(appWasm) });
  mount(root);
} catch (error) {
  root.textContent = `The playground could not start. Try loading the page again. ${String(error)}`;
}
