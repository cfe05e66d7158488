import { copyFileSync, existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { describe, expect, it } from "vitest";
import { runChunk } from "../../src/study/chunk.js";
import { ROOT, runHere, scratchFolder, startGarch, study, untimed } from "./support.js";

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
    ['{"format":"garch-wasm checkpoint","version":3,"novelty":1}\n', /version 3.*Upgrade/],
    ['{"format":"garch-wasm checkpoint","version":1,"study":5}\n', /damaged/],
  ])("is never written over %j", async (text, message) => {
    const checkpoint = join(scratchFolder(), "file");
    writeFileSync(checkpoint, text);
    await expect(runHere(study, { checkpoint })).rejects.toMatchObject(refused(message));
    expect(readFileSync(checkpoint, "utf8")).toBe(text);
  });

  it("takes no record of another study", async () => {
    const [own, other] = [await finished(study), await finished({ ...study, seed: 4 })];
    const [[header], [, ...records]] = [own, other].map(({ bytes }) => bytes.toString().split("\n"));
    writeFileSync(own.checkpoint, [header, ...records].join("\n"));
    const result = await runHere(study, { checkpoint: own.checkpoint });
    expect([result.timing.resumed, untimed(result)]).toEqual([0, own.expected]);
  });

  it("of version 1 that was cut short goes on in its own form", async () => {
    const [fixtures, checkpoint] = [join(ROOT, "test/fixtures/study"), join(scratchFolder(), "checkpoint")];
    writeFileSync(
      checkpoint,
      readFileSync(join(fixtures, "checkpoint-v1.txt"), "utf8").split("\n").slice(0, 4).join("\n"),
    );
    const saved = JSON.parse(readFileSync(join(fixtures, "study-v1.json"), "utf8"));
    for (const resumed of [3, 8]) expect((await runHere(saved, { checkpoint })).timing.resumed).toBe(resumed);
  });

  it("serves one of two runs that start together, and is free afterwards", async () => {
    const checkpoint = join(scratchFolder(), "checkpoint");
    let letGo;
    const held = new Promise((resolve) => (letGo = resolve));
    const runs = [1, 2].map(() =>
      runHere({ ...study, seed: undefined }, { checkpoint }, (chunk) => held.then(() => runChunk(chunk))),
    );
    await expect(Promise.race(runs)).rejects.toMatchObject(refused(/in use by another run \(process \d+/));
    letGo();
    const [first, again] = [
      await Promise.any(runs),
      await runHere({ ...study, seed: undefined }, { checkpoint }),
    ];
    expect([again.timing.resumed, again.cells]).toEqual([12, first.cells]);
    expect(readdirSync(dirname(checkpoint))).toEqual(["checkpoint"]);
  });

  it("is locked against another process, but not once that is killed", { timeout: 60_000 }, async () => {
    const folder = scratchFolder();
    const [file, checkpoint] = ["study.json", "checkpoint"].map((name) => join(folder, name));
    const endless = { ...study, replications: 1e6 };
    writeFileSync(file, JSON.stringify(endless));
    const { child, ended } = startGarch("study", file, "--checkpoint", checkpoint, "--workers", "1");
    await expect.poll(() => existsSync(checkpoint), { timeout: 30_000 }).toBe(true);
    const attempt = () => runHere(endless, { checkpoint }, () => Promise.reject(new Error("It began.")));
    await expect(attempt()).rejects.toMatchObject(refused(new RegExp(`process ${child.pid} `)));
    child.kill("SIGKILL");
    await ended;
    await expect(attempt()).rejects.toThrow("It began.");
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

  it.each([1, 2])("of version %d is still read, with every figure in its column", async (version) => {
    const [fixtures, checkpoint] = [join(ROOT, "test/fixtures/study"), join(scratchFolder(), "checkpoint")];
    copyFileSync(join(fixtures, `checkpoint-v${version}.txt`), checkpoint);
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
