// Runs the samples of the README and the manual against the built package, and checks their links.
import { spawnSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import typescript from "typescript";
import { afterAll, describe, expect, it } from "vitest";
import { dow } from "./support/data.js";

const pages = [
  "README.md",
  ...readdirSync("docs")
    .filter((name) => name.endsWith(".md"))
    .map((name) => `docs/${name}`),
];
const blocks = (text, language) =>
  [...text.matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\`$`, "gms"))].map((match) => match[1]);

const scratch = mkdtempSync(join(tmpdir(), "garch-docs-"));
cpSync("examples", join(scratch, "examples"), { recursive: true });
mkdirSync(join(scratch, "node_modules"));
symlinkSync(resolve("."), join(scratch, "node_modules/garch-wasm"), "junction");
afterAll(() => rmSync(scratch, { recursive: true }));

function expectSuccess(command, args) {
  const { status, stderr } = spawnSync(command, args, { cwd: scratch, encoding: "utf8", maxBuffer: 2 ** 28 });
  expect(status, `${args.at(-1)}\n${stderr}`).toBe(0);
}

describe.each(pages)("%s", (page) => {
  const text = readFileSync(page, "utf8");

  it.each(blocks(text, "js").map((code, i) => [i + 1, code]))("runs sample %s", (_, code) => {
    writeFileSync(join(scratch, "sample.mjs"), `globalThis.returns = ${JSON.stringify(dow)};\n${code}`);
    expectSuccess(process.execPath, ["sample.mjs"]);
  });

  // Servers and queues have tests of their own.
  const commands = blocks(text, "sh")
    .flatMap((block) => block.replaceAll("\\\n", " ").split("\n"))
    .filter((line) => /^(npx )?garch /.test(line) && !/garch (web|worker)|--queue/.test(line));
  it.each(commands)("runs %s", (line) => {
    expectSuccess("sh", [
      "-c",
      `garch() { "${process.execPath}" "${resolve("dist/cli.js")}" "$@"; }; ${line.replace(/^npx /, "")}`,
    ]);
  });

  it("links only to what exists", () => {
    const anchorsOf = (file) =>
      [...readFileSync(file, "utf8").matchAll(/^#+ (.*)$/gm)].map(([, heading]) =>
        heading
          .toLowerCase()
          .replace(/[^\w -]/g, "")
          .replaceAll(" ", "-"),
      );
    const broken = [...text.matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].filter(
      ([, file, anchor]) => {
        const target = file ? join(dirname(page), file) : page;
        return !existsSync(target) || (anchor && !anchorsOf(target).includes(anchor));
      },
    );
    expect(broken.map(([link]) => link)).toEqual([]);
  });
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
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry))),
  );
  const declared = (symbol) =>
    symbol.flags & typescript.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  expect(exported.map(({ name }) => name)).toContain("fit");
  expect(
    exported
      .filter((symbol) => declared(symbol).getDocumentationComment(checker).length === 0)
      .map(({ name }) => name),
  ).toEqual([]);
});
