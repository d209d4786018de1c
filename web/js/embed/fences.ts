// Puts each code block that is marked `deltarules` inside a <delta-playground>, now and whenever one is added.

import { CHOICES } from "./attributes";

const BLOCKS = "pre > code.language-deltarules, pre:is(.language-deltarules, .deltarules), div.language-deltarules";

function upgrade(marked: Element): void {
  if (marked.closest("delta-playground")) return;
  const block = marked.matches("code") ? marked.parentElement! : marked;
  const element = document.createElement("delta-playground");
  for (const holder of [block, ...block.querySelectorAll("pre, code")]) {
    for (const name of [...CHOICES, "src"]) {
      // mdBook makes a class of each word after the language.
      const word = [...holder.classList].find((it) => it.split("=")[0] === name)?.slice(name.length + 1);
      const value = holder.getAttribute(`data-${name}`) ?? holder.getAttribute(name) ?? word;
      if (value !== undefined) element.setAttribute(name, value);
    }
  }
  block.replaceWith(element);
  element.append(block);
}

export function upgradeFences(): void {
  const upgradeAll = () => document.readyState !== "loading" && document.querySelectorAll(BLOCKS).forEach(upgrade);
  upgradeAll();
  document.addEventListener("readystatechange", upgradeAll);
  new MutationObserver(upgradeAll).observe(document, { childList: true, subtree: true });
}
