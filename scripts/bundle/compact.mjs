// Minifies the libraries within a built file, which halves the install, and leaves our own code readable.
import { transform } from "esbuild";

/** A comment opens the code of each bundled file, and the exports close the last. */
const BOUNDARY = /^(?=\/\/ \S+[/.]\S+$|export \{|module\.exports = \{)/m;
const PACKAGE = /^\/\/ \S*node_modules\/((?:@[^/]+\/)?[^/]+)/;

/** Neighbouring stretches of one package as one; our own code has no `name`. */
function stretchesOf(code) {
  const stretches = [];
  for (const text of code.split(BOUNDARY)) {
    const name = text.match(PACKAGE)?.[1];
    const last = stretches.at(-1);
    if (last && last.name === name) last.text += text;
    else stretches.push({ name, text });
  }
  return stretches;
}

async function minified({ name, text }) {
  // The label of a CommonJS file is its path, which only a debugger reads.
  const unlabelled = text.replace(/^ {2}"\S*node_modules\/\S+"\(/gm, "load(");
  // Without a format, esbuild keeps the top-level names, which the rest of the file uses.
  const options = { minifyWhitespace: true, minifyIdentifiers: true, lineLimit: 200, target: "es2022" };
  const { code } = await transform(unlabelled, options);
  return `// node_modules/${name}\n${code}`;
}

/** esbuild gives each CommonJS file a lazy loader, but does not tell the next bundler that an unused one may go. */
function withPureLoaders(code) {
  return code
    .replace(/= ?(?=__commonJS\()/g, "$&/* @__PURE__ */")
    .replace(/__toESM\((?=require_libraries\(\))/g, "/* @__PURE__ */ $&/* @__PURE__ */ ");
}

export async function compact(code) {
  const texts = stretchesOf(code).map((stretch) => (stretch.name ? minified(stretch) : stretch.text));
  return withPureLoaders((await Promise.all(texts)).join(""));
}
