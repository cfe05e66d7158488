import { expect, it } from "vitest";
import { fit, simulate } from "../../src/index.js";
import { kernel } from "../../src/kernel/wasm.js";
import { dem2gbp, dow } from "../support/data.js";
import { path, typicalModel } from "../support/models.js";

const size = () => kernel().memory.buffer.byteLength;

it("keeps its memory flat over many fits", () => {
  fit(dem2gbp);
  const before = size();
  for (let i = 0; i < 3000; i++) fit(dem2gbp.slice(i % 500), { targeting: i % 2 === 0 });
  expect(size()).toBe(before);
});

it("leaves results and input untouched by later calls and by growth", () => {
  const input = Float64Array.from(dow);
  const results = [fit(input, { mean: { ar: 1 } }), simulate(typicalModel("gjr"), { length: 100, seed: 1 })];
  const copies = structuredClone(results);
  const before = size();
  fit(path(typicalModel("garch"), 300_000));
  expect(size()).toBeGreaterThan(before);
  expect(results).toEqual(copies);
  expect(input).toEqual(Float64Array.from(dow));
});

it("gives the same bits whatever ran before", () => {
  const options = [
    {},
    { variance: "egarch", mean: { ma: 1 } },
    { variance: "aparch", distribution: "skew-t", presample: "first" },
  ];
  const first = options.map((option) => fit(dow, option));
  fit(
    dem2gbp.map((y) => 1e30 * y),
    { mean: { ar: 2, ma: 1 }, variance: { type: "gjr", arch: 3, garch: 2 }, distribution: "ged" },
  );
  expect(() => fit(new Float64Array(5000).fill(NaN))).toThrow();
  expect(
    options
      .toReversed()
      .map((option) => fit(dow, option))
      .toReversed(),
  ).toEqual(first);
});
