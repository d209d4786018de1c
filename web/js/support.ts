// Tells a browser that is too old. docs/limits.md and web/index.html name the same versions.

export const TOO_OLD = "this browser is too old. It takes Chrome or Edge 123, Firefox 121, Safari 17.5, or a later version.";

/** These are the newest things in use: a browser that has them has the rest. */
export const isSupported = (): boolean => CSS.supports("color", "light-dark(red, red)") && CSS.supports("selector(:has(a))");
