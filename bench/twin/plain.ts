// The formulas of docs/models.md, written as plainly as possible and with no code in common with the
// library. Tests take it as a second opinion on every model, distribution and pre-sample convention.
import { plainDensity, plainExpectation, type Params } from "./plain-density.js";

export interface PlainModel {
  mean: { ar: number; ma: number; constant: boolean; holdBack?: number; inMean?: string };
  variance: { type: string; arch: number; garch: number; truncation?: number };
  distribution: string;
  presample: string;
  params: Params;
}

const average = (values: number[]): number => values.reduce((sum, value) => sum + value, 0) / values.length;
const lags = (params: Params, name: string, count: number): number[] =>
  Array.from({ length: count }, (_, i) => params[`${name}${i + 1}`] ?? 0);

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

/** The series so far, net of the scale regressors, and the variance that stands for whatever came before them. */
interface History {
  residuals: number[];
  variances: number[];
  logMeasures: number[];
  pastVariance: number;
}

/** Gives the variance at t, in order, from the regressors' effect there. */
type Recursion = (t: number, effect: number) => number;

function component({ params }: PlainModel, { residuals, variances, pastVariance }: History): Recursion {
  const { omega, alpha1, beta1, rho, phi } = params;
  let q = pastVariance;
  return (t, effect) => {
    const [square, h, before] = [
      t > 0 ? residuals[t - 1] ** 2 : pastVariance,
      variances[t - 1] ?? pastVariance,
      q,
    ];
    q = omega + effect + rho * before + phi * (square - h);
    return q + alpha1 * (square - before) + beta1 * (h - before);
  };
}

function figarch({ params, variance }: PlainModel, { residuals, pastVariance }: History): Recursion {
  const { omega, phi, d, beta1 } = params;
  const [delta, lambda] = [[d], [phi - beta1 + d]];
  for (let i = 1; i < (variance.truncation ?? 1000); i++) {
    delta[i] = (delta[i - 1] * (i - d)) / (i + 1);
    lambda[i] = beta1 * lambda[i - 1] + delta[i] - phi * delta[i - 1];
  }
  return (t, effect) =>
    lambda.reduce(
      (h, weight, i) => h + weight * (t > i ? residuals[t - 1 - i] ** 2 : pastVariance),
      omega / (1 - beta1) + effect,
    );
}

function realized(
  { params, variance }: PlainModel,
  { logMeasures, variances, pastVariance }: History,
): Recursion {
  const [alphas, betas] = [lags(params, "alpha", variance.arch), lags(params, "beta", variance.garch)];
  return (t, effect) => {
    let level = params.omega + effect;
    alphas.forEach((alpha, i) => (level += alpha * (logMeasures[t - 1 - i] ?? average(logMeasures))));
    betas.forEach((beta, j) => (level += beta * Math.log(variances[t - 1 - j] ?? pastVariance)));
    return Math.exp(level);
  };
}

const powerOf = ({ params, variance: { type } }: PlainModel): number =>
  params.delta ?? (type === "tsgarch" || type === "tgarch" ? 1 : 2);

/** Every other model. `sample` holds the residuals whose news is averaged for the time before them. */
function usual(
  model: PlainModel,
  { residuals, variances, pastVariance }: History,
  sample: number[],
): Recursion {
  const { variance, presample, params } = model;
  const { type, arch, garch } = variance;
  const [alphas, gammas, betas] = [
    lags(params, "alpha", arch),
    lags(params, "gamma", arch),
    lags(params, "beta", garch),
  ];
  if (type === "igarch")
    betas[garch - 1] = 1 - [...alphas, ...betas.slice(0, -1)].reduce((sum, value) => sum + value);
  if (type === "ewma") alphas[0] = 1 - betas[0];
  const [inLogs, delta] = [type === "egarch", powerOf(model)];
  const meanSize = inLogs ? plainExpectation(plainDensity(model.distribution, params), Math.abs) : 0;
  const news = (i: number, e: number, h: number): number => {
    if (inLogs) return alphas[i] * (Math.abs(e) / Math.sqrt(h) - meanSize) + (gammas[i] * e) / Math.sqrt(h);
    if (type === "nagarch") return alphas[i] * (e - gammas[i] * Math.sqrt(h)) ** 2;
    return type === "gjr"
      ? (alphas[i] + (e < 0 ? gammas[i] : 0)) * e * e
      : alphas[i] * (Math.abs(e) - gammas[i] * e) ** delta;
  };
  const pastNews = alphas.map((alpha, i) => {
    if (inLogs) return 0;
    if (presample === "backcast") return (alpha + gammas[i] / 2) * pastVariance;
    return type === "nagarch"
      ? alpha * (1 + gammas[i] ** 2) * pastVariance
      : average(sample.map((e) => news(i, e, 1)));
  });
  const levelOf = (h: number): number => (inLogs ? Math.log(h) : h ** (delta / 2));
  return (t, effect) => {
    let level = (params.omega ?? 0) + effect;
    alphas.forEach(
      (_, i) => (level += t > i ? news(i, residuals[t - 1 - i], variances[t - 1 - i]) : pastNews[i]),
    );
    betas.forEach((weight, j) => (level += weight * levelOf(variances[t - 1 - j] ?? pastVariance)));
    return inLogs ? Math.exp(level) : level ** (2 / delta);
  };
}

const RECURSIONS: Record<string, typeof usual> = { component, figarch, realized };
const RISKS: Record<string, (h: number) => number> = {
  volatility: Math.sqrt,
  variance: (h) => h,
  "log-variance": Math.log,
};

export function plainFilter(
  returns: ArrayLike<number>,
  model: PlainModel,
  {
    meanRegressors = {},
    varianceRegressors = {},
    scaleRegressors = {},
    realized: measures = [] as ArrayLike<number>,
  } = {},
) {
  const { mean, variance, presample, params } = model;
  const held = mean.holdBack ?? 0;
  const y = Array.from(returns).slice(held);
  const scales = y.map((_, t) => Math.exp(effect(params, "scale", scaleRegressors, held + t)));

  /** Gives the residual at t, in order, from the variance's term there. */
  function meanEquation(): (t: number, premium: number) => number {
    const u = Array.from(
      returns,
      (value, t) => value - (params.mu ?? 0) - effect(params, "mean", meanRegressors, t),
    );
    const e: number[] = [];
    return (t, premium) => {
      e[t] = u[held + t] -= premium;
      lags(params, "ar", mean.ar).forEach((phi, i) => (e[t] -= phi * (u[held + t - 1 - i] ?? 0)));
      lags(params, "ma", mean.ma).forEach((theta, j) => (e[t] -= theta * (e[t - 1 - j] ?? 0)));
      return e[t];
    };
  }
  const [withoutPremium, residualAt] = [meanEquation(), meanEquation()];
  const sample = y.map((_, t) => withoutPremium(t, 0) / Math.sqrt(scales[t]));
  const power = presample === "first" ? powerOf(model) : 2;
  const history: History = {
    residuals: [],
    variances: [],
    logMeasures: y.map((_, t) => Math.log(measures[held + t] / scales[t])),
    pastVariance:
      presample === "backcast"
        ? backcastOf(y, mean.constant)
        : average(sample.map((e) => Math.abs(e) ** power)) ** (2 / power),
  };
  const varianceAt = (RECURSIONS[variance.type] ?? usual)(model, history, sample);
  const given = presample === "first" ? Math.max(mean.ar, mean.ma, variance.arch, variance.garch) : 0;
  const [residuals, h] = [[], []] as number[][];
  for (let t = 0; t < y.length; t++) {
    history.variances[t] =
      t < given
        ? history.pastVariance
        : varianceAt(t, effect(params, "variance", varianceRegressors, held + t));
    h[t] = scales[t] * history.variances[t];
    residuals[t] = residualAt(t, mean.inMean ? params.lambda * RISKS[mean.inMean](h[t]) : 0);
    history.residuals[t] = residuals[t] / Math.sqrt(scales[t]);
  }

  const density = plainDensity(model.distribution, params);
  const z = residuals.map((e, t) => e / Math.sqrt(h[t]));
  const ofReturns = z.map((error, t) => Math.log(density(error) / Math.sqrt(h[t])));
  const { xi, phi, tau1, tau2, sigmaU } = params;
  const terms = ofReturns.map((term, t) => {
    if (variance.type !== "realized") return term;
    const u =
      history.logMeasures[t] -
      xi -
      phi * Math.log(history.variances[t]) -
      tau1 * z[t] -
      tau2 * (z[t] ** 2 - 1);
    return term + Math.log(plainDensity("normal", {})(u / sigmaU) / sigmaU);
  });
  const [logLikelihood, jointLogLikelihood] = [ofReturns, terms].map((own) => average(own) * y.length);
  return { residuals, conditionalVariance: h, terms, logLikelihood, jointLogLikelihood };
}
