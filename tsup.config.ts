import { existsSync } from "node:fs";
import { defineConfig, type Options } from "tsup";

const present = (entries: Record<string, string>) =>
  Object.fromEntries(Object.entries(entries).filter(([, file]) => existsSync(file)));

const common: Options = {
  target: "es2022",
  format: ["esm", "cjs"],
  dts: !process.env.NO_DTS,
  outDir: process.env.OUT_DIR ?? "dist",
};

export default defineConfig([
  // The root entry is one file without imports, so that a plain <script type="module"> can load it.
  { ...common, entry: { index: "src/index.ts" }, platform: "browser", splitting: false, minify: true },
  {
    ...common,
    entry: present({
      io: "src/io/index.ts",
      report: "src/report/index.ts",
      study: "src/study/index.ts",
      "study-worker": "src/study/worker.ts",
      queue: "src/queue/index.ts",
      cli: "src/cli/main.ts",
    }),
    shims: true,
  },
]);
