import { linkSync, mkdirSync, readFileSync, truncateSync } from "node:fs";
import { expect, test } from "vitest";
import { version } from "../../package.json";
import { withRate, workspace } from "./support.js";

const { path, write, run } = workspace();
write("data.csv", withRate());
linkSync(path("data.csv"), path("alias.csv"));
mkdirSync(path("folder"));
truncateSync(path(write("huge.csv", "")), 257 * 2 ** 20);

test("--version", () => {
  expect(run("--version")).toMatchObject({ status: 0, stdout: `${version}\n` });
});

test.each(["fit", "compare", "describe", "forecast", "backtest", "simulate"])(
  "%s has help with examples",
  (name) => {
    const { status, stdout } = run(`${name} --help`);
    expect(status).toBe(0);
    expect(stdout).toContain(`Examples:\n  garch ${name} `);
    expect(stdout).toContain("--json");
  },
);

test.each([
  ["fit absent.csv", "there is no such file"],
  ["fit folder", "it is a folder"],
  ["fit huge.csv", "the limit is 256 MB"],
  ["fit -", "empty"],
  ["fti DOW", "Did you mean fit?"],
  ["fit DOW --varience gjr", "Did you mean --variance?"],
  ["fit DOW --distribution skewt", 'Did you mean "skew-t"?'],
  ["fit DOW --ar 51", "--ar is 51"],
  ["fit DOW --arch two", '"two" is not a number'],
  ["fit DOW --fixed alpha=0.1", '--fixed alpha is not a parameter of this model. Did you mean "alpha1"?'],
  ["fit --targeting DOW", "A file goes before --targeting"],
  ["fit DOW --report absent/fit.html", "its folder does not exist"],
  ["fit DOW --save folder", "it is a folder"],
  ["fit DOW --save out --report ./out", "two outputs"],
  ["backtest DOW --refit-every 0", "--refit-every is 0"],
  ["forecast DOW --levels 99", "between 0 and 1"],
  ["simulate data.csv", "not JSON"],
])("%s is bad input", (line, message) => {
  const { status, stdout, stderr } = run(line);
  expect({ status, stdout }).toEqual({ status: 2, stdout: "" });
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test.each(["fit data.csv --save ./data.csv", "backtest data.csv --rows alias.csv"])(
  "%s spares the input",
  (line) => {
    expect(run(line).stderr).toContain("it is the input file");
    expect(readFileSync(path("data.csv"), "utf8")).toBe(withRate());
  },
);
