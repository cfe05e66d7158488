// The kernel's shortcuts for a search, against plain JavaScript.
import { describe, expect, it } from "vitest";
import { plainFilter } from "../../bench/twin/plain.js";
import { ERROR_FAMILIES } from "../../src/distribution/registry.js";
import { resolveModel } from "../../src/model/resolve.js";
import { loadSample } from "../../src/model/sample.js";
import { toModel } from "../../src/model/specification.js";
import { constant } from "../../src/numeric/jet.js";
import { runModel } from "../../src/result/filter.js";
import { path, typicalModel } from "../support/models.js";

const returns = path(typicalModel("gjr", "t"), 401);
const MU = 0.04;

function passOf(model) {
  const resolved = resolveModel(model);
  return runModel(resolved, loadSample(resolved.spec, returns, { mean: {}, variance: {} }, "filter"));
}

function plain(model) {
  const { spec, params } = resolveModel(model);
  return plainFilter(returns, toModel(spec, params), {});
}

/** The APARCH whose news has these weights. */
function modelOf({ omega, good, bad, beta }, delta, degrees, asymmetric) {
  const [up, down] = [good, asymmetric ? bad : good].map((weight) => weight ** (1 / delta));
  const params = {
    mu: MU,
    omega,
    alpha1: ((up + down) / 2) ** delta,
    gamma1: (down - up) / (down + up),
    beta1: beta,
    delta,
  };
  return degrees === Infinity
    ? { variance: "aparch", params }
    : { variance: "aparch", distribution: "t", params: { ...params, shape: degrees } };
}

describe.each([0.5, 1, 2, 4])("the screen at a power of %s", (delta) => {
  // Five, so that the second vector has spare lanes.
  const trials = [0, 0.4, 0.8, 0.9, 0.97].map((beta) => ({
    omega: 0.8 * (1 - beta),
    good: 0.01,
    bad: 0.1 * (1 - beta) + 0.01,
    beta,
  }));

  it.each([
    [Infinity, false],
    [Infinity, true],
    [6, false],
    [6, true],
  ])(
    "has the likelihood's differences, slopes and information, with %s degrees and asymmetry %s",
    (degrees, asymmetric) => {
      const filtered = (trial) => plain(modelOf(trial, delta, degrees, asymmetric));
      const likelihood = (trial) => filtered(trial).terms.reduce((sum, term) => sum + term);
      const screen = passOf(modelOf(trials[2], delta, degrees, asymmetric)).screen(
        delta,
        asymmetric,
        degrees,
      );
      screen.evaluate(trials);
      const constant = screen.scoresOf(0).value - likelihood(trials[0]);
      const names = { o: "omega", g: "good", ...(asymmetric && { b: "bad" }) };
      for (const [i, trial] of trials.entries()) {
        const scores = screen.scoresOf(i);
        expect(scores.value - constant).toBeCloseTo(likelihood(trial), 2);
        const moved = (name) => [1e-6, -1e-6].map((step) => ({ ...trial, [name]: trial[name] + step }));
        const logSlopes = (name) => {
          const [up, down] = moved(name).map((own) => filtered(own).conditionalVariance);
          return up.map((h, t) => Math.log(h / down[t]) / 2e-6);
        };
        for (const [letter, name] of Object.entries(names)) {
          const [up, down] = moved(name).map(likelihood);
          const error = Math.sqrt(scores[letter + letter]);
          expect((scores[letter] - (up - down) / 2e-6) / error).toBeCloseTo(0, 3);
        }
        // The information in log h is 1/2 for the normal, and ν/(2ν + 6) for the t.
        for (const pair of ["oo", "go", "gg", ...(asymmetric ? ["bo", "bg", "bb"] : [])]) {
          const [first, second] = [...pair].map((letter) => logSlopes(names[letter]));
          const products = first.reduce((sum, slope, t) => sum + slope * second[t], 0);
          expect(scores[pair] / (products / (2 + 6 / degrees)), pair).toBeCloseTo(1, 3);
        }
      }
    },
  );
});

it.each([-0.999999, -0.5, 0.2, 0.97])(
  "the products at an MA root of %s give the weighted squares of any ARMA(1,1) with it",
  (root) => {
    const nu = 7;
    const modelAt = (mu, ar1, ma1) => ({
      mean: { ar: 1, ma: 1 },
      distribution: "t",
      params: { mu, ar1, ma1, omega: 0.05, alpha1: 0.1, beta1: 0.85, shape: nu },
    });
    const held = modelAt(MU, 0.3, -0.2);
    const [{ uu, xu, xx, u, x, count, cu, cx, c, cc }] = passOf(held).screenRoots([root], nu);
    const { residuals, conditionalVariance } = plain(held);
    const weights = conditionalVariance.map((h, t) => (nu + 1) / ((nu - 2) * h + residuals[t] ** 2));
    for (const [m, d] of [
      [0, 0],
      [0.1, 0.02],
      [-0.3, 0.01],
    ]) {
      const squares = plain(modelAt(MU + m, root + d, -root)).residuals.reduce(
        (sum, e, t) => sum + weights[t] * e * e,
        0,
      );
      const k = m * d;
      const own = uu + d * d * xx + m * m * count + k * k * cc;
      expect(own + 2 * (-d * xu - m * u + k * cu + k * x - d * k * cx - m * k * c)).toBeCloseTo(squares, 7);
    }
  },
);

it.each([
  [5, -0.3, 0.7],
  [3.2, 0.15, 1.4],
  [30, 0, 4.5],
  [2.3, 0.8, 0.5],
])(
  "the search's moments of a skewed t(%s, %s) at a power of %s are the distribution's own",
  (shape, skew, power) => {
    const { quickMoments, absoluteMoments } = ERROR_FAMILIES["skew-t"];
    const [quick, plain] = [quickMoments, absoluteMoments].map((moments) =>
      moments([shape, skew].map(constant), constant(power)),
    );
    expect(quick.size.value / plain.size.value).toBeCloseTo(1, 13);
    expect(quick.sign.value / plain.sign.value).toBeCloseTo(1, 13);
  },
);
