// Reads the attributes `semantics` and `views` into the names that the app has for them.

type Names = Record<string, string[]>;

const SEMANTICS: Names = { ind: ["Ind"], step: ["Step"], stage: ["Stage"], end: ["End"] };

const VIEWS: Names = {
  containment: ["Containment"],
  relations: ["Containment", "Relations"],
  replay: ["Replay"],
  fire: ["Fire it yourself"],
  "rule-order": ["Rule order"],
  provenance: ["Provenance"],
  formula: ["Formula"],
  repairs: ["Repairs"],
};

/** An unknown word is passed over, since it may be a later version's. */
function read(attribute: string, value: string, names: Names): string[] {
  const words = value.toLowerCase().match(/[^\s,+]+/g) ?? [];
  const meanings = words.flatMap((word) => {
    if (word === "all") return Object.values(names).flat();
    if (Object.hasOwn(names, word)) return names[word]!;
    if (word !== "none") console.warn(`<delta-playground>: ${attribute} has no “${word}”. It has ${Object.keys(names).join(", ")}.`);
    return [];
  });
  return [...new Set(meanings)];
}

export function semanticsOf(element: Element): string[] {
  const chosen = read("semantics", element.getAttribute("semantics") ?? "", SEMANTICS);
  return chosen.length > 0 ? chosen : Object.values(SEMANTICS).flat();
}

export const viewsOf = (element: Element): string[] => read("views", element.getAttribute("views") ?? "containment", VIEWS);
