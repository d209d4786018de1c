// Stands in for web/js/embed/parts.ts. In a package, the user's bundler names the files.

type Live = typeof import("../js/embed/live");

export const playground = undefined;

export async function load(_name: "live", prepare: (part: Live) => Promise<unknown>): Promise<Live> {
  const part = await import("../js/embed/live");
  await prepare(part);
  return part;
}
