import { defineConfig, type Options } from "tsup";
import { finishBuild } from "./scripts/bundle/finish.mjs";
import { leanLibraries } from "./scripts/bundle/libraries.mjs";
import { sharedSources } from "./scripts/bundle/sources.mjs";

const ROOT = "src/index.ts";
const parts = {
  multivariate: "src/multivariate/index.ts",
  io: "src/io/index.ts",
  report: "src/report/index.ts",
  study: "src/study/index.ts",
  queue: "src/queue/index.ts",
};
/** Started by their path and never imported, so they need no CommonJS or declarations. */
const programs = { cli: "src/cli/main.ts", "study-worker": "src/study/worker.ts" };

/** What the package's name leads to. The entries share one core, and our code is not minified, so stacks can be read. */
const shared: Options = {
  entry: { root: ROOT, ...parts, ...programs },
  format: "esm",
  esbuildPlugins: [sharedSources([...Object.keys(parts), "cli"]), leanLibraries],
  plugins: [finishBuild(["root", ...Object.keys(parts)])],
};

/** The root entry again as one file without imports, which people copy for a plain <script type="module">. */
const singleFile: Options = {
  entry: { index: ROOT },
  format: ["esm", "cjs"],
  platform: "browser",
  splitting: false,
  banner: { js: "/*! garch-wasm, MIT. The licences of what it bundles are in THIRD-PARTY-NOTICES.txt. */" },
  esbuildPlugins: [leanLibraries],
  // Without this, esbuild labels each CommonJS library with its path, which Terser must keep.
  esbuildOptions: (options) => void (options.minifyIdentifiers = true),
  // Terser makes it 4% smaller than esbuild does, even with every function left where it is.
  minify: "terser",
  terserOptions: {
    compress: { inline: false, reduce_funcs: false, sequences: false },
    // Node prints the whole line that threw, and a line break costs no more than a semicolon.
    // Engines read a file faster if it is all ASCII.
    format: { semicolons: false, max_line_len: 400, ascii_only: true },
  },
};

/** Declarations take most of the time, so all entries share one run, which `--no-dts` leaves out. */
const declarations: Options = {
  entry: { index: ROOT, ...parts },
  format: ["esm", "cjs"],
  dts: { only: true },
};

export default defineConfig(({ dts }) =>
  [shared, singleFile, ...(dts === false ? [] : [declarations])].map((build) => ({
    target: "es2022",
    ...build,
  })),
);
