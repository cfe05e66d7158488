// Nelson's EGARCH: log h = ω + α·(|z| − E|z|) + γ·z + β·log h.
import type { Warning } from "../../input/error.js";
import { LARGEST_ERROR, type FilteredSeries, type Terms } from "../../kernel/index.js";
import { affine, constant, log, minus, ONE, sum, times } from "../../numeric/jet.js";
import { exp, ln } from "../../numeric/special.js";
import type { ResolvedModel } from "../resolve.js";
import { lagsOf, lawOf, valuesOf } from "../terms.js";
import { ANY, lagged, parameter, spreadWeights, type Irregularity, type VarianceFamily } from "./family.js";
import { sumOverResponses } from "./log-moments.js";

const OMEGA = parameter("omega", "omega");
/** With a persistence below this, the variance is high and low on alternate days. */
const ALTERNATING = -0.5;
const SERIES_TERMS = 60;

/** log E[h^r] − r·E[log h]: Σ_j log E exp(r·(a_j·(|z| − E|z|) + g_j·z)) over the impulse responses. */
function logMomentRatio(model: ResolvedModel, r: number): number {
  const { alpha, gamma, beta } = lagsOf(model.terms);
  // The coefficients E[|z|^n·1[side]]/n! of the two half-line moment generating functions.
  const [left, right] = [new Float64Array(SERIES_TERMS), new Float64Array(SERIES_TERMS)];
  const { nodes, weights } = lawOf(model).rule();
  nodes.forEach((z, i) => {
    const side = z < 0 ? left : right;
    if (Math.abs(z) > LARGEST_ERROR) return;
    for (let n = 0, term = weights[i]; n < SERIES_TERMS && term > 1e-30; term *= Math.abs(z) / ++n)
      side[n] += term;
  });
  const mass = left[0] + right[0];
  return sumOverResponses([alpha, gamma], beta, r, ([a, g]) => {
    let [down, up] = [0, 0];
    for (let n = Math.abs(a) + Math.abs(g) < 0.02 ? 10 : SERIES_TERMS - 1; n >= 0; n--)
      [down, up] = [down * (a - g) + left[n], up * (a + g) + right[n]];
    return ln((down + up) / mass) - ((a - g) * left[1] + (a + g) * right[1]) / mass;
  });
}

/**
 * Whether a change in the first log h has shrunk by the end of the sample. The news depends on the variance, so
 * such a change can grow, most often when alpha is negative and beta near 1 (Wintenberger 2013).
 */
function isInvertible(terms: Terms, { residuals, conditionalVariance }: FilteredSeries): boolean {
  const [alpha, gamma, beta] = [terms.alpha, terms.gamma, terms.beta].map(valuesOf);
  // The change at each of the last steps, newest first, kept at unit size.
  const changes = new Float64Array(Math.max(alpha.length, beta.length)).fill(1);
  let logGrowth = 0;
  for (let t = changes.length; t < residuals.length; t++) {
    let next = 0;
    for (let i = changes.length - 1; i >= 0; i--) {
      const z = residuals[t - 1 - i] / Math.sqrt(conditionalVariance[t - 1 - i]);
      const news = i < alpha.length ? alpha[i] * Math.abs(z) + gamma[i] * z : 0;
      next += ((i < beta.length ? beta[i] : 0) - news / 2) * changes[i];
      changes[i] = i > 0 ? changes[i - 1] : next;
    }
    if (t % 16 > 0 && t < residuals.length - 1) continue;
    const size = Math.hypot(...changes);
    if (size === 0) return true;
    logGrowth += Math.log(size);
    for (let i = 0; i < changes.length; i++) changes[i] /= size;
  }
  return logGrowth < 0;
}

function warnings({ terms }: ResolvedModel, irregularity: Irregularity | undefined): Warning[] {
  if (irregularity === "alternation") {
    const message =
      "The persistence is negative, so the variance is high and low by turns. That usually fits noise: prefer GARCH, or a constant variance.";
    return [{ code: "alternating-variance", message }];
  }
  const perverse = sum(terms.alpha).value < 0 && sum(terms.beta).value > 0;
  if (!perverse && irregularity === undefined) return [];
  const cause = perverse
    ? "alpha is negative, so a large return lowers the variance, which makes the next one look larger still"
    : "The filter hardly forgets an error";
  const message = `${cause}. On new returns the variance can collapse or explode. Prefer GJR, or a longer series.`;
  return [{ code: "unstable-filter", message }];
}

export const egarch: VarianceFamily = {
  label: "EGARCH",
  recursion: "exponentialRecursion",
  power: 1,
  contains: {},
  parameters: ({ arch, garch }) =>
    [OMEGA].concat(lagged("alpha", arch, ANY), lagged("gamma", arch, ANY), lagged("beta", garch, ANY)),
  sizes: () => ({ own: 1 }),
  derive: ({ errors }, terms) => void (terms.own[0] = errors.absoluteMoments(terms.shape, ONE).size),
  units: (_, terms, unit) => ({
    factor: ONE,
    shift: affine(0, -2, times(log(unit), minus(ONE, sum(terms.beta)))),
  }),
  levelOf: (_, __, variance) => Math.log(variance),
  varianceAt: (_, __, level) => Math.exp(level),
  coordinates: () => ({ boundsOf: ({ group }) => ({ persistent: group === "beta" }) }),
  isLinear: () => false,
  constraint: { of: ({ beta }) => affine(0, sum(beta).value < 0 ? -1 : 1, sum(beta)) },
  // |z| varies less than z², so it takes more weight for the same effect, and beta is the whole persistence.
  start(terms, { news, memory, lags, tilt = 0 }) {
    spreadWeights(terms, {
      news: Math.min(1.7 * news, 0.5),
      memory: Math.min(memory * (1 + news), 0.999),
      lags,
    });
    terms.gamma = terms.alpha.map(({ value }) => constant(0 - tilt * value));
  },
  targeting: "its omega sets the mean of log h, which the sample variance does not determine",
  linearInSquares: false,
  irregularity(terms, series) {
    if (series && !isInvertible(terms, series())) return "invertibility";
    return sum(terms.beta).value < ALTERNATING ? "alternation" : undefined;
  },
  warnings,
  persistence: (_, { beta }) => sum(beta),
  varianceMoment: (model, r, level) => exp(r * level + logMomentRatio(model, r)),
  // Exponential news needs tails that are no heavier than exponential.
  allowsMoments({ spec: { errors }, terms }) {
    const shapes = valuesOf(terms.shape);
    return errors.tailIndex(shapes) === Infinity && (errors.peakExponent?.(shapes) ?? 2) >= 1;
  },
  surprise: ({ terms: { alpha, gamma, own } }, z) =>
    alpha[0].value * (Math.abs(z) - own[0].value) + gamma[0].value * z,
  rest: (_, level) => [level, 0, 0],
  runaway: "The EGARCH filter has run away: refit the model, or use GJR.",
};
