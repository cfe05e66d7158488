import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import Papa from "papaparse";
import { describe, expect, it } from "vitest";
import { runStudy } from "../../dist/study.js";
import { runChunk } from "../../src/study/chunk.js";
import { estimatesCsv, presetNames, studySummary } from "../../src/study/index.js";
import { planStudy } from "../../src/study/plan.js";
import { freePort } from "../queue/redis.js";
import { ROOT, runHere, scratchFolder, startNode, study, untimed } from "./support.js";

const varied = { ...study, vary: { "model.params.shape": [4, 9] } };

describe("the result", () => {
  it("is the same to the bit in this thread and on one worker or three", async () => {
    const options = { keepEstimates: true };
    const expected = untimed(await runHere(varied, options));
    for (const workers of [1, 3])
      expect(untimed(await runStudy(varied, { ...options, workers }))).toEqual(expected);
  });

  it.each(presetNames)("has rows that do not depend on what ran before, in %s", (name) => {
    const { settings, width } = planStudy(name).cells[0];
    const backwards = [2, 1, 0].map((first) => [...runChunk({ settings, first, count: 1 })]);
    const together = runChunk({ settings, first: 0, count: 3 });
    expect(together).toHaveLength(3 * width);
    expect([...together]).toEqual(backwards.reverse().flat());
  });

  it("reports the seed that it chose", async () => {
    const first = await runHere({ ...study, seed: undefined });
    expect(untimed(await runHere(first.study))).toEqual(untimed(first));
  });

  it("reads as tables", async () => {
    const text = studySummary(await runHere({ ...varied, estimators: { a: { covariance: "opg" } } }));
    expect(text).toMatch(/^Replications +24$/m);
    expect(text).toMatch(/^alpha1 +a +0\.2000 /m);
    expect(text).toMatch(/^long-run variance +\(historical\) +1\.000 /m);
    expect(text).toContain("Standard errors (shape = 9)");
  });
});

describe("a run", () => {
  it("reports its progress from nothing to all", async () => {
    const seen = [];
    await runHere(varied, { onProgress: (progress) => seen.push(progress) });
    expect(seen[0]).toMatchObject({ completed: 0, total: 24, remainingSeconds: null });
    expect(seen.at(-2).remainingSeconds).toBeGreaterThan(0);
    expect(seen.at(-1)).toMatchObject({ completed: 24, remainingSeconds: 0 });
  });

  it("stops with the signal's reason and reports nothing more", async () => {
    const [controller, reason, seen] = [new AbortController(), new Error("enough"), []];
    const onProgress = ({ completed }) => seen.push(completed) === 2 && controller.abort(reason);
    await expect(runStudy(varied, { workers: 2, signal: controller.signal, onProgress })).rejects.toBe(
      reason,
    );
    expect(seen).toHaveLength(2);
    await expect(runStudy(varied, { signal: controller.signal })).rejects.toBe(reason);
  });

  it("passes an executor's failure on, and refuses rows of the wrong size", async () => {
    await expect(runHere(study, {}, () => Promise.reject(new Error("gone")))).rejects.toThrow("gone");
    await expect(runHere(study, {}, async () => new Float64Array(1))).rejects.toThrow("returned 1 values");
  });

  it.each([{ workers: 0 }, { worker: 2 }, { signal: {} }, { checkpoint: "" }])(
    "refuses the options %j",
    async (options) => {
      await expect(runStudy(study, options)).rejects.toThrow(`options.${Object.keys(options)[0]} is`);
    },
  );
});

describe("an installed copy without the optional packages", () => {
  it.each([
    ["module", (entry) => `import(${entry})`],
    ["commonjs", (entry) => `Promise.resolve(require(${entry}))`],
  ])("runs a study from %s, says what a queue needs, and ends by itself", async (type, load) => {
    const folder = scratchFolder();
    const modules = join(folder, "node_modules");
    mkdirSync(modules);
    for (const name of ["dist", "package.json"])
      cpSync(join(ROOT, name), join(modules, "garch-wasm", name), { recursive: true });
    for (const name of ["tinypool", "papaparse"])
      symlinkSync(join(ROOT, "node_modules", name), join(modules, name), "junction");
    const program = `
      const study = ${JSON.stringify(study)};
      ${load('"garch-wasm/study"')}
        .then(({ runStudy }) => runStudy(study, { workers: 2 }))
        .then(({ cells }) => console.log(JSON.stringify(cells)))
        .then(() => ${load('"garch-wasm/queue"')})
        .then(({ runQueuedStudy }) => runQueuedStudy(study, { queue: "redis://127.0.0.1:${await freePort()}" }))
        .catch(({ code, message }) => console.error(code, message));`;
    const { code, stdout, stderr } = await startNode([`--input-type=${type}`, "-e", program], { cwd: folder })
      .ended;
    expect(code).toBe(0);
    expect(JSON.parse(stdout)).toEqual((await runHere(study)).cells);
    expect(stderr).toMatch(/^queue-unavailable .*npm install bullmq ioredis/);
  });
});

describe("the estimates as CSV", () => {
  it("has every digit, and keeps names from becoming formulas", async () => {
    const names = ["=1+1", '@a,"b"\nc', "__proto__"];
    const estimators = Object.fromEntries(
      names.map((name, at) => [name, { mean: at > 0 ? "zero" : "constant" }]),
    );
    const source = { ...study, replications: 400, length: 100, estimators, designs: [{ name: "-x" }] };
    const result = await runHere(source, { keepEstimates: true });
    const { data } = Papa.parse([...estimatesCsv(result)].join(""), { header: true, skipEmptyLines: true });
    expect(data).toHaveLength(1200);
    expect(data.slice(0, 3).map(({ estimator }) => estimator)).toEqual([
      "'=1+1",
      `'${names[1]}`,
      "__proto__",
    ]);
    expect(data[1]).toMatchObject({ cell: "0", label: "'-x", replication: "0", mu: "" });
    const means = data.filter((_, row) => row % 3 === 0).map(({ mu }) => Number(mu));
    expect(means).toEqual([...result.cells[0].estimators["=1+1"].estimates.mu]);
  });

  it("says so when they were not kept", async () => {
    const result = await runHere(study);
    expect(() => estimatesCsv(result)).toThrow("keepEstimates");
  });
});
