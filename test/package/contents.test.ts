import { copyFileSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { beforeAll, describe, expect, test } from "vitest";
import { pack, ROOT, run, scratchFolder, tool, writeFiles } from "./support.js";

const folder = scratchFolder();
const dist = join(folder, "package", "dist");
const read = (file) => readFileSync(join(dist, file), "utf8");
let tarball;

beforeAll(() => {
  tarball = pack(folder);
  run(folder, "tar", "-xzf", tarball);
}, 120_000);

describe("the tarball", () => {
  test("is clean to publint", () => {
    expect(run(ROOT, tool("publint"), "run", tarball, "--strict")).toContain("All good");
  });

  test("is clean to attw", () => {
    expect(run(ROOT, tool("attw"), tarball)).toContain("No problems found");
  });

  test("has the notice of every package that it bundles", () => {
    const notices = read("THIRD-PARTY-NOTICES.txt");
    // Outside the single file, a comment opens the code of each bundled package.
    const bundled = readdirSync(dist)
      .filter((file) => /\.c?js$/.test(file))
      .flatMap(
        (file) =>
          read(file).match(/(?<=^\/\/ \S*node_modules\/)(@[^/]+\/)?[^/\s]+(?!\S*node_modules)/gm) ?? [],
      );
    expect(bundled).toEqual(
      expect.arrayContaining([
        "valibot",
        "quickselect",
        "@assemblyscript/loader",
        "@observablehq/plot",
        "linkedom",
      ]),
    );
    const listed = notices.match(/^\S+(?= \d+\.\d+\.\d+$)/gm);
    const needed = [...new Set(bundled), "comlink"];
    expect(needed.filter((name) => !listed.includes(name))).toEqual([]);
    expect(notices).toContain("Permission is hereby granted");
  });
});

describe.each(["index.js", "index.cjs"])("the single file %s", (file) => {
  /** Runs code beside a lone copy of the entry, which it knows as `garch`. */
  function runAlone(code, ...flags) {
    const copy = file.replace(".js", ".mjs");
    copyFileSync(join(dist, file), join(folder, copy));
    const load = file.endsWith(".cjs")
      ? `createRequire(import.meta.url)("./${copy}")`
      : `await import("./${copy}")`;
    writeFiles(folder, {
      "alone.mjs": `import { createRequire } from "node:module"; const garch = ${load}; ${code}`,
    });
    return run(folder, "node", ...flags, "alone.mjs").trim();
  }
  const fitting = "garch.fit(Array.from({ length: 300 }, (_, t) => Math.sin(t * t)))";

  test("is at most 175 kB gzipped", () => {
    expect(gzipSync(read(file)).length).toBeLessThanOrEqual(175_000);
  });

  test("needs no other file, and holds no plotting, file or queue code", () => {
    expect(runAlone(`console.log(${fitting}.observations)`)).toBe("300");
    expect(
      read(file).match(/\bimport\(|\brequire\(|["']node:|w3\.org|xlsx|BAD_DELIMITERS|bullmq|tinypool/g),
    ).toBeNull();
  });

  const attempt = `try { ${fitting} } catch (error) { console.log(error.code, error.message) }`;
  const NAMES_VERSIONS = /^unsupported-runtime .*SIMD.*Node \d+.*Chrome.*\d+.*Firefox \d+.*Safari \d+/;

  test("names the versions needed when the engine rejects SIMD", () => {
    // No supported Node can switch SIMD off, so this throws what an engine without it does.
    const reject = `WebAssembly.Module = function () { throw new WebAssembly.CompileError("invalid value type 's128'") };`;
    expect(runAlone(reject + attempt)).toMatch(NAMES_VERSIONS);
  });

  test("names them when there is no WebAssembly at all", () => {
    expect(runAlone(attempt, "--jitless")).toMatch(NAMES_VERSIONS);
  });
});
