import { copyFileSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { runChunk } from "../../src/study/chunk.js";
import { ROOT, runHere, scratchFolder, study, untimed } from "./support.js";

const small = { ...study, title: "σ²", replications: 2, estimators: { qml: { mean: "zero" } } };
const refused = (message) => ({ code: "invalid-checkpoint", message: expect.stringMatching(message) });

async function finished(source) {
  const checkpoint = join(scratchFolder(), "checkpoint");
  const result = await runHere(source, { checkpoint });
  return { checkpoint, expected: untimed(result), bytes: readFileSync(checkpoint) };
}

describe("a checkpoint", () => {
  it("leads to the same result when cut at any byte, and is whole again afterwards", async () => {
    const { checkpoint, expected, bytes } = await finished(small);
    for (let size = 0; size <= bytes.length; size++) {
      writeFileSync(checkpoint, bytes.subarray(0, size));
      expect(untimed(await runHere(small, { checkpoint }))).toEqual(expected);
      expect((await runHere(small, { checkpoint })).timing.resumed).toBe(2);
    }
  });

  it("has only a damaged record computed again, and minds no record given twice", async () => {
    const { checkpoint, expected, bytes } = await finished(study);
    const lines = bytes.toString().split("\n");
    const damaged = lines[2].replace(/ ([^ ]{20})./, " $1!");
    writeFileSync(checkpoint, [...lines.with(2, damaged), lines[1]].join("\n"));
    const computed = [];
    const result = await runHere(
      study,
      { checkpoint },
      async (chunk) => (computed.push(chunk.first), runChunk(chunk)),
    );
    expect(computed).toEqual([Number(lines[2].split(" ")[1])]);
    expect(untimed(result)).toEqual(expected);
  });

  it("supplies the seed of a study without one, and ignores the title and the order of fields", async () => {
    const { checkpoint, expected } = await finished({ ...study, seed: undefined });
    const model = Object.fromEntries(Object.entries(study.model).reverse());
    const again = await runHere({ ...study, seed: undefined, title: "New", model }, { checkpoint });
    expect([again.study.seed, again.timing.resumed, again.cells]).toEqual([
      expected.study.seed,
      12,
      expected.cells,
    ]);
  });

  it.each([
    { seed: 4 },
    { replications: 13 },
    { burnIn: 51 },
    { estimators: { vte: study.estimators.vte, qml: study.estimators.qml } },
  ])("is refused and left alone by a study that differs in %j", async (changes) => {
    const { checkpoint, bytes } = await finished(study);
    await expect(runHere({ ...study, ...changes }, { checkpoint })).rejects.toMatchObject(
      refused(/different study/),
    );
    expect(readFileSync(checkpoint)).toEqual(bytes);
  });

  it.each([
    ["date,close\n2024-01-02,100\n", /not a checkpoint/],
    [JSON.stringify(study), /not a checkpoint/],
    ['{"format":"garch-wasm checkpoint","version":2,"novelty":1}\n', /version 2.*Upgrade/],
    ['{"format":"garch-wasm checkpoint","version":1,"study":5}\n', /damaged/],
  ])("is never written over %j", async (text, message) => {
    const checkpoint = join(scratchFolder(), "file");
    writeFileSync(checkpoint, text);
    await expect(runHere(study, { checkpoint })).rejects.toMatchObject(refused(message));
    expect(readFileSync(checkpoint, "utf8")).toBe(text);
  });

  it("is not started for a wrong study, nor where no file can be", async () => {
    const folder = scratchFolder();
    await expect(runHere({ ...study, length: 1 }, { checkpoint: join(folder, "a") })).rejects.toThrow(
      "study.length",
    );
    expect(existsSync(join(folder, "a"))).toBe(false);
    await expect(runHere(study, { checkpoint: folder })).rejects.toMatchObject(refused(/no ordinary file/));
    await expect(runHere(study, { checkpoint: join(folder, "a/b") })).rejects.toMatchObject(
      refused(/Cannot use/),
    );
  });

  it("of version 1 is still read, with every figure in its column", async () => {
    const [fixtures, checkpoint] = [join(ROOT, "test/fixtures/study"), join(scratchFolder(), "checkpoint")];
    copyFileSync(join(fixtures, "checkpoint-v1.txt"), checkpoint);
    const saved = JSON.parse(readFileSync(join(fixtures, "study-v1.json"), "utf8"));
    const { cells, timing } = await runHere(saved, { checkpoint, keepEstimates: true });
    expect(timing.resumed).toBe(8);
    for (const { estimators, historicalVariances } of cells) {
      const last = Object.fromEntries(
        Object.entries(estimators.vte.estimates).map(([name, column]) => [name, column[3]]),
      );
      expect(last.aic).toBeCloseTo(6 - 2 * last.logLikelihood, 9);
      expect(last.persistence).toBeCloseTo(last.alpha1 + last.beta1, 12);
      expect(last.omega / (1 - last.persistence)).toBeCloseTo(historicalVariances[3], 9);
      expect(last.longRunVaRBias).toBeCloseTo(-164.48536 * (Math.sqrt(last.unconditionalVariance) - 1), 4);
    }
  });
});
