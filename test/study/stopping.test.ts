import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { build } from "esbuild";
import { expect, it, vi } from "vitest";
import { runOn } from "../../src/study/run.js";
import { simulate } from "../../src/simulate/simulate.js";
import { ROOT, runHere, scratchFolder, startNode, study } from "./support.js";

vi.mock("../../src/simulate/simulate.js", { spy: true });

it("stops while the cells are still being checked", async () => {
  const many = { ...study, vary: { length: Array.from({ length: 10_000 }, (_, i) => 4000 + i) } };
  const open = vi.fn();
  await expect(runOn(open, many, { signal: AbortSignal.timeout(1) })).rejects.toMatchObject({
    name: "TimeoutError",
  });
  expect(open).not.toHaveBeenCalled();
  // Each cell that is checked simulates once.
  expect(simulate.mock.calls.length).toBeLessThan(10_000);
});

it.each(["esm", "cjs"])(
  "runs on the calling thread, and says so, when it is bundled as %s",
  async (format) => {
    const folder = scratchFolder();
    const [entry, outfile] = ["app.js", `bundle.${format === "esm" ? "mjs" : "cjs"}`].map((name) =>
      join(folder, name),
    );
    const program = `runStudy(${JSON.stringify(study)}).then(({ cells }) => console.log(JSON.stringify(cells)));`;
    writeFileSync(
      entry,
      `import { runStudy } from ${JSON.stringify(join(ROOT, "dist/study.js"))}; ${program}`,
    );
    await build({
      entryPoints: [entry],
      outfile,
      format,
      bundle: true,
      platform: "node",
      logLevel: "silent",
    });
    const { stdout, stderr } = await startNode([outfile]).ended;
    expect(stderr).toContain("Mark garch-wasm as external");
    expect(stdout.trim()).toBe(JSON.stringify((await runHere(study)).cells));
  },
);
