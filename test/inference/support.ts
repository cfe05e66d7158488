import { simulate } from "../../src/index.js";

export const TRUTH = { mu: 0.05, omega: 0.05, alpha1: 0.1, beta1: 0.85 };
export const SKEWED = { distribution: "skew-t", params: { ...TRUTH, shape: 6, skew: -0.3 } };

export const mean = (values) => values.reduce((sum, value) => sum + Number(value), 0) / values.length;
export const holds = ([lower, upper], value) => lower <= value && value <= upper;
export const standardised = ({ residuals, conditionalVariance }) =>
  residuals.map((e, t) => e / Math.sqrt(conditionalVariance[t]));

export const pathsOf = (model, length, count) =>
  Array.from(
    { length: count },
    (_, stream) => simulate(model, { length, burnIn: 100, seed: 3, stream }).returns,
  );
