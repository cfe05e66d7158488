// Makes a CommonJS file of each ES module, so that the CommonJS entries share a core too.
// tsup's own splitting for CommonJS rewrites `?.` and `??` as calls, and would `require` packages that are ESM only.
import { transform } from "esbuild";

const STATIC_IMPORT = /(\bfrom |^import )"\.\/([\w-]+)\.js"/gm;
const DYNAMIC_IMPORT = /\bimport\("\.\/([\w-]+)\.js"\)/g;
const EXPORTS = /^export \{([^}]*)\};/m;
const OWN_URL = 'require("node:url").pathToFileURL(__filename).href';

/** One literal. esbuild defines each export twice, which for the core's hundreds takes a millisecond. */
function quickExports(_, list) {
  const getters = list.split(",").map((item) => {
    const [local, name = local] = item.trim().split(" as ");
    return `get ${name}() { return ${local}; }`;
  });
  return `module.exports = { ${getters.join(", ")} };`;
}

/** The code as CommonJS, and the names of the other built files that it loads. */
export async function toCommonJs(module, isEntry) {
  const imports = [];
  const converted = (name) => {
    imports.push(name);
    return `"./${name}.cjs"`;
  };
  const source = (isEntry ? module : module.replace(EXPORTS, quickExports))
    .replace(STATIC_IMPORT, (_, keyword, name) => keyword + converted(name))
    .replace(DYNAMIC_IMPORT, (_, name) => `Promise.resolve().then(() => require(${converted(name)}))`)
    .replaceAll("import.meta.url", OWN_URL)
    // Only comments marked with "!" survive, and these say which file the code below them came from.
    .replace(/^\/\/ (?=\S+[/.]\S+$)/gm, "//! ");
  const { code } = await transform(source, { format: "cjs", platform: "node", target: "es2022" });
  return { code: `"use strict";\n${code.replace(/^\/\/! /gm, "// ")}`, imports };
}
