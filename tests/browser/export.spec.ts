import { expectAccessible } from "./support/axe";
import { hardCover } from "./support/documents";
import { expect, type Playground, test } from "./support/playground";

async function take(playground: Playground, item: string): Promise<[name: string, text: string]> {
  const { name, bytes } = await playground.download(() => playground.chooseFrom("Export", item));
  return [name, String(bytes)];
}

async function choose(playground: Playground, list: string, option: string): Promise<void> {
  await playground.button("Export").click();
  await playground.page.getByLabel(list).selectOption(option);
  await playground.page.keyboard.press("Escape");
}

test("the chosen repair comes out as CSV and as DELETE statements", async ({ playground, page }) => {
  await playground.open({ "t.dl": "table T(k, v).\nT(1, 'a'). T(1, 'a'). T(1, 'b'). T(1, 'b'). T(2, '=1+1').\nΔT(k, v) :- T(k, v), T(k, w), v < w.\n" });
  await playground.expectSizes(1, 1, 1, 1);
  await choose(playground, "The repair of", "End");
  expect(await take(playground, "Deleted rows")).toEqual(["deleted-end-T.csv", "k,v\n1,a\n1,a\n"]);
  expect(await take(playground, "Repaired tables")).toEqual(["repaired-end-T.csv", "k,v\n1,b\n1,b\n2,'=1+1\n"]);
  await expect(page.getByRole("dialog")).toContainText("formula");
  await expectAccessible(page);
  await page.keyboard.press("Escape");

  await choose(playground, "SQL is for", "SQLite");
  expect(await take(playground, "DELETE statements")).toEqual(["delete-end-sqlite.sql", expect.stringMatching(/DELETE FROM "T"[^]*'a'[^]*COMMIT/)]);
});

test("every other item gives its file", async ({ playground, page }) => {
  await page.setViewportSize({ width: 375, height: 700 });
  await playground.button("Export").click();
  await expectAccessible(page);
  await page.keyboard.press("Escape");
  const expected = {
    "Repaired tables": ["repaired-ind.zip", /^PK[^]*Grant\.csv[^]*Cite\.csv/],
    "SQL that computes End": ["program-end-postgresql.sql", /DELETE FROM/],
    "SQL that computes Stage": ["program-stage-postgresql.sql", /DELETE FROM/],
    "SQL that creates the tables": ["tables-postgresql.sql", /CREATE TABLE[^]*Marge/],
    "Provenance graph": ["provenance.dot", /digraph[^]*g2/],
    "Ind as ASP": ["ind.lp", /#minimize/],
    "Ind as WCNF": ["ind.wcnf", /^h /m],
  } as const;
  for (const [item, [name, content]] of Object.entries(expected)) {
    expect(await take(playground, item)).toEqual([name, expect.stringMatching(content)]);
    await expect(page.getByRole("dialog")).toBeHidden();
  }
});

test("an unproven repair is said to be so, and a faulty document gives nothing", async ({ playground, page }) => {
  await playground.open(hardCover());
  await expect(playground.size("Ind")).toHaveText(/^at most/);
  await playground.button("Stop").click();
  await take(playground, "DELETE statements");
  await expect(page.getByRole("dialog")).toContainText("not proven minimum");
  await page.keyboard.press("Escape");

  await playground.typeAtEnd("deny Nowhere(x).");
  await playground.button("Export").click();
  await expect(playground.button("DELETE statements")).toBeDisabled();
  await playground.button("Ind as ASP, for clingo").click();
  await expect(page.getByRole("dialog")).toContainText("Nothing was written");
});
