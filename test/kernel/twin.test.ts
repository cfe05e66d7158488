import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { contests, loadStart } from "../../bench/against-twin.js";
import { layout, pass, view } from "../../bench/twin/bare-kernel.js";
import { twinPass } from "../../bench/twin/pass.js";
import { plainFilter } from "../../bench/twin/plain.js";
import { scoresOf } from "../../src/result/scores.js";
import { filter } from "../../src/index.js";
import { setSetting } from "../../src/kernel/structure.js";
import { dem2gbp } from "../support/data.js";
import { EVERY_PAIR, modelOfOrder, path, columnsFor, typicalModel, worstError } from "../support/models.js";
import { DISTRIBUTIONS, IN_MEAN, SHAPES, VARIANCES } from "../support/models.js";
import { structures } from "../support/structures.js";

const { WITH_GRADIENT, WITH_HESSIAN, WITH_EXPECTATION, WITH_OUTER_PRODUCT } = layout;

describe("the kernel against the plain twin", () => {
  const inTheMean = VARIANCES.flatMap((type) =>
    IN_MEAN.map((inMean) => [type, "t", `with its ${inMean} in the mean`, inMean]),
  );

  it.each([...EVERY_PAIR.map((pair) => [...pair, ""]), ...inTheMean])(
    "filters %s with %s errors %s",
    (type, distribution, _, inMean) => {
      fc.assert(
        fc.property(structures(type, distribution, inMean), (structure) => {
          const model = modelOfOrder(structure);
          const columns = columnsFor(structure);
          const returns = path(typicalModel("garch", "t"), structure.length, structure.seed);
          const [ours, plain] = [filter, plainFilter].map((run) => run(returns, model, columns));
          expect(worstError(ours.residuals.subarray(model.mean.holdBack), plain.residuals, 1)).toBeLessThan(
            inMean ? 1e-7 : 1e-13,
          );
          expect(
            worstError(ours.conditionalVariance.subarray(model.mean.holdBack), plain.conditionalVariance),
          ).toBeLessThan(1e-7);
          expect(ours.logLikelihood).toBeCloseTo(plain.logLikelihood, 5);
          expect(ours.jointLogLikelihood ?? ours.logLikelihood).toBeCloseTo(plain.jointLogLikelihood, 5);
        }),
        { seed: 3, numRuns: 6 },
      );
    },
  );

  it.each([
    ["gjr", "skew-t"],
    ["aparch", "generalized-t"],
    ["egarch", "ged"],
    ["component", "nig"],
    ["figarch", "johnson-su"],
    ["realized", "t"],
    ["tgarch", "normal", "volatility"],
  ])("gives each observation's score in %s with %s errors", (type, distribution, inMean) => {
    const model = modelOfOrder({
      type,
      distribution,
      arch: 1,
      garch: 1,
      ar: 1,
      ma: 1,
      constant: true,
      presample: "sample",
      scaled: true,
      inMean,
    });
    const returns = path(typicalModel("garch"), 301);
    const columns = columnsFor({ type, scaled: true, length: 301 });
    const scores = scoresOf(filter(returns, model, columns));
    expect(Object.keys(scores).sort()).toEqual(Object.keys(model.params).sort());
    for (const [name, value] of Object.entries(model.params)) {
      const [up, down] = [1e-6, -1e-6].map(
        (step) =>
          plainFilter(returns, { ...model, params: { ...model.params, [name]: value + step } }, columns)
            .terms,
      );
      expect(
        worstError(
          scores[name],
          up.map((term, t) => (term - down[t]) / 2e-6),
          1,
        ),
        name,
      ).toBeLessThan(1e-5);
    }
  });
});

function results(run, wanted, slots) {
  const value = run(wanted);
  const outer = wanted & WITH_OUTER_PRODUCT ? view(layout.OUTER_PRODUCT_ARRAY, (slots + 1) ** 2) : [];
  return [
    value,
    ...view(layout.GRADIENT_ARRAY, slots),
    ...view(layout.HESSIAN_ARRAY, slots * slots),
    ...outer,
  ];
}

describe("the fused pass", () => {
  const second = WITH_GRADIENT | WITH_HESSIAN;

  it.each(DISTRIBUTIONS)("gives what the general stages give for %s errors", (name) => {
    for (const length of [1973, 1974])
      for (const wanted of [second | WITH_OUTER_PRODUCT, second | WITH_EXPECTATION]) {
        const slots = loadStart(Float64Array.from(dem2gbp.slice(0, length)), name, SHAPES[name]);
        const fused = results(pass, wanted, slots);
        setSetting(layout.STAGED_ONLY, 1);
        expect(worstError(fused, results(pass, wanted, slots), 1)).toBeLessThan(1e-8);
      }
  });

  it("gives the fast twin's observed Hessian, and by quadrature its closed-form expected one", () => {
    const slots = loadStart(Float64Array.from(dem2gbp), "ged");
    expect(worstError(results(pass, second, slots), results(twinPass, second, slots), 1)).toBeLessThan(1e-8);
    const expected = second | WITH_EXPECTATION;
    expect(worstError(results(pass, expected, slots), results(twinPass, expected, slots), 1)).toBeLessThan(
      1e-5,
    );
  });

  it("agrees with the twin in every benchmark", () => {
    for (const contest of contests(Float64Array.from(dem2gbp)))
      expect(contest.prepare, contest.name).not.toThrow();
  });
});
