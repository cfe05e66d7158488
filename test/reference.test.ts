// The API reference in docs/api, and the doc comments that it is made from.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import typescript from "typescript";
import { expect, it, onTestFinished } from "vitest";

function pagesIn(folder: string): Record<string, string> {
  return Object.fromEntries(
    readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), "utf8")]),
  );
}

it("is up to date, and describes every function", () => {
  const folder = mkdtempSync(join(tmpdir(), "garch-reference-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const { status, stdout, stderr } = spawnSync(process.execPath, ["scripts/build-reference.mjs", folder], {
    encoding: "utf8",
  });
  expect(status, stdout + stderr).toBe(0);
  expect(pagesIn("docs/api"), "Run node scripts/build-reference.mjs").toEqual(pagesIn(folder));
});

it("has a doc comment on every export of every entry", () => {
  const entries = [
    "src/index.ts",
    ...["multivariate", "io", "report", "study", "queue"].map((name) => `src/${name}/index.ts`),
  ];
  const program = typescript.createProgram(entries, {
    module: typescript.ModuleKind.Preserve,
    noLib: true,
    types: [],
  });
  const checker = program.getTypeChecker();
  const exported = entries.flatMap((entry) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)!)!),
  );
  const declared = (symbol: typescript.Symbol): typescript.Symbol =>
    symbol.flags & typescript.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  expect(exported.map(({ name }) => name)).toContain("fit");
  expect(
    exported
      .filter((symbol) => declared(symbol).getDocumentationComment(checker).length === 0)
      .map(({ name }) => name),
  ).toEqual([]);
});
