// Prepares our source files for the shared build, so that its core is one file and yet can be tree-shaken.
import { readFile } from "node:fs/promises";
import { resolve, sep } from "node:path";
import { transform } from "esbuild";
import ts from "typescript";

const SOURCE = resolve("src") + sep;
const ROOT_ENTRY = "garch-wasm:root";

/** Whether a bundler must assume that evaluating an expression has an effect. */
function looksEffectful(node) {
  if (ts.isFunctionLike(node)) return false;
  const runsCode =
    ts.isCallOrNewExpression(node) ||
    ts.isPropertyAccessExpression(node) ||
    ts.isElementAccessExpression(node) ||
    ts.isSpreadElement(node) ||
    ts.isSpreadAssignment(node) ||
    ts.isComputedPropertyName(node) ||
    ts.isTemplateExpression(node) ||
    ts.isBinaryExpression(node);
  return runsCode || ts.forEachChild(node, looksEffectful) === true;
}

/** Not an arrow function, which V8 would parse twice. */
const pure = (body) => `/* @__PURE__ */ (function () { ${body}; })()`;

function boundNames(binding) {
  if (ts.isIdentifier(binding)) return [binding.text];
  return binding.elements.flatMap(({ name }) => (name ? boundNames(name) : []));
}

/** One declaration, written so that a bundler drops it if it is unused. Destructuring counts as an effect too. */
function pureDeclaration(declaration, file) {
  const { name, initializer } = declaration;
  const text = declaration.getText(file);
  if (!ts.isIdentifier(name)) {
    const names = boundNames(name);
    const all = `${names[0]}AndOthers`;
    const each = names.map((own, i) => `${own} = ${pure(`return ${all}[${i}]`)}`);
    return [`${all} = ${pure(`const ${text}; return [${names}]`)}`, ...each].join(", ");
  }
  if (!initializer || !looksEffectful(initializer)) return text;
  return `${name.text} = ${pure(`return ${initializer.getText(file)}`)}`;
}

/** Says of each top-level variable what `sideEffects: false` says of whole files: making it has no effect. */
function withPureVariables(code) {
  const file = ts.createSourceFile("module.js", code, ts.ScriptTarget.Latest);
  return file.statements
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) => declarationList.declarations)
    .reduceRight(
      (text, own) => `${text.slice(0, own.pos)} ${pureDeclaration(own, file)}${text.slice(own.end)}`,
      code,
    );
}

/** A file as JavaScript without comments. One Greek letter in them would make Node decode the whole core slowly. */
async function bareCode(path) {
  const options = { loader: "ts", sourcefile: path, target: "es2022", minifyWhitespace: true };
  return (await transform(await readFile(path, "utf8"), options)).code;
}

/**
 * esbuild makes a chunk for each set of entries that reach a file, which would scatter the core over dozens, and
 * Node takes about a millisecond to load each. So every file in `outerFolders` is made to reach the whole core.
 */
export function sharedSources(outerFolders) {
  return {
    name: "shared-sources",
    setup(build) {
      // The import is there to be reached, and esbuild would warn for each file that it then drops it.
      build.initialOptions.logOverride = { "ignored-bare-import": "silent" };
      build.onResolve({ filter: new RegExp(`^${ROOT_ENTRY}$`) }, () => ({
        path: `${SOURCE}index.ts`,
        sideEffects: true,
      }));
      build.onLoad({ filter: /\.ts$/ }, async ({ path }) => {
        const code = withPureVariables(await bareCode(path));
        const isOuter = outerFolders.some((folder) => path.startsWith(SOURCE + folder + sep));
        return { contents: isOuter ? `${code}\nimport "${ROOT_ENTRY}";` : code };
      });
    },
  };
}
