// embed.js. It must stay small, and imports all else on first need.

import { defineElement } from "./element";
import { upgradeFences } from "./fences";
import { fillFrame } from "./frame";

export { run } from "./lazy-run";

if (typeof document !== "undefined") {
  const { searchParams } = new URL(import.meta.url);
  defineElement();
  if (searchParams.has("fences")) upgradeFences();
  if (searchParams.has("frame")) fillFrame();
}
