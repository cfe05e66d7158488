import { spawnSync } from "node:child_process";
import { chmodSync, lstatSync, mkdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { compare } from "../../src/index.js";
import { dow } from "../support/data.js";
import { CLI, DOW, workspace } from "./support.js";

const { folder, path, write, run } = workspace();
const shell = (line) =>
  spawnSync("sh", ["-c", line.replaceAll("NODE", `"${process.execPath}"`).replaceAll("CLI", `"${CLI}"`)], {
    cwd: folder,
    encoding: "utf8",
  });
const SIMULATE = "simulate --variance ewma --length 2 --output";

test("writing keeps a dangling link, and a file's mode whatever the umask", () => {
  symlinkSync("later.csv", path("link.csv"));
  run(`${SIMULATE} link.csv`);
  expect([
    lstatSync(path("link.csv")).isSymbolicLink(),
    readFileSync(path("later.csv"), "utf8").slice(0, 4),
  ]).toEqual([true, "step"]);
  chmodSync(path("later.csv"), 0o664);
  shell(`umask 077; NODE CLI ${SIMULATE} later.csv`);
  expect(statSync(path("later.csv")).mode & 0o777).toBe(0o664);
});

test.each([
  ["lines", () => Buffer.alloc(44e6, "1.5\n")],
  ["JSON", () => Buffer.concat([Buffer.from("["), Buffer.alloc(44e6, "1.5,"), Buffer.from("1]")])],
  ["gzip", () => gzipSync(Buffer.alloc(44e6, "1.5\n"), { level: 1 })],
])("11 million rows as %s are refused within a small heap", (_, bytesOf) => {
  const { status, stderr } = shell(`NODE --max-old-space-size=32 CLI fit ${write("long", bytesOf())}`);
  expect([status, stderr]).toEqual([2, expect.stringContaining("more than 10 million rows")]);
});

test("too many candidates are refused before they are made", () => {
  const [many, orders] = [Array(1e4).fill("garch"), [...Array(50).keys()]];
  expect(() => compare(dow, { arma: { ar: 50, ma: 50 }, variance: many, distribution: many })).toThrow(
    "260100000000 candidates",
  );
  const lists = ["ar", "ma", "arch", "garch"].map((flag) => `--${flag} ${orders}`).join(" ");
  expect(shell(`NODE --max-old-space-size=64 CLI compare "${DOW}" ${lists}`).stderr).toContain(
    "6250000 candidates",
  );
});

test.each([
  "study shittu-ibi --queu=URL",
  "study URL",
  "study shittu-ibi --workers URL",
  "fit DOW --column URL",
])("%s echoes no password", (line) => {
  const { status, stderr } = run(line.replace("URL", "redis://me:s3c/r@et@127.0.0.1:1"));
  expect([status, stderr]).toEqual([2, expect.stringContaining("redis://me:***@127.0.0.1")]);
  expect(stderr).not.toContain("s3c");
});

test("a limit on addresses is not blamed on SIMD, and the remedy works", () => {
  const fitWith = (flag) => shell(`ulimit -v 4000000; NODE ${flag} CLI fit "${DOW}"`);
  expect(fitWith("").stderr).toMatch(/ulimit -v, or start Node with --disable-wasm-trap-handler/);
  expect(fitWith("--disable-wasm-trap-handler").status).toBe(0);
});

const study = (lengths) =>
  write(
    "study.json",
    JSON.stringify({
      seed: 1,
      replications: 2,
      length: 50,
      model: { mean: "zero", params: { omega: 0.1, alpha1: 0.1, beta1: 0.8 } },
      estimators: { qml: { mean: "zero" } },
      vary: { length: lengths },
    }),
  );

test("a plot that cannot be written costs neither the result nor the estimates", () => {
  mkdirSync(path("plots/quantiles-omega.svg"), { recursive: true });
  const { status, stdout, stderr } = run(`study ${study([50])} --plots plots --estimates e.csv --json`);
  expect([status, JSON.parse(stdout).cells.length, stderr]).toEqual([
    2,
    1,
    expect.stringContaining("it is a folder"),
  ]);
  expect(readFileSync(path("e.csv"), "utf8").trim().split("\n")).toHaveLength(3);
});

test(
  "a report of 600 cells fits a small heap, and outlasts a reader that has left",
  { timeout: 120_000 },
  () => {
    shell(
      `NODE --max-old-space-size=200 CLI study ${study([...Array(600).keys()].map((i) => 50 + i))} --report big.html | head -1`,
    );
    const html = readFileSync(path("big.html"), "utf8");
    expect(html).toContain("Cell 600: length = 649");
    expect(html).toContain("Its plots are left out");
  },
);
