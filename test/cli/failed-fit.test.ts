// No data is sure to defeat the optimiser, so the command runs in this process with a fit marked as failed.
import { Command } from "commander";
import { readFileSync } from "node:fs";
import { expect, onTestFinished, test, vi } from "vitest";
import { fitCommand } from "../../src/cli/fit.js";
import { DOW, workspace } from "./support.js";

vi.mock("../../src/estimate/fit.js", async (original) => {
  const real = await original();
  return { ...real, fit: (...args) => ({ ...real.fit(...args), status: "failed" }) };
});

const { path, write } = workspace();

test("a failed fit is printed, has its own exit code, and does not replace a saved one", async () => {
  const [stdout, stderr] = [process.stdout, process.stderr].map((stream) =>
    vi.spyOn(stream, "write").mockImplementation((_, done) => (done?.(), true)),
  );
  onTestFinished(() => {
    vi.restoreAllMocks();
    process.exitCode = undefined;
  });
  const program = new Command().argument("<file>").action(fitCommand.action);
  fitCommand.options.forEach((option) => program.addOption(option));
  await program.parseAsync([DOW, "--save", path(write("fit.json", "old"))], { from: "user" });
  expect(process.exitCode).toBe(3);
  expect(stdout.mock.calls.join("")).toMatch(/Status +failed/);
  expect(stderr.mock.calls.join("")).toContain("were not saved");
  expect(readFileSync(path("fit.json"), "utf8")).toBe("old");
});
