// The app's part of an element: a document or an exercise. web/app/src/embed.rs is its other end.

import { Example, Exercise } from "app-bindings";
import { type Listener, News } from "./news";
import { fetchFile, type Source } from "./source";

export interface Content {
  /** Draws it in `parent`, until `signal` aborts. */
  mount(parent: HTMLElement): void;
  configure?(semantics: string[], views: string[], isReadOnly: boolean): void;
  reset(): void;
  /** The fragment that opens it in the playground. */
  link(): string | undefined;
  save?(): void;
}

export const openContent = async (source: Source, listener: Listener, signal: AbortSignal): Promise<Content> =>
  source.exercise ? openExercise(source.text, source.exercise, listener, signal) : openExample(source, listener, signal);

/** Yew never takes its listeners off a root, so each root is used once. */
function newRoot(parent: HTMLElement): HTMLElement {
  const root = document.createElement("div");
  parent.replaceChildren(root);
  return root;
}

async function openExample({ text, base }: Source, listener: Listener, signal: AbortSignal): Promise<Content> {
  const example = new Example(text, new News(listener, signal));
  signal.addEventListener("abort", () => example.free());
  if (base) await supplyTables(example, base, signal);
  return {
    mount: (parent) => example.mount(newRoot(parent)),
    configure: (semantics, views, isReadOnly) => example.configure([...semantics, ...views].join(), views[0] ?? "", isReadOnly),
    reset: () => example.reset(),
    link: () => example.link(),
    save: () => example.save(),
  };
}

async function supplyTables(example: Example, base: string, signal: AbortSignal): Promise<void> {
  const paths = new Set<string>();
  for (let table = 0, path; (path = example.path(table)) !== undefined; table++) if (path) paths.add(path);
  const supply = async (path: string) => {
    // A path is a file's, in which these signs mean nothing special.
    const response = await fetchFile(path.replace(/[%#?]/g, encodeURIComponent), base, signal);
    const bytes = new Uint8Array(await response.arrayBuffer());
    if (!signal.aborted) example.supply(path, bytes);
  };
  await Promise.all([...paths].map(supply));
}

function openExercise(set: string, id: string, listener: Listener, signal: AbortSignal): Content {
  const news = new News(listener, signal, id);
  let exercise: Exercise | undefined;
  let holder: HTMLElement;
  const mount = (parent: HTMLElement) => {
    exercise?.free();
    exercise = new Exercise(newRoot((holder = parent)), set, id, news);
  };
  signal.addEventListener("abort", () => exercise?.free());
  return { mount, reset: () => mount(holder), link: () => news.link };
}
