// The formulas of docs/models.md, written as plainly as possible and with no code in common with the
// library. Tests take it as a second opinion on every model, distribution and pre-sample convention.
import logGamma from "@stdlib/math-base-special-gammaln";

type Params = Record<string, number>;
type Density = (z: number) => number;

export interface PlainModel {
  mean: { ar: number; ma: number; constant: boolean; holdBack?: number };
  variance: { type: string; arch: number; garch: number };
  distribution: string;
  presample: string;
  params: Params;
}

const gamma = (x: number): number => Math.exp(logGamma(x));
const beta = (a: number, b: number): number => Math.exp(logGamma(a) + logGamma(b) - logGamma(a + b));
const average = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;

/** ∫ f from `from` to infinity, by the midpoint rule after x = from + (u/(1 − u))². */
function integral(f: Density, from = 0): number {
  const steps = 20_000;
  let sum = 0;
  for (let i = 0.5; i < steps; i++) {
    const u = i / steps;
    sum += (f(from + (u / (1 - u)) ** 2) * 2 * u) / (1 - u) ** 3;
  }
  return sum / steps;
}

function symmetric(name: string, { shape, p, q }: Params): Density {
  if (name === "normal") return (z) => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
  if (name === "t") {
    const height = 1 / (beta(shape / 2, 0.5) * Math.sqrt(shape - 2));
    return (z) => height * (1 + (z * z) / (shape - 2)) ** (-(shape + 1) / 2);
  }
  if (name === "ged") {
    const scale = Math.sqrt(gamma(1 / shape) / gamma(3 / shape));
    const height = shape / (2 * scale * gamma(1 / shape));
    return (z) => height * Math.exp(-(Math.abs(z / scale) ** shape));
  }
  const scale = Math.sqrt(beta(1 / p, q) / beta(3 / p, q - 2 / p));
  const height = p / (2 * scale * beta(1 / p, q));
  return (z) => height * (1 + Math.abs(z / scale) ** p) ** -(q + 1 / p);
}

export function plainDensity(name: string, params: Params): Density {
  const f = symmetric(name.replace("skew-", ""), params);
  if (!name.startsWith("skew-")) return f;
  const a = 2 * params.skew * 2 * integral((z) => z * f(z));
  const b = Math.sqrt(1 + 3 * params.skew ** 2 - a * a);
  return (z) => b * f((a + b * z) / (1 + params.skew * Math.sign(a + b * z)));
}

export function plainExpectation(density: Density, g: Density): number {
  return integral((z) => g(z) * density(z) + g(-z) * density(-z));
}

function effect(
  params: Params,
  prefix: string,
  columns: Record<string, ArrayLike<number>>,
  t: number,
): number {
  return Object.entries(columns).reduce(
    (sum, [name, column]) => sum + params[`${prefix}.${name}`] * column[t],
    0,
  );
}

function backcastOf(y: number[], constant: boolean): number {
  const centre = constant ? average(y) : 0;
  const weights = y.slice(0, 75).map((_, t) => 0.94 ** t);
  return average(weights.map((weight, t) => weight * (y[t] - centre) ** 2)) / average(weights);
}

export function plainFilter(
  returns: ArrayLike<number>,
  model: PlainModel,
  { meanRegressors = {}, varianceRegressors = {}, scaleRegressors = {} } = {},
) {
  const {
    mean,
    variance: { type, arch, garch },
    presample,
    params,
  } = model;
  const held = mean.holdBack ?? 0;
  const y = Array.from(returns).slice(held);
  const lags = (name: string, count: number): number[] =>
    Array.from({ length: count }, (_, i) => params[`${name}${i + 1}`] ?? 0);
  const [ar, ma, alphas, gammas, betas] = [
    lags("ar", mean.ar),
    lags("ma", mean.ma),
    lags("alpha", arch),
    lags("gamma", arch),
    lags("beta", garch),
  ];
  if (type === "igarch")
    betas[garch - 1] = 1 - [...alphas, ...betas.slice(0, -1)].reduce((sum, value) => sum + value);

  const u = Array.from(
    returns,
    (value, t) => value - (params.mu ?? 0) - effect(params, "mean", meanRegressors, t),
  );
  const unscaled: number[] = [];
  for (let t = 0; t < y.length; t++) {
    unscaled[t] = u[held + t];
    ar.forEach((phi, i) => (unscaled[t] -= phi * (u[held + t - 1 - i] ?? 0)));
    ma.forEach((theta, j) => (unscaled[t] -= theta * (unscaled[t - 1 - j] ?? 0)));
  }
  const scales = y.map((_, t) => Math.exp(effect(params, "scale", scaleRegressors, held + t)));
  const residuals = unscaled.map((e, t) => e / Math.sqrt(scales[t]));

  const density = plainDensity(model.distribution, params);
  const inLogs = type === "egarch";
  const delta = params.delta ?? (type === "tsgarch" || type === "tgarch" ? 1 : 2);
  const meanSize = inLogs ? plainExpectation(density, Math.abs) : 0;
  const news = (i: number, e: number, h: number): number => {
    if (inLogs) return alphas[i] * (Math.abs(e) / Math.sqrt(h) - meanSize) + (gammas[i] * e) / Math.sqrt(h);
    if (type === "nagarch") return alphas[i] * (e - gammas[i] * Math.sqrt(h)) ** 2;
    return type === "gjr"
      ? (alphas[i] + (e < 0 ? gammas[i] : 0)) * e * e
      : alphas[i] * (Math.abs(e) - gammas[i] * e) ** delta;
  };
  const levelOf = (h: number): number => (inLogs ? Math.log(h) : h ** (delta / 2));

  const backcast = backcastOf(y, mean.constant);
  const power = presample === "first" ? delta : 2;
  const pastVariance =
    presample === "backcast" ? backcast : average(residuals.map((e) => Math.abs(e) ** power)) ** (2 / power);
  const pastNews = alphas.map((alpha, i) =>
    inLogs
      ? 0
      : presample === "backcast"
        ? (alpha + gammas[i] / 2) * backcast
        : type === "nagarch"
          ? alpha * (1 + gammas[i] ** 2) * pastVariance
          : average(residuals.map((e) => news(i, e, 1))),
  );
  const given = presample === "first" ? Math.max(mean.ar, mean.ma, arch, garch) : 0;
  const variances: number[] = [];
  for (let t = 0; t < y.length; t++) {
    let level = params.omega + effect(params, "variance", varianceRegressors, held + t);
    alphas.forEach(
      (_, i) => (level += t > i ? news(i, residuals[t - 1 - i], variances[t - 1 - i]) : pastNews[i]),
    );
    betas.forEach((weight, j) => (level += weight * levelOf(variances[t - 1 - j] ?? pastVariance)));
    variances[t] = t < given ? pastVariance : inLogs ? Math.exp(level) : level ** (2 / delta);
  }
  const h = variances.map((variance, t) => scales[t] * variance);
  const terms = unscaled.map((e, t) => Math.log(density(e / Math.sqrt(h[t])) / Math.sqrt(h[t])));
  return { residuals: unscaled, conditionalVariance: h, terms, logLikelihood: average(terms) * y.length };
}
