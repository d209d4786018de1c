// Finds what an element is to show: in its own text, at its `src`, or in the link that its `src` is.

export interface Source {
  /** A document, an exercise set, or the fragment of a link to either. */
  text: string;
  exercise: string | undefined;
  /** What the paths of tables are relative to. A link has none: it holds its tables. */
  base?: string;
}

/** The element's own text, without the indentation of the HTML around it. */
export function ownText(element: Element): string {
  // Doc tools put buttons and line numbers beside the code, and some end its lines with <br>.
  const holder = element.querySelector("script[type='text/plain'], code") ?? element.querySelector("pre") ?? element;
  const spell = (node: Node): string =>
    node instanceof Text ? node.data : node.nodeName === "BR" ? "\n" : [...node.childNodes].map(spell).join("");
  const lines = spell(holder).replace(/^\s*\n/, "").trimEnd().split("\n");
  const margin = lines.reduce((least, line) => (line.trim() ? Math.min(least, line.search(/\S/)) : least), Infinity);
  return lines.map((line) => line.slice(margin)).join("\n");
}

export async function fetchFile(path: string, base: string, signal: AbortSignal): Promise<Response> {
  const response = await fetch(new URL(path, base), { signal }).catch(() => undefined);
  // Some hosts answer for a missing file with their front page.
  if (response?.ok && !response.headers.get("content-type")?.startsWith("text/html")) return response;
  throw new Error(`${path} ${response ? "was not found" : "could not be fetched"}.`);
}

export async function sourceOf(element: Element, signal: AbortSignal): Promise<Source> {
  const src = element.getAttribute("src");
  const exercise = element.getAttribute("exercise") || undefined;
  if (!src) {
    const text = ownText(element);
    const isForCourse = exercise && !/^deltarules-exercises:/m.test(text);
    return { text: isForCourse ? "#course" : text, exercise, base: element.baseURI };
  }
  const [link = "", linked] = new URL(src, element.baseURI).hash.split("&at=");
  if (/^#doc\b/.test(link)) return { text: link, exercise: undefined };
  if (/^#(exercises|course)\b/.test(link)) {
    if (!exercise && !linked) throw new Error("the link is to a whole set, so `exercise` must name one of it.");
    return { text: link, exercise: exercise ?? linked };
  }
  const response = await fetchFile(src, element.baseURI, signal);
  return { text: (await response.text()).trimEnd(), exercise, base: response.url || new URL(src, element.baseURI).href };
}
