// Leaves out the parts of the bundled libraries that never run here.
import { dirname, join } from "node:path";

/** Modules, and the value that stands in for each. Any engine with SIMD has what stdlib's polyfills supply. */
const STAND_INS = {
  "@stdlib/utils-define-property": "Object.defineProperty",
  "@stdlib/array-float64": "Float64Array",
  "@stdlib/array-float32": "Float32Array",
  "@stdlib/array-uint32": "Uint32Array",
  "@stdlib/array-uint16": "Uint16Array",
  "@stdlib/array-uint8": "Uint8Array",
  "@stdlib/constants-float64-ninf": "-Infinity",
  "@stdlib/math-base-special-trunc": "Math.trunc",
  "@stdlib/math-base-special-max": "Math.max",
  "@stdlib/math-base-special-min": "Math.min",
  // Engines differ in the last bit of these, but only the gamma functions of a negative number call them.
  "@stdlib/math-base-special-sin": "Math.sin",
  "@stdlib/math-base-special-cos": "Math.cos",
  "@stdlib/math-base-special-tan": "Math.tan",
  // It finds out with `eval`, which a Content-Security-Policy reports.
  "@stdlib/assert-has-generator-support": "() => true",
  // The same bits, in two halves that cannot overflow. Setting up stdlib's takes a tenth of a first fit.
  "@stdlib/math-base-special-ldexp": "(x, n) => x * 2 ** (n >> 1) * 2 ** (n - (n >> 1))",
  // A third of linkedom is this parser, which only the `sheet` of a <style> calls.
  "cssomnom/parse": '{ parse() { throw new Error("The build leaves out the parser of style sheets."); } }',
};

/** These builds load none of Node's modules, so the entries that hold them work in browsers too. */
const PORTABLE_BUILDS = { fflate: "fflate/browser", papaparse: "papaparse/papaparse.min.js" };

export const leanLibraries = {
  name: "lean-libraries",
  setup(build) {
    build.initialOptions.alias = PORTABLE_BUILDS;
    // The licences ship whole in THIRD-PARTY-NOTICES.txt. As comments they would list hundreds of files in any bundle.
    build.initialOptions.legalComments = "none";
    build.onResolve({ filter: /^(@stdlib|cssomnom)\// }, ({ path }) =>
      path in STAND_INS ? { path, namespace: "stand-in" } : undefined,
    );
    build.onLoad({ filter: /./, namespace: "stand-in" }, ({ path }) => ({
      contents: `module.exports = ${STAND_INS[path]};`,
    }));
    // linkedom tries the native canvas package first, which a user's bundler would then look for. Reports are SVG.
    build.onResolve({ filter: /commonjs\/canvas\.cjs$/ }, ({ path, resolveDir }) => ({
      path: join(resolveDir, dirname(path), "canvas-shim.cjs"),
    }));
  },
};
