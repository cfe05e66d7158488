import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { plainFilter } from "../../bench/twin/plain.js";
import { distribution, fit, forecast, simulate, update } from "../../src/index.js";
import * as layout from "../../assembly/layout.js";
import { kernel } from "../../src/kernel/wasm.js";
import { dem2gbp, dow } from "../support/data.js";
import {
  mean,
  modelOfOrder,
  regressorColumns,
  SHAPES,
  typicalModel,
  ESTIMATED,
  IN_MEAN,
  worstError,
} from "../support/models.js";

describe("the generator", () => {
  const state = () =>
    new BigUint64Array(kernel().memory.buffer, kernel().pathAddress(layout.PATH_GENERATOR), 4);

  it("gives the outputs of the reference xoshiro256++ from the state 1, 2, 3, 4", () => {
    state().set([1n, 2n, 3n, 4n]);
    const published = [
      41943041n,
      58720359n,
      3588806011781223n,
      3591011842654386n,
      9228616714210784205n,
      9973669472204895162n,
      14011001112246962877n,
      12406186145184390807n,
      15849039046786891736n,
      10450023813501588000n,
    ];
    expect(published.map(() => BigInt.asUintN(64, kernel().nextWord()))).toEqual(published);
  });

  it("seeds stream 0 with the outputs of the reference SplitMix64", () => {
    kernel().seedInnovations(1234567, 0);
    expect([...state()]).toEqual([
      6457827717110365317n,
      3203168211198807973n,
      9817491932198370423n,
      4593380528125082431n,
    ]);
  });

  it("gives neighbouring seeds and streams unrelated draws, from the first one on", () => {
    const normal = distribution("normal");
    for (const seeding of [(i) => ({ seed: i }), (i) => ({ seed: 1, stream: i })]) {
      const first = Array.from({ length: 20_000 }, (_, i) => normal.sample(1, seeding(i))[0]);
      expect(Math.abs(mean(first.map((z) => z * z)) - 1)).toBeLessThan(0.04);
      expect(Math.abs(mean(first.slice(1).map((z, i) => z * first[i])))).toBeLessThan(0.03);
    }
  });
});

// These draws are a promise to users, so the file is a record to keep, not an expectation to update.
it.each(JSON.parse(readFileSync(new URL("../fixtures/released-draws.json", import.meta.url), "utf8")))(
  "a seed keeps its draws of $model.distribution under $model.variance",
  ({ model, options, last }) => {
    expect([...simulate(model, options).returns.slice(-last.length)]).toEqual(last);
  },
);

describe("paths", () => {
  it.each(ESTIMATED.flatMap((type, i) => [[type], [type, IN_MEAN[i % 3]]]))(
    "of %s follow the model's recursion, driven by the distribution's own draws (in the mean: %s)",
    (type, inMean) => {
      const model = modelOfOrder({
        type,
        distribution: "skew-ged",
        arch: 2,
        garch: 2,
        ar: 2,
        ma: 1,
        constant: true,
        presample: "sample",
        regressors: true,
        inMean,
        truncation: 300,
      });
      const columns = regressorColumns(1500);
      const { returns, conditionalVariance, realized } = simulate(model, {
        length: 1500,
        seed: 9,
        stream: 2,
        ...columns,
      });
      const plain = plainFilter(returns, model, { ...columns, realized });
      // With the variance in the mean, the residuals too are right only once the start is forgotten.
      const from = inMean ? 1000 : 0;
      const z = plain.residuals.map((e, t) => e / Math.sqrt(conditionalVariance[t]));
      expect(worstError(conditionalVariance.slice(1000), plain.conditionalVariance.slice(1000))).toBeLessThan(
        1e-6,
      );
      expect(
        worstError(
          z.slice(from),
          distribution("skew-ged", SHAPES["skew-ged"]).sample(1500, { seed: 9, stream: 2 }).slice(from),
          1,
        ),
      ).toBeLessThan(inMean ? 1e-6 : 1e-12);
    },
  );

  it("start at the long-run variance", () => {
    expect(simulate(typicalModel("garch"), { length: 1 }).conditionalVariance[0]).toBeCloseTo(
      0.05 / (1 - 0.1 - 0.85),
      12,
    );
  });

  it("of a fit at the persistence limit start near the data, not at a million times omega", () => {
    const { model, params } = fit(dem2gbp, { distribution: "t" });
    expect(simulate(model, { length: 1 }).conditionalVariance[0]).toBeCloseTo(
      params.omega + params.omega / (1 - params.beta1),
      6,
    );
  });

  it("do not depend on their length, the burn-in or their company", () => {
    const model = { ...typicalModel("egarch", "t"), mean: { ar: 1 } };
    model.params.ar1 = 0.3;
    const { returns } = simulate(model, { length: 40_000, seed: 1, stream: 5 });
    expect(simulate(model, { length: 777, burnIn: 20_001, seed: 1, stream: 5 }).returns).toEqual(
      returns.slice(20_001, 20_778),
    );
    const into = { returns: new Float64Array(30) };
    expect(simulate(model, { length: 10, paths: 3, seed: 1, stream: 3, into }).returns).toBe(into.returns);
    expect(into.returns.slice(20)).toEqual(returns.slice(0, 10));
  });

  it("report the seed that they chose", () => {
    const [first, second] = [0, 1].map(() => simulate(typicalModel("gjr"), { length: 5 }));
    expect(first.seed).not.toBe(second.seed);
    expect(simulate(typicalModel("gjr"), { length: 5, seed: first.seed })).toEqual(first);
  });

  it.each(["gjr", "aparch", "egarch"])("go on from the last state of a %s fit", (type) => {
    const result = fit(dow, { mean: { ar: 2 }, variance: { type, arch: 2 } });
    const { returns, conditionalVariance } = simulate(result, { length: 20, seed: 1 });
    expect(conditionalVariance[0]).toBeCloseTo(forecast(result).variance[0], 12);
    expect(
      worstError(conditionalVariance, update(result, returns).conditionalVariance.slice(-20)),
    ).toBeLessThan(1e-12);
  });
});
