// Abdul Rahim, Zahari and Shariff (2017, 2018). Their "initial parameters" are those of the simulated
// process, so the misspecified case is white noise. Like rugarch, the fits have a constant mean and take
// their standard errors from the Hessian.
import type { DistributionName } from "../../distribution/registry.js";
import type { Study, StudyEstimator } from "../types.js";

const CLUSTERED = { omega: 0.1, alpha1: 0.05, beta1: 0.85 };
const WHITE_NOISE = { omega: 1, alpha1: 0, beta1: 0 };

/** Each distribution without targeting and with it. */
function bothWays(variance: "garch" | "gjr", distributions: DistributionName[]): Study["estimators"] {
  const pairs = distributions.flatMap((distribution): [string, StudyEstimator][] => [
    [`${variance}-${distribution}`, { variance, distribution, covariance: "hessian" }],
    [`${variance}-${distribution}-vte`, { variance, distribution, targeting: true, covariance: "hessian" }],
  ]);
  return Object.fromEntries(pairs);
}

export function abdulRahim2017(): Study {
  const cases = Object.entries({ "Case 1": CLUSTERED, "Case 2": WHITE_NOISE });
  return {
    title: "Abdul Rahim et al. (2017): variance targeting under a misspecified error distribution",
    seed: 2017,
    replications: 1000,
    length: 1000,
    burnIn: 100,
    model: { mean: "zero", params: CLUSTERED },
    estimators: bothWays("garch", ["normal", "t", "skew-normal", "skew-t"]),
    vary: { length: [500, 1000, 5000] },
    designs: cases.flatMap(([name, params]) => [
      { name: `${name}, normal`, set: { "model.params": params } },
      { name: `${name}, t(3)`, set: { "model.distribution": "t", "model.params": { ...params, shape: 3 } } },
    ]),
  };
}

export function abdulRahim2018(): Study {
  const distributions: DistributionName[] = ["normal", "t", "ged"];
  return {
    title: "Abdul Rahim et al. (2018): variance targeting for GJR-GARCH under a misspecified model",
    seed: 2018,
    replications: 1000,
    length: 500,
    burnIn: 100,
    model: { mean: "zero", variance: "gjr", params: { ...CLUSTERED, gamma1: 0.1 } },
    estimators: { ...bothWays("garch", distributions), ...bothWays("gjr", distributions) },
    vary: { length: [500, 2500] },
    designs: [
      { name: "GJR" },
      { name: "White noise", set: { "model.params": { ...WHITE_NOISE, gamma1: 0 } } },
    ],
  };
}
