// Fills embed.html, the page for iframes: its fragment is that of a link, and its query gives attributes.

import { CHOICES } from "./attributes";

export function fillFrame(): void {
  const element = document.createElement("delta-playground");
  // A link may be to any view.
  element.setAttribute("views", "all");
  for (const [name, value] of new URLSearchParams(location.search)) {
    if (CHOICES.includes(name)) element.setAttribute(name, value);
  }
  const follow = () => {
    if (/^#(doc|exercises|course)\b/.test(location.hash)) element.setAttribute("src", location.hash);
  };
  follow();
  addEventListener("hashchange", follow);
  document.documentElement.style.colorScheme = element.getAttribute("theme") ?? "";
  document.body.style.margin = element.style.margin = "0";
  document.querySelector("main")?.replaceChildren(element);
}
