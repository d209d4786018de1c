// Light or dark. It is set here rather than in Rust, so that it holds from the first paint.

const KEY = "deltarules.theme";
const root = document.documentElement.style;

export function restoreTheme(): void {
  try {
    root.colorScheme = localStorage.getItem(KEY) ?? "";
  } catch {
    // Storage is blocked: the system's choice holds.
  }
}

/** Switching back to the system's choice follows the system again. */
export function switchTheme(): void {
  const [system, other] = matchMedia("(prefers-color-scheme: dark)").matches ? ["dark", "light"] : ["light", "dark"];
  root.colorScheme = (root.colorScheme || system) === system ? other : "";
  try {
    localStorage.setItem(KEY, root.colorScheme);
  } catch {
    // The choice then lasts as long as the page.
  }
}
