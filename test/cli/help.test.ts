import { expect, it } from "vitest";
import { workspace } from "./support.js";

const { run } = workspace();
const helpOf = (command) => run(`${command} --help`).stdout;

it.each(["fit", "compare", "forecast", "backtest", "portfolio"])(
  "%s offers only the distributions that can be fitted",
  (command) => {
    const help = helpOf(command);
    expect(help).toContain("johnson-su");
    expect(help).not.toContain("ged-mixture");
  },
);

it("simulate offers the mixture too", () => {
  expect(helpOf("simulate")).toContain("ged-mixture");
});

it("fit says why it refuses the mixture, and does not suggest it for a misspelling", () => {
  expect(run("fit DOW --distribution ged-mixture").stderr).toContain("for simulation only");
  const { stderr } = run("fit DOW --distribution ged-mixtur");
  expect(stderr).toContain("is invalid");
  expect(stderr).not.toContain("ged-mixture");
});
