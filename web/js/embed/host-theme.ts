// Tells whether the page around an element is dark. Sites switch in many ways, but all change the colour of the text.

/** In Oklab. The dullest text on dark pages lies just above, and the palest on light pages just below. */
const LIGHT_TEXT = 0.62;

/** Calls back now, and whenever the answer may have changed. The element that it returns must inherit the colour. */
export function watchHostTheme(onTheme: (isDark: boolean) => void, signal: AbortSignal): HTMLElement {
  const probe = document.createElement("div");
  // Its colour has a transition, which is the one event for a change of an inherited value.
  probe.className = "probe";
  const inOklab = probe.appendChild(document.createElement("div"));
  const judge = () => {
    // Not `currentcolor`: Chromium fails to update a mix of that.
    const { color } = getComputedStyle(probe);
    inOklab.style.color = `color-mix(in oklab, ${color}, ${color})`;
    onTheme(Number(/^oklab\(([\d.]+)/.exec(getComputedStyle(inOklab).color)?.[1]) > LIGHT_TEXT);
  };
  probe.addEventListener("transitionend", judge);
  // There are no transitions while the element is hidden, or is being moved.
  const sight = new IntersectionObserver(judge);
  const size = new ResizeObserver(judge);
  sight.observe(probe);
  size.observe(probe);
  signal.addEventListener("abort", () => [sight, size].forEach((observer) => observer.disconnect()));
  queueMicrotask(judge);
  return probe;
}
