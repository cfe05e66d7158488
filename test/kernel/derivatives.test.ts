import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { GROWTH_PENALTY } from "../../assembly/layout.js";
import { Objective } from "../../src/estimate/problem/objective.js";
import { planFit } from "../../src/estimate/options.js";
import { loadSample } from "../../src/model/sample.js";
import { plainMean, startAt } from "../../src/estimate/search/starts.js";
import { USUAL } from "../../src/model/variance/family.js";
import { readColumnsFor } from "../../src/model/measure.js";
import { DISTRIBUTIONS, IN_MEAN, TARGETED, VARIANCES } from "../support/models.js";
import { EVERY_PAIR, modelOfOrder, path, columnsFor, typicalModel } from "../support/models.js";
import { structures } from "../support/structures.js";

function setUp(structure, targeting) {
  const { params, ...options } = modelOfOrder(structure);
  const returns = path(typicalModel("garch", "t"), structure.length, structure.seed);
  const plan = planFit({
    ...options,
    targeting,
    ...columnsFor(structure),
  });
  const sample = loadSample(plan.spec, returns, readColumnsFor(plan.spec, plan, returns), "estimate");
  const objective = new Objective(plan, sample);
  objective.impose({ observedKinks: true });
  return { objective, x: startAt(objective, plainMean(objective), USUAL, params) };
}

/** Central differences of the value give the gradient, and those of the gradient give the Hessian. */
function expectDerivatives(objective, x) {
  const { gradient, curvature } = objective.evaluate(x, "near");
  const n = x.length;
  const scale = (i) => Math.sqrt(Math.abs(curvature[i * n + i]) + 100);
  const step = 2e-7;
  for (let i = 0; i < n; i++) {
    const sides = [step, -step].map((shift) => x.with(i, x[i] + shift));
    const [up, down] = sides.map((side) => objective.evaluate(side, "value").value);
    expect(Math.abs((up - down) / (2 * step) - gradient[i]) / scale(i), `gradient ${i}`).toBeLessThan(1e-5);
    const [above, below] = sides.map((side) => objective.evaluate(side, "slope").gradient);
    for (let j = 0; j < n; j++) {
      const numerical = (below[j] - above[j]) / (2 * step);
      expect(
        Math.abs(numerical - curvature[i * n + j]) / (scale(i) * scale(j)),
        `Hessian ${i},${j}`,
      ).toBeLessThan(1e-3);
    }
  }
}

describe("analytic derivatives agree with numerical ones", () => {
  it.each(EVERY_PAIR)("%s with %s errors", (type, distribution) => {
    const targetings = TARGETED.includes(type) ? [false, true, 1.3] : [false];
    fc.assert(
      fc.property(structures(type, distribution), fc.constantFrom(...targetings), (structure, targeting) => {
        const { objective, x } = setUp(structure, structure.scaled ? targeting !== false : targeting);
        expectDerivatives(objective, x);
      }),
      { seed: 1, numRuns: 14 },
    );
  });

  it.each(VARIANCES.flatMap((type) => IN_MEAN.map((inMean) => [type, inMean])))(
    "%s with its %s in the mean",
    (type, inMean) => {
      const anyErrors = fc
        .constantFrom(...DISTRIBUTIONS)
        .chain((distribution) => structures(type, distribution, inMean));
      fc.assert(
        fc.property(anyErrors, (structure) => {
          const { objective, x } = setUp(structure, false);
          expectDerivatives(objective, x);
        }),
        { seed: 5, numRuns: 10 },
      );
    },
  );

  it.each([["normal"], ["skew-t"], ["t", "volatility"]])(
    "EGARCH with %s errors, beyond the limit of invertibility",
    (distribution, inMean) => {
      fc.assert(
        fc.property(structures("egarch", distribution, inMean), (structure) => {
          const { objective, x } = setUp(structure, false);
          objective.impose({ growthLimit: objective.at(x).pass.logGrowth - 3 });
          expect(objective.evaluate(x, "value").penalty).toBeCloseTo(GROWTH_PENALTY * 3 ** 2, 8);
          expectDerivatives(objective, x);
        }),
        { seed: 4, numRuns: 30 },
      );
    },
  );

  it.each(["mean", "variance", "tangents"])("the criterion of the %s", (of) => {
    // Least squares refuses scale regressors.
    fc.assert(
      fc.property(structures("gjr", "normal"), fc.boolean(), (structure, targeting) => {
        const { objective, x } = setUp(
          { ...structure, scaled: structure.scaled && of === "tangents" },
          targeting,
        );
        const weights = new Float64Array(objective.sample.length).map((_, t) => 0.5 + (t % 3) / 4);
        objective.impose({ criterion: { of, weights, slopes: weights.toReversed() } });
        expectDerivatives(objective, x);
      }),
      { seed: 2, numRuns: 12 },
    );
  });
});
