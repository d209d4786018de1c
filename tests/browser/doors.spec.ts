// One input gives one answer through each door: the command line, `run`, an embedded example and the page.

import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Locator } from "@playwright/test";
import { COMMAND } from "./support/command";
import { expect, type Host, tag, test } from "./support/host";
import { CURRENT_RESULTS, Playground } from "./support/playground";

const sample = (name: string) => ({ [name]: readFileSync(join(import.meta.dirname, "files", name)) });
const hex = (digits: string) => Buffer.from(digits, "hex");

const TOWNS = "město;cena\r\nPlzeň;2,50\r\nŽďár;3,10\r\nŁódź;1,00\r\nČáslav;9,00\r\n";
const UTF_16 = Buffer.from(TOWNS, "utf16le");
const PLZEN = "ΔT(m, c) :- T(m, c), m = 'Plzeň'.";
const SECOND = "deny T(_, x), x > 2.";

interface Sample {
  files: Record<string, Buffer>;
  /** Without it, the files are imported. */
  document?: string;
  /** What End deletes, the first cell of the first table, and what one of the notes says. */
  expected: [rows: string, cell: string, note?: RegExp];
}

const one = (name: string, bytes: Buffer, rule: string, settings = "") => ({
  files: { [name]: bytes },
  document: `table T from "${name}"${settings}.\n${rule}\n`,
});

const SAMPLES: Record<string, Sample> = {
  "UTF-8": { ...one("t.csv", Buffer.from(`\uFEFF${TOWNS}`), PLZEN), expected: ["T:1", "Plzeň"] },
  "UTF-16 with its mark": { ...one("t.csv", Buffer.concat([hex("fffe"), UTF_16]), PLZEN), expected: ["T:1", "Plzeň"] },
  "UTF-16BE without it": { ...one("t.txt", Buffer.from(UTF_16).swap16(), PLZEN), expected: ["T:1", "Plzeň"] },
  "a guessed code page": { ...one("cz.csv", sample("cz.csv")["cz.csv"]!, PLZEN), expected: ["T:1", "Plzeň", /read as windows-1250/] },
  "a declared one": { ...one("cz.csv", sample("cz.csv")["cz.csv"]!, PLZEN, " with (encoding = 'windows-1250')"), expected: ["T:1", "Plzeň"] },
  "one declared for valid UTF-8": { ...one("t.csv", Buffer.from("a,b\né,3\n"), SECOND, " with (encoding = 'latin1')"), expected: ["T:1", "Ã©"] },
  "Shift_JIS": { ...one("t.csv", hex("612c620a938c8b9e2c310a91e58de32c330a"), SECOND, " with (encoding = 'cp932')"), expected: ["T:2", "東京"] },
  "a stray byte": { ...one("t.csv", Buffer.concat([Buffer.from("a,b\néé,1\n"), hex("e92c330a")]), SECOND), expected: ["T:2", "éé", /line 3 .* not UTF-8/] },
  "a workbook": { ...one("cz.xlsx", sample("cz.xlsx")["cz.xlsx"]!, PLZEN), expected: ["T:1", "Plzeň"] },
  "two sheets, and one left to chance": {
    files: sample("pets.xlsx"),
    document: `table Pets from "pets.xlsx".\ntable People from "pets.xlsx".\ntable Any from "pets.xlsx".\ndeny Pets(owner: 1).\n`,
    expected: ["Pets:1 Pets:2", "1", /of the sheets/],
  },
  "constraints that ignore case": { files: { ...sample("case.csv"), ...sample("case.txt") }, expected: ["Case:1 Case:2", "Ann"] },
};

interface Report {
  results: Record<string, { size: number; deleted: { table: string; row: number }[] }>;
  warnings?: { message: string }[];
}

/** Letters and digits alone: the page sets a message as a sentence, and capitalises an imported table's name. */
const gist = (text: string) => text.toLowerCase().replaceAll(/[^\p{L}\p{N}]+/gu, "");

const answerOf = ({ results, warnings = [] }: Report) => ({
  rows: Object.values(results).map(({ deleted }) => deleted.map(({ table, row }) => `${table}:${row}`.toLowerCase()).toSorted()),
  notes: warnings.map(({ message }) => gist(message)),
});

/** The cells of each table, and the rows that each semantics marks. */
const gridsOf = (root: Locator) =>
  root.getByRole("grid").evaluateAll((grids) => {
    const rowsOf = (grid: Element) => [...grid.querySelectorAll("[role=rowgroup] > [role=row]:not(.new)")];
    const marked = (semantics: string) => (grid: Element) =>
      rowsOf(grid).flatMap((row, at) => (row.querySelector(`.marks .${semantics}`)!.textContent ? `${grid.ariaLabel}:${at + 1}`.toLowerCase() : []));
    return {
      cells: grids.map((grid) => rowsOf(grid).map((row) => [...row.querySelectorAll(":scope > [role=gridcell]")].map((cell) => cell.firstChild!.textContent))),
      rows: ["ind", "step", "stage", "end"].map((semantics) => grids.flatMap(marked(semantics)).toSorted()),
    };
  });

function command(host: Host, ...words: string[]) {
  const { status, stdout, stderr } = spawnSync(COMMAND, words, { cwd: host.folder, encoding: "utf8" });
  expect(status, stderr).toBe(0);
  return { stdout, notes: [...stderr.matchAll(/^note: (.*)/gm)].map((match) => gist(match[1]!)) };
}

test("every sample file gives the same rows and notes through all four doors", async ({ host, page }) => {
  test.slow();
  for (const [name, { files, document, expected }] of Object.entries(SAMPLES)) {
    await test.step(name, async () => {
      for (const [file, bytes] of Object.entries(files)) writeFileSync(join(host.folder, file), bytes);
      const imported = document ? undefined : command(host, "import", ...Object.keys(files));
      const text = document ?? imported!.stdout;
      writeFileSync(join(host.folder, "sample.dl"), text);
      const report: Report = JSON.parse(command(host, "run", "sample.dl", "--json").stdout);
      const answer = answerOf(report);
      expect(answer.rows[3]!.join(" ")).toBe(expected[0].toLowerCase());
      if (expected[2]) expect(report.warnings?.map(({ message }) => message).join()).toMatch(expected[2]);

      await host.show(tag("", 'src="sample.dl"'));
      const given = Object.entries(files).map(([file, bytes]) => [file, [...bytes]] as const);
      const called = await page.evaluate(
        async ([url, source, tables]) =>
          (await import(url)).run(source, { files: Object.fromEntries(tables.map(([file, bytes]) => [file, Uint8Array.from(bytes)])) }),
        [`${host.ours.url}embed.js`, text, given] as const,
      );
      expect(called).toEqual(report);

      await expect(host.first.locator(CURRENT_RESULTS)).toBeVisible();
      const [event] = (await host.events("result")) as Report[];
      expect([answerOf(event!), event!.warnings]).toEqual([answer, report.warnings]);
      const embedded = await gridsOf(host.first);
      expect([embedded.rows, embedded.cells[0]![0]![0]]).toEqual([answer.rows, expected[1]]);

      await page.goto(host.ours.url);
      const playground = new Playground(page);
      await playground.chooseFrom("File", "Reset");
      await playground.expectSizes(3, 5, 7, 8);
      await playground.open({ ...files, ...(document && { "sample.dl": document }) });
      const dialog = page.getByRole("dialog", { name: "Import" });
      const confirm = dialog.getByRole("button", { name: "Import", disabled: false });
      const [ind, step, stage, end] = Object.values(report.results).map(({ size }) => size);
      await expect(confirm.or(playground.status.getByText(`End ${end}.`))).toBeAttached();
      if (imported) expect((await dialog.locator(".note").allTextContents()).map(gist)).toEqual(imported.notes);
      if (await confirm.isVisible()) await confirm.click();
      await playground.expectSizes(ind!, step!, stage!, end!);
      expect(await gridsOf(page.locator("body"))).toEqual(embedded);
      const notes = async () => (await playground.problems.locator("li > span").allTextContents()).map(gist);
      await expect.poll(notes).toEqual(answer.notes.map((note) => expect.stringContaining(note)));
    });
  }
});

test("refusals, conflicts, costs and advice are the same through `run`, an embedded example and the command line", async ({ host, page }) => {
  for (const text of [
    "C(1). I(7, 1). ΔC(1) :- C(1). (billed) never I(_, c), ΔC(c). cost I = 2.5.",
    "A(1). B(1). deny A(x), B(x). never ΔA(_). never ΔB(_).",
    "A(1). A(1). A(1). B(1). B(2). deny A(x), B(y). cost B = 0.6.",
  ]) {
    writeFileSync(join(host.folder, "sample.dl"), text);
    const report: Report = JSON.parse(command(host, "run", "sample.dl", "--json").stdout);
    await host.show(tag("", 'src="sample.dl"'));
    const call = ([url, source]: string[]) => import(url!).then(({ run }) => run(source));
    expect(await page.evaluate(call, [`${host.ours.url}embed.js`, text])).toEqual(report);
    // The event lists the rows as the grids mark them.
    const results = Object.entries(report.results).map(([name, result]) => [name, { ...result, deleted: expect.anything() }]);
    await expect.poll(() => host.events("result")).toMatchObject([{ ...report, results: Object.fromEntries(results) }]);
  }
});

test("an embedded example and `run` keep apart two files of one name", async ({ host, page }) => {
  const text = `table A from "a/t.csv".\ntable B from "b/t.csv".\ndeny A(x), x > 1.\ndeny B(x), x > 1.`;
  const files = { "a/t.csv": "x\n1\n", "b/t.csv": "x\n2\n3\n" };
  await host.show(tag(text), { files });
  await expect.poll(() => host.events("result")).toMatchObject([{ results: { end: { size: 2 } } }]);
  const call = ([url, source, tables]: readonly [string, string, object]) => import(url).then(({ run }) => run(source, { files: tables }));
  expect((await page.evaluate(call, [`${host.ours.url}embed.js`, text, files] as const)).results.end.size).toBe(2);
});

test("`run` does not decode a string a second time", async ({ host, page }) => {
  await host.show("");
  const text = `table T from "t.csv" with (encoding = 'windows-1250').\n${PLZEN}`;
  const call = ([url, source, csv]: string[]) => import(url!).then(({ run }) => run(source, { files: { "t.csv": csv } }));
  expect((await page.evaluate(call, [`${host.ours.url}embed.js`, text, TOWNS])).results.end.size).toBe(1);
});
