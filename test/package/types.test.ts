// The shipped declarations, as a compiler and an editor see them.
import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { beforeAll, describe, expect, test } from "vitest";
import { DISTRIBUTION_NAMES } from "../../src/distribution/registry.js";
import { specify } from "../../src/model/specification.js";
import { VARIANCE_TYPES } from "../../src/model/variance/registry.js";
import { pack, ROOT, run, scratchFolder, writeFiles } from "./support.js";

const folder = scratchFolder();
const home = join(folder, "node_modules/garch-wasm");
const MAIN = join(folder, "main.mts");
const STRICT = { strict: true, target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.Node16, types: [] };

beforeAll(() => {
  mkdirSync(home, { recursive: true });
  run(home, "tar", "-xzf", pack(folder), "--strip-components=1");
}, 120_000);

const registry = ts.createDocumentRegistry();
let version = 0;

/** An editor that has `code` open. */
function editorOf(code, options = {}, file = MAIN) {
  const own = String(version++);
  const host = {
    ...ts.sys,
    useCaseSensitiveFileNames: () => true,
    getCompilationSettings: () => ({ ...STRICT, ...options }),
    getDefaultLibFileName: ts.getDefaultLibFilePath,
    getScriptFileNames: () => [file],
    getScriptVersion: (name) => (name === file ? own : ""),
    getScriptSnapshot: (name) =>
      ts.ScriptSnapshot.fromString(name === file ? code : readFileSync(name, "utf8")),
  };
  return ts.createLanguageService(host, registry);
}

const wording = (faults) =>
  faults.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"));

function faultsOf(code, options, file) {
  return wording(ts.getPreEmitDiagnostics(editorOf(code, options, file).getProgram()));
}

const OPENING = `import { compare, distribution, filter, fit, rollingForecast, type ResultWarning } from "garch-wasm";
import { fitMultivariate } from "garch-wasm/multivariate";
const result = fit([]); const joint = fitMultivariate({});\n`;

/** What is offered at the bar in a line. */
function offeredAt(line) {
  const code = OPENING + line;
  const offer = editorOf(code.replace("|", "")).getCompletionsAtPosition(MAIN, code.indexOf("|"), {});
  return offer?.entries.map(({ name }) => name) ?? [];
}

describe("an editor offers", () => {
  test.each([
    ["result.params.|", "omega"],
    ["result.model.params.|", "alpha1"],
    ["result.standardErrors.|", "target"],
    ["result.tValues.|", "beta1"],
    ["result.pValues.|", "beta1"],
    ["result.covarianceMatrix.omega.|", "gamma1"],
    ["result.intervals?.|", "persistence"],
    ["result.bootstrap?.estimates.|", "mu"],
    ["const { | } = result.params", "omega"],
    ["fit([], { fixed: { | } })", "shape"],
    ["fit([], { start: { omega: 1, | } })", "beta1"],
    ["filter([], { params: { | } })", "omega"],
    ['distribution("t", { | })', "shape"],
    ["rollingForecast([], { window: 9 }).rows[0].params.|", "omega"],
    ["joint.params.|", "a"],
    ["joint.standardErrors.|", "b"],
    ["fitMultivariate({}, { fixed: { | } })", "g"],
    ['result.warnings.some(({ code }) => code === "|")', "short-series"],
    ['joint.warnings[0].code === "|"', "margin-outlier"],
    ['const own: ResultWarning = { code: "|" }', "long-gap"],
    ['rollingForecast([], { window: 9 }).rows[0].warnings.includes("|")', "idle-regressor"],
    ['compare([]).candidates[0].error?.code === "|"', "unsupported-combination"],
  ])("in %s the name %s", (line, name) => {
    expect(offeredAt(line)).toContain(name);
  });

  test("just the parameters that the first-order models have", () => {
    const models = [
      { mean: { ar: 1, ma: 1, inMean: "variance" } },
      ...VARIANCE_TYPES.map((variance) => ({ variance })),
      ...DISTRIBUTION_NAMES.map((distribution) => ({ distribution })),
    ];
    const parameters = models.flatMap(
      (model) => specify(model, { mean: [], variance: [], scale: [] }).parameters,
    );
    expect(new Set(offeredAt("result.params.|"))).toEqual(new Set(parameters.map(({ name }) => name)));
  });
});

describe("the compiler", () => {
  const program = readFileSync(join(ROOT, "test/package/programs/first-release.ts"), "utf8");

  test.each([
    ["main.mts", {}],
    ["main.cts", {}],
    ["main.mts", { strict: false }],
    ["main.mts", { noUncheckedIndexedAccess: true }],
    ["main.mts", { exactOptionalPropertyTypes: true }],
    ["main.mts", { noUncheckedIndexedAccess: true, exactOptionalPropertyTypes: true }],
  ])("takes a program written for the first release as %s with %j", (file, options) => {
    expect(faultsOf(program, { declaration: true, ...options }, join(folder, file))).toEqual([]);
  });

  test("reads a known parameter as a number, which may be absent only under noUncheckedIndexedAccess", () => {
    const code = `${OPENING} export const shape: number = result.params.shape;`;
    expect(faultsOf(code)).toEqual([]);
    expect(faultsOf(code, { noUncheckedIndexedAccess: true })).toEqual([
      expect.stringContaining("undefined"),
    ]);
    expect(faultsOf(code.replace(": number", ": string"))).toEqual([expect.stringContaining("'number'")]);
  });

  test("refuses in the source a warning whose code is not listed", () => {
    const { config } = ts.readConfigFile(join(ROOT, "tsconfig.json"), ts.sys.readFile);
    const { options, fileNames } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
    writeFiles(folder, {
      "source.ts": `import type { Warning } from ${JSON.stringify(join(ROOT, "src/input/error.js"))};
        export const codes: Warning["code"][] = ["outlier", "unlisted"];`,
    });
    const file = join(folder, "source.ts");
    const source = ts.createProgram([file, ...fileNames.filter((name) => name.endsWith(".d.ts"))], options);
    expect(wording(source.getSemanticDiagnostics(source.getSourceFile(file)))).toEqual([
      expect.stringContaining('"unlisted"'),
    ]);
  });
});

describe("the entries' exports", () => {
  let checker, exported, optionTypes;
  const isDocumented = (symbol) => symbol.getDocumentationComment(checker).length > 0;
  const resolved = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

  beforeAll(() => {
    const paths = Object.keys(JSON.parse(readFileSync(join(home, "package.json"), "utf8")).exports);
    const lines = paths
      .filter((path) => !path.endsWith(".json"))
      .map((path) => `export * from "garch-wasm${path.slice(1)}";`);
    // Two entries must not give one name to different things.
    expect(faultsOf(lines.join("\n"))).toEqual([]);
    const program = editorOf(lines.join("\n")).getProgram();
    checker = program.getTypeChecker();
    exported = checker
      .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(MAIN)))
      .map(resolved);
    optionTypes = exported
      .flatMap(({ declarations }) => declarations.filter(ts.isFunctionDeclaration))
      .flatMap(({ parameters }) => parameters.filter(({ name }) => name.getText() === "options"))
      .flatMap(({ type }) => (ts.isUnionTypeNode(type) ? type.types : [type]));
    expect(optionTypes.length).toBeGreaterThan(40);
  }, 120_000);

  test("name the type of every options argument", () => {
    const isExported = (type) =>
      ts.isTypeReferenceNode(type) && exported.includes(resolved(checker.getSymbolAtLocation(type.typeName)));
    expect(optionTypes.filter((type) => !isExported(type)).map((type) => type.getText())).toEqual([]);
  });

  test("have doc comments, as every option has", () => {
    const fields = optionTypes.flatMap((type) => checker.getTypeFromTypeNode(type).getProperties());
    expect(
      [...exported, ...fields].filter((symbol) => !isDocumented(symbol)).map(({ name }) => name),
    ).toEqual([]);
  });
});
