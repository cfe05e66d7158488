// The steps of the shared build that follow esbuild's.
import { readFile, writeFile } from "node:fs/promises";
import { join, parse } from "node:path";
import { toCommonJs } from "./commonjs.mjs";
import { compact } from "./compact.mjs";

/** A tsup plugin that compacts each file, and adds CommonJS for `entries` and all that they load. */
export function finishBuild(entries) {
  return {
    name: "finish-build",
    async buildEnd({ writtenFiles }) {
      const write = async (file, code) => writeFile(join(this.options.outDir, file), await compact(code));
      const modules = new Map();
      for (const { name } of writtenFiles) modules.set(parse(name).name, await readFile(name, "utf8"));
      for (const [name, code] of modules) await write(`${name}.js`, code);

      const needed = new Set(entries);
      for (const name of needed) {
        const { code, imports } = await toCommonJs(modules.get(name), entries.includes(name));
        imports.forEach((other) => needed.add(other));
        await write(`${name}.cjs`, code);
      }
    },
  };
}
