import { simulate } from "../../src/index.js";

/** Typical parameters of each distribution that can be fitted. */
export const SHAPES = {
  normal: {},
  t: { shape: 7 },
  ged: { shape: 1.4 },
  "generalized-t": { p: 1.7, q: 4 },
  "skew-normal": { skew: -0.3 },
  "skew-t": { shape: 7, skew: -0.25 },
  "skew-ged": { shape: 1.5, skew: 0.2 },
  nig: { shape: 1.5, skew: -0.2 },
  "johnson-su": { shape: 1.9, skew: -0.3 },
};
export const DISTRIBUTIONS = Object.keys(SHAPES);

/** Typical parameters of each variance model of order (1, 1). */
export const DYNAMICS = {
  garch: { omega: 0.05, alpha1: 0.1, beta1: 0.85 },
  gjr: { omega: 0.05, alpha1: 0.05, gamma1: 0.1, beta1: 0.83 },
  igarch: { omega: 0.02, alpha1: 0.08 },
  tsgarch: { omega: 0.05, alpha1: 0.12, beta1: 0.85 },
  tgarch: { omega: 0.05, alpha1: 0.12, gamma1: 0.4, beta1: 0.85 },
  aparch: { omega: 0.05, alpha1: 0.12, gamma1: 0.4, beta1: 0.83, delta: 1.4 },
  egarch: { omega: 0.01, alpha1: 0.2, gamma1: -0.08, beta1: 0.93 },
  nagarch: { omega: 0.05, alpha1: 0.08, gamma1: 0.7, beta1: 0.83 },
  component: { omega: 0.015, alpha1: 0.12, beta1: 0.55, rho: 0.985, phi: 0.04 },
  figarch: { omega: 0.05, phi: 0.18, d: 0.42, beta1: 0.45 },
  realized: {
    omega: 0.08,
    alpha1: 0.4,
    beta1: 0.55,
    xi: -0.2,
    phi: 1.02,
    tau1: -0.07,
    tau2: 0.03,
    sigmaU: 0.4,
  },
  ewma: { beta1: 0.94 },
};
export const VARIANCES = Object.keys(DYNAMICS);
/** EWMA has nothing to estimate, and its paths die away. */
export const ESTIMATED = VARIANCES.filter((type) => type !== "ewma");
export const TARGETED = VARIANCES.filter(
  (type) => !["igarch", "egarch", "figarch", "realized", "ewma"].includes(type),
);
export const FIRST_ORDER_ONLY = ["component", "figarch", "ewma"];
export const IN_MEAN = ["volatility", "variance", "log-variance"];

export const EVERY_PAIR = VARIANCES.flatMap((variance) =>
  DISTRIBUTIONS.map((distribution) => [variance, distribution]),
);

export function typicalModel(variance, distribution = "normal") {
  return {
    mean: "constant",
    variance,
    distribution,
    params: { mu: 0.05, ...DYNAMICS[variance], ...SHAPES[distribution] },
  };
}

export function path(model, length, seed = 1, stream = 0) {
  return simulate(model, { length, burnIn: 200, seed, stream }).returns;
}

/** A valid model of any order, whose weights fall off by lag. */
export function modelOfOrder({
  type,
  distribution,
  arch,
  garch,
  ar,
  ma,
  constant,
  presample,
  regressors,
  scaled,
  holdBack,
  inMean,
  truncation,
}) {
  if (FIRST_ORDER_ONLY.includes(type)) arch = garch = 1;
  const { omega, alpha1, gamma1, beta1 = 0.9, ...others } = DYNAMICS[type];
  const params = { ...others, ...SHAPES[distribution] };
  if (omega) params.omega = garch === 0 ? omega + 0.7 : omega;
  if (inMean) params.lambda = inMean === "variance" ? 0.03 : 0.15;
  const share = (lag, lags) => 2 ** (lags - lag) / (2 ** lags - 1);
  if (constant) params.mu = 0.07;
  for (let i = 1; i <= ar; i++) params[`ar${i}`] = 0.3 * (-0.5) ** (i - 1);
  for (let i = 1; i <= ma; i++) params[`ma${i}`] = 0.2 / i;
  for (let i = 1; alpha1 && i <= arch; i++) {
    params[`alpha${i}`] = alpha1 * share(i, arch);
    if (gamma1) params[`gamma${i}`] = gamma1 * share(i, arch);
  }
  for (let j = 1; j <= (type === "igarch" ? garch - 1 : garch); j++)
    params[`beta${j}`] = beta1 * share(j, garch);
  if (regressors) Object.assign(params, { "mean.a": 0.2, "variance.b": 0.03 });
  if (scaled) Object.assign(params, { "scale.c": 0.5, "scale.d": -0.2 });
  return {
    mean: { ar, ma, constant, holdBack: holdBack && !inMean ? ar + 1 : 0, inMean },
    variance: { type, arch, garch, truncation: type === "figarch" ? truncation : undefined },
    distribution,
    presample,
    params,
  };
}

export function regressorColumns(length) {
  return {
    meanRegressors: { a: Array.from({ length }, (_, t) => Math.sin(t * t)) },
    varianceRegressors: { b: Array.from({ length }, (_, t) => 1 + Math.cos(t / 7)) },
  };
}

/** A stand-in for a realized measure, if the model takes one. */
export function measureFor(type, length) {
  return type === "realized"
    ? { realized: Array.from({ length }, (_, t) => Math.exp(Math.sin(t / 40) + Math.cos(t * t) / 2)) }
    : {};
}

/** The columns that a model of this structure needs. */
export function columnsFor({ type, regressors, scaled, length }) {
  const scaleRegressors = {
    c: Array.from({ length }, (_, t) => Number(t % 5 === 0)),
    d: Array.from({ length }, (_, t) => 2 + Math.sin(t / 3)),
  };
  return {
    ...(regressors && regressorColumns(length)),
    ...(scaled && { scaleRegressors }),
    ...measureFor(type, length),
  };
}

export const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
export const codes = (result) => result.warnings.map(({ code }) => code);

/** The largest difference, relative to the expected values, between two lists. */
export function worstError(actual, expected, floor = 1e-12) {
  if (actual.length !== expected.length) return Infinity;
  return Array.from(actual).reduce(
    (worst, value, i) => Math.max(worst, Math.abs(value - expected[i]) / (Math.abs(expected[i]) + floor)),
    0,
  );
}

/** The values of a table by name, in the order of another's names. */
export const valuesLike = (table, expected) => Object.keys(expected).map((name) => table[name]);

export function thrown(work) {
  try {
    work();
  } catch (error) {
    return error;
  }
  throw new Error("Nothing was thrown.");
}
