// Shittu and Ibi (2019) fit one exchange rate and simulate nothing. This study puts their comparisons to
// simulated returns: their MA(1) mean, GARCH against TS-GARCH, generalized t against normal, and MML against
// ML. Their negative intercepts cannot be simulated, so the variance parameters are usual ones.
import type { Study } from "../types.js";

const MEAN = { ma: 1, constant: false };

function estimatorsFor(variance: "garch" | "tsgarch"): Study["estimators"] {
  const generalized = { mean: MEAN, variance, distribution: "generalized-t" } as const;
  return {
    [`${variance}-normal`]: { mean: MEAN, variance },
    [`${variance}-ml`]: generalized,
    [`${variance}-mml`]: { ...generalized, method: "mml" },
  };
}

export function shittuIbi(): Study {
  return {
    title: "Shittu and Ibi (2019): generalized t errors and modified maximum likelihood",
    seed: 2019,
    replications: 1000,
    length: 2000,
    burnIn: 100,
    model: {
      mean: MEAN,
      variance: "garch",
      distribution: "generalized-t",
      params: { ma1: -0.35, omega: 0.05, alpha1: 0.1, beta1: 0.85, p: 2, q: 2.5 },
    },
    estimators: { ...estimatorsFor("garch"), ...estimatorsFor("tsgarch") },
    vary: { "model.variance": ["garch", "tsgarch"], length: [500, 2000] },
    designs: [
      { name: "Heavy tails" },
      { name: "Heavy tails and a sharp peak", set: { "model.params.p": 1.5, "model.params.q": 4 } },
    ],
  };
}
