// Completes keywords, tables where an atom can start, columns inside one, and the parts of a cost. A backslash types Δ.

import type { Completion, CompletionContext, CompletionResult } from "@codemirror/autocomplete";
import type { EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { codeBefore, NAME } from "./highlight";

/** A table's name and its columns' names, as a document spells them. An unnamed column is empty. */
export interface Table {
  name: string;
  columns: string[];
}

const OPEN_ATOM = new RegExp(`(?:[Δ∆]_?|delta_)?(${NAME})\\s*\\([^()]*$`, "u");

/** The start of a statement, with any label. */
const START = String.raw`(?:^|\.\s)\s*(?:\((?:[a-z]+\s+)*${NAME}\)\s*)?`;
const AT_START = new RegExp(`${START}$`, "u");
const IN_COST = new RegExp(String.raw`${START}cost\s+(?:(${NAME})\s*=\s*)?$`, "iu");

const KEYWORDS: Completion[] = [
  { label: "deny", apply: "deny ", detail: "rows that cannot stay together" },
  { label: "never", apply: "never ", detail: "a guard: what must not happen" },
  { label: "cost", apply: "cost ", detail: "what a table's rows are worth" },
];

function columnsOf(tables: Table[], table: string): string[] {
  return tables.find(({ name }) => name.toLowerCase() === table.toLowerCase())?.columns.filter(Boolean) ?? [];
}

/** The tables after `cost`, or what may follow the `=` once `table` is named. */
function costOptions(tables: Table[], table: string | undefined): Completion[] {
  if (table === undefined) return tables.map(({ name }) => ({ label: name, apply: `${name} = `, detail: "table" }));
  const columns = columnsOf(tables, table).map((label) => ({ label, detail: "column" }));
  return [...columns, { label: "count(*)", detail: "how often the row is repeated" }];
}

function codeAt(state: EditorState, position: number): string | undefined {
  // The end of a very long line is enough, and keeps the patterns quick.
  return codeBefore(state.sliceDoc(state.doc.lineAt(position).from, position))?.slice(-500);
}

export function complete(tables: Table[], context: CompletionContext): CompletionResult | null {
  const word = context.matchBefore(/[\p{L}\p{N}_∆]*/u);
  const code = word && codeAt(context.state, word.from);
  if (!word || typeof code !== "string" || (!word.text && !context.explicit)) return null;

  const cost = IN_COST.exec(code);
  if (cost) return { from: word.from, options: costOptions(tables, cost[1]) };

  const atom = OPEN_ATOM.exec(code)?.[1];
  if (atom !== undefined) {
    const options = columnsOf(tables, atom).map((label) => ({ label, apply: `${label}: `, detail: "column" }));
    return /[(,]\s*$/.test(code) ? { from: word.from, options } : null;
  }
  if (/(?:[=<>≠≤≥]|\b(?:table|is|not))\s*$/.test(code)) return null;

  const hasArguments = context.state.sliceDoc(context.pos, context.pos + 1) === "(";
  const options = tables.flatMap(({ name, columns }): Completion[] => {
    const variables = columns.map((column, index) => (/^\p{L}/u.test(column) ? column : `x${index + 1}`));
    const detail = `(${variables.join(", ")})`;
    const option = (label: string, boost: number) => ({ label, detail, boost, apply: hasArguments ? label : label + detail });
    return [option(name, 1), option(`Δ${name}`, 0)];
  });
  return { from: word.from, options: AT_START.test(code) ? [...options, ...KEYWORDS] : options };
}

export const typeDelta = EditorView.inputHandler.of((view, from, to, text) => {
  const code = codeAt(view.state, from);
  if (code === undefined) return false;
  // Whoever knows LaTeX goes on to spell `\Delta`.
  const spelled = text === "a" && /Δ[Dd]elt$/.test(code) ? "Δdelt".length : 0;
  if (text !== "\\" && !spelled) return false;
  const start = from - spelled;
  view.dispatch({ changes: { from: start, to, insert: "Δ" }, selection: { anchor: start + 1 }, userEvent: "input.type" });
  return true;
});
