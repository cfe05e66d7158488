import { expect, it } from "vitest";
import { simulate } from "../../src/index.js";
import { resolveModel } from "../../src/model/resolve.js";
import { loadSample } from "../../src/model/sample.js";
import { mapTerms } from "../../src/model/terms.js";
import { ZERO } from "../../src/numeric/jet.js";
import { runModel } from "../../src/result/filter.js";
import { openPaths } from "../../src/simulate/paths.js";
import { dem2gbp, dow } from "../support/data.js";
import { typicalModel } from "../support/models.js";

const model = resolveModel(typicalModel("gjr"));
const load = (returns) => loadSample(model.spec, returns, { mean: {}, variance: {} }, "filter");

it.each([
  ["another series", () => load(dow)],
  ["a simulation", () => simulate(typicalModel("egarch"), { length: 10, seed: 1 })],
])("refuses a series and its pass after %s, and keeps the pass's numbers", (_, interrupt) => {
  const sample = load(dem2gbp);
  const pass = runModel(model, sample);
  interrupt();
  expect(() => runModel(model, sample)).toThrow("another series");
  expect(() => pass.filtered()).toThrow("another pass");
  expect(pass.value).toBe(runModel(model, load(dem2gbp)).value);
});

it("refuses the arrays of a pass after the next one", () => {
  const sample = load(dem2gbp);
  const [first, second] = [runModel(model, sample), runModel(model, sample)];
  expect(() => first.residualSummary()).toThrow("another pass");
  expect(second.filtered().residuals).toHaveLength(dem2gbp.length);
});

it("keeps the matrices of a pass on request", () => {
  const sample = load(dem2gbp);
  const terms = mapTerms(model.terms, ({ value }) => ({ value, slopes: [value], curves: null }));
  const wants = { derivatives: "hessian", outerProduct: true };
  const pass = runModel({ ...model, terms }, sample, undefined, wants);
  const matrices = () => [pass.curvature(1), pass.outerProduct(1, terms, ZERO)];
  const before = matrices();
  pass.keepMatrices();
  runModel(
    resolveModel({ variance: "gjr", params: { ...model.params, beta1: 0.5 } }),
    sample,
    undefined,
    wants,
  );
  expect(matrices()).toEqual(before);
  expect([pass.hasMatricesFor(wants), pass.covers(wants)]).toEqual([true, false]);
});

it("refuses paths after a series was loaded", () => {
  const paths = openPaths(model, { origin: [1, 1, 0.5], length: 5 });
  load(dow);
  expect(() => paths.start(1, 0)).toThrow("another series");
});
