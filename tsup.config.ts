import { defineConfig, type Options } from "tsup";

const root = { index: "src/index.ts" };
const parts = {
  multivariate: "src/multivariate/index.ts",
  io: "src/io/index.ts",
  report: "src/report/index.ts",
  study: "src/study/index.ts",
  queue: "src/queue/index.ts",
};
/** Started by their path and never imported, so they need no CommonJS or declarations. */
const programs = { cli: "src/cli/main.ts", "study-worker": "src/study/worker.ts" };

const builds: Options[] = [
  // The root entry is one file without imports, so that a plain <script type="module"> can load it.
  // Terser makes it 4% smaller than esbuild does, even with every function left where it is.
  {
    entry: root,
    format: ["esm", "cjs"],
    platform: "browser",
    splitting: false,
    minify: "terser",
    terserOptions: { compress: { inline: false, reduce_funcs: false } },
  },
  { entry: { ...parts, ...programs }, format: "esm" },
  { entry: parts, format: "cjs", shims: true },
];

/** Declarations take most of the time, so all entries share one run, which `--no-dts` leaves out. */
const declarations: Options = { entry: { ...root, ...parts }, format: ["esm", "cjs"], dts: { only: true } };

export default defineConfig(({ dts }) =>
  (dts === false ? builds : [...builds, declarations]).map((build) => ({ target: "es2022", ...build })),
);
