// Starts the full page.

import init, { mount } from "app-bindings";
import appWasm from "app-wasm";
import { compile } from "./compile";
import { restoreTheme } from "./theme";

restoreTheme();
const root = document.getElementById("playground")!;
try {
  await init({ module_or_path: compile(appWasm) });
  mount(root);
} catch (error) {
  root.textContent = `The playground could not start. Try loading the page again. ${String(error)}`;
}
