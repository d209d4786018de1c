// Imports what embed.js leaves out. The files are named by their content, so a new version of the site drops them.

export interface Parts {
  live: typeof import("./live");
  run: typeof import("./run-part");
}

/** The full page, which lies beside embed.js. */
export const playground: string | undefined = new URL(".", import.meta.url).href;

let names: string = EMBED_PARTS;
let renewal: Promise<void> | undefined;

/** Reads the names from the embed.js that the site has now. That also replaces the one in the browser's cache. */
function renewNames(): Promise<void> {
  renewal ??= fetch(import.meta.url, { cache: "reload" })
    .then(async (response) => void (response.ok && (names = await response.text())))
    .catch(() => {})
    .finally(() => (renewal = undefined));
  return renewal;
}

/** Resolves once `prepare` has fetched all that the part needs, from one version of the site. */
export async function load<Name extends keyof Parts>(
  name: Name,
  prepare: (part: Parts[Name]) => Promise<unknown>,
): Promise<Parts[Name]> {
  const current = () => new RegExp(`embed-${name}-\\w{8}\\.js`).exec(names)?.[0];
  const file = current();
  try {
    const part = (await import(`${playground}${file}`)) as Parts[Name];
    await prepare(part);
    return part;
  } catch (error) {
    await renewNames();
    if (!current() || current() === file) throw error;
    return load(name, prepare);
  }
}
