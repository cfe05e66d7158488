import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { duration } from "../../src/cli/progress.js";
import { presetNames, presetStudy } from "../../src/study/index.js";
import { garch, runHere, scratchFolder, startGarch, study, untimed } from "../study/support.js";

function studyFile(contents) {
  const folder = scratchFolder();
  writeFileSync(
    join(folder, "study.json"),
    typeof contents === "string" ? contents : JSON.stringify(contents),
  );
  return [join(folder, "study.json"), (name) => join(folder, name)];
}

describe("garch study", () => {
  it("prints the library's result as JSON, writes its files, and keeps progress to standard error", async () => {
    const [file, beside] = studyFile(study);
    const outputs = [
      "--estimates",
      beside("e.csv"),
      "--report",
      beside("r.html"),
      "--plots",
      beside("plots"),
    ];
    const { code, stdout, stderr } = await garch(
      "study",
      file,
      "--json",
      "--seed",
      "9",
      "--replications",
      "6",
      ...outputs,
    );
    expect(code).toBe(0);
    expect(untimed(JSON.parse(stdout))).toEqual(
      untimed(await runHere({ ...study, seed: 9, replications: 6 })),
    );
    expect(stderr).toMatch(/100% +6\/6 replications +0s left/);
    expect(readFileSync(beside("e.csv"), "utf8").trim().split("\n")).toHaveLength(1 + 6 * 2);
    expect(readFileSync(beside("r.html"), "utf8")).toContain("<svg");
    expect(readFileSync(beside("plots/quantiles-alpha1.svg"), "utf8")).toContain("Quantiles: alpha1");
  });

  it("lists the presets, prints one to edit, and runs one as tables", async () => {
    const listed = (await garch("study", "--list")).stdout;
    for (const name of presetNames) expect(listed).toContain(name);
    expect(JSON.parse((await garch("study", "shittu-ibi", "--print")).stdout)).toEqual(
      presetStudy("shittu-ibi"),
    );
    expect((await garch("study", "abdul-rahim-2018", "--replications", "1")).stdout).toMatch(
      /^gamma1 +gjr-t-vte +0\.1000/m,
    );
  });

  it("goes on to the same result after Ctrl-C and after a kill", async () => {
    const long = { ...study, replications: 3000 };
    const [file, beside] = studyFile(long);
    const args = ["study", file, "--json", "--workers", "1", "--checkpoint", beside("c")];
    const records = () =>
      existsSync(beside("c")) ? readFileSync(beside("c"), "utf8").split("\n").length - 1 : 0;
    const stopBy = async (signal) => {
      const [before, { child, ended }] = [records(), startGarch(...args)];
      await expect.poll(records, { interval: 2, timeout: 60_000 }).toBeGreaterThan(before);
      child.kill(signal);
      return ended;
    };
    expect(await stopBy("SIGINT")).toMatchObject({
      code: 130,
      stdout: "",
      stderr: expect.stringContaining("same command"),
    });
    expect(await stopBy("SIGKILL")).toMatchObject({ code: null, stdout: "" });
    const result = JSON.parse((await garch(...args)).stdout);
    expect(result.timing.resumed).toBeGreaterThan(0);
    expect(untimed(result)).toEqual(untimed(await runHere(long)));
  });

  it.each([
    [{ ...study, length: "long" }, [], 'study.length is "long"'],
    ["{ nope", [], "is not JSON"],
    ['"shittu-ibi"', [], "must be an object"],
    [study, ["--workers", "0"], "--workers is 0"],
    [study, ["--replications", "1.5"], "--replications is 1.5"],
    [study, ["--queue", "localhost"], "--queue must be a Redis address"],
  ])("refuses bad input before any work: %#", async (contents, flags, message) => {
    const { code, stdout, stderr } = await garch("study", studyFile(contents)[0], ...flags);
    expect([code, stdout]).toEqual([2, ""]);
    expect(stderr).toContain(message);
  });

  it("does not write over its input, and suggests a mistyped preset", async () => {
    const [file] = studyFile(study);
    expect((await garch("study", file, "--estimates", file)).stderr).toContain("it is the input file");
    expect((await garch("study", "anatolyev")).stderr).toContain('Did you mean "anatolyev-khrapov"');
  });

  it("words the time left", () => {
    expect([0.2, 59.5, 185, 3599.5, 7800].map(duration)).toEqual([
      "1s",
      "1m 00s",
      "3m 05s",
      "1h 00m",
      "2h 10m",
    ]);
  });
});
