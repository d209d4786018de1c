// From outside, a key seems to be pressed on the element itself, so the host cannot tell that the reader is typing.

const TAKES_TEXT = "input:not([type=checkbox]), textarea, [contenteditable], .viewport";
const MOVES = /^(Arrow.*|Home|End|Page.*|Backspace|Delete|Enter| )$/;

function isOurs(event: KeyboardEvent): boolean {
  if (event.defaultPrevented || MOVES.test(event.key)) return true;
  if (!(event.target as Element).matches(TAKES_TEXT)) return false;
  // AltGr, which types letters, arrives as Ctrl+Alt.
  const isCommand = (event.ctrlKey || event.metaKey) && !event.altKey;
  return isCommand ? /^[acvxyz]$/i.test(event.key) : !/^(Tab|Escape|F\d+)$/.test(event.key);
}

/** Keeps the keys that mean something inside `frame` from the host. All others still reach it. */
export function containKeys(frame: HTMLElement): void {
  for (const type of ["keydown", "keypress", "keyup"] as const) {
    frame.addEventListener(type, (event) => isOurs(event) && event.stopPropagation());
  }
  for (const type of ["paste", "cut", "beforeinput", "input"]) frame.addEventListener(type, (event) => event.stopPropagation());
}
