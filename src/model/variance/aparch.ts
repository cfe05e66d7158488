// The power family of Ding, Granger and Engle (1993), and its two cases that run on σ.
import type { Params } from "../../input/parameters.js";
import type { Terms } from "../../kernel/index.js";
import { affine, constant, inverse, linear, minus, ONE } from "../../numeric/jet.js";
import { over, plus, power, times, ZERO } from "../../numeric/jet.js";
import type { Jet } from "../../numeric/jet.js";
import type { ResolvedModel } from "../resolve.js";
import { isInMean, type Specification } from "../specification.js";
import { powerOf } from "../terms.js";
import { parameter, spreadWeights, USUAL } from "./family.js";
import type { Bounds, Coordinates, Dynamics, Interval, Parameter, VarianceFamily } from "./family.js";
import { isWeighed, newsParams, THRESHOLD_NEWS } from "./garch.js";
import { powerBounds, powerFamily, powerParameters } from "./power.js";

const DELTA = parameter("delta", "delta", 0, [0.01, 10]);
const [LEAST_POWER, LARGEST_POWER] = [0.25, 6];
/** Below this δ the mean's score has no variance: the likelihood has a spike wherever mu lands on a return. */
const LEAST_POWER_WITH_MEAN = 0.5;
const ASYMMETRY: Interval = [-1, 1];
/** Short of ±1, where the slope of (1 − γ)^δ may be infinite. */
const LARGEST_ASYMMETRY = 1 - 1e-9;

type Conversion = (alpha: Jet, gamma: Jet, delta: Jet) => [Jet, Jet];

/** Good news weighs α·(1 − γ)^δ and bad news α·(1 + γ)^δ. */
const toWeights: Conversion = (alpha, gamma, delta) => [
  times(alpha, power(affine(1, -1, gamma), delta)),
  times(alpha, power(affine(1, 1, gamma), delta)),
];

const fromWeights: Conversion = (good, bad, delta) => {
  const [up, down] = [power(good, inverse(delta)), power(bad, inverse(delta))];
  // Without news, gamma has no effect.
  if (up.value + down.value === 0) return [good, ZERO];
  const gamma = over(minus(down, up), plus(down, up));
  const oneSided = up.value === 0 || down.value === 0;
  return [power(linear(0.5, up, 0.5, down), delta), oneSided ? constant(Math.sign(gamma.value)) : gamma];
};

function convert(terms: Terms, conversion: Conversion, applies: (lag: number) => boolean): void {
  const { alpha, gamma, delta } = terms;
  for (let i = 0; i < alpha.length; i++)
    if (applies(i)) [alpha[i], gamma[i]] = conversion(alpha[i], gamma[i], delta[0] ?? ONE);
}

/** The kernel's gamma is what bad news weighs beyond good. `weighed` marks the lags that hold weights already. */
function toTerms(terms: Terms, weighed: readonly boolean[] = []): void {
  convert(terms, toWeights, (lag) => !weighed[lag]);
  terms.gamma = terms.gamma.map((bad, i) => minus(bad, terms.alpha[i]));
}

function coordinates({ variance, parameters }: Specification, fixed: Params): Coordinates {
  const weighed = Array.from({ length: variance.arch }, (_, lag) => isWeighed(fixed, lag));
  function boundsOf(parameter: Parameter): Partial<Bounds> {
    const { group, index } = parameter;
    if (group === "delta") {
      const movesMean = parameters.some((other) => isInMean(other) && !(other.name in fixed));
      return { lower: movesMean ? LEAST_POWER_WITH_MEAN : LEAST_POWER, upper: LARGEST_POWER };
    }
    if (group === "gamma" && !weighed[index]) return { lower: -LARGEST_ASYMMETRY, upper: LARGEST_ASYMMETRY };
    if ((group !== "alpha" && group !== "gamma") || !weighed[index]) return powerBounds(parameter);
    const [alpha, gamma] = [`alpha${index + 1}`, `gamma${index + 1}`];
    const describe = (params: Params): string =>
      `${group === "alpha" ? "good" : "bad"} news has no weight at lag ${index + 1} (${alpha} = ${+params[alpha].toPrecision(4)}, ${gamma} = ${params[gamma]})`;
    return { lower: 0, upper: Infinity, persistent: true, describe };
  }
  return {
    boundsOf,
    toTerms: (terms) => toTerms(terms, weighed),
    toParameters: (terms) => convert(terms, fromWeights, (lag) => weighed[lag]),
    fromParameters: (terms) => convert(terms, toWeights, (lag) => weighed[lag]),
  };
}

const asymmetric = {
  toTerms,
  coordinates,
  fromNested(small: ResolvedModel): Params {
    const delta = powerOf(small.spec, small.terms);
    return {
      ...newsParams(small, (good, extra) => fromWeights(good, plus(good, extra), delta)),
      delta: delta.value,
    };
  },
  start(terms: Terms, dynamics: Dynamics): void {
    spreadWeights(terms, dynamics);
    terms.gamma.fill(constant(dynamics.tilt ?? 0));
    terms.delta.fill(constant(dynamics.power ?? 1.5));
  },
};

/** Taylor and Schwert's model: δ = 1 and γ = 0. */
export const tsgarch: VarianceFamily = {
  ...powerFamily(1, THRESHOLD_NEWS),
  label: "TS-GARCH",
  profiledPowers: [1],
  scalable: true,
  contains: {},
  fromNested: newsParams,
};

/** Zakoïan's threshold model: δ = 1. */
export const tgarch: VarianceFamily = {
  ...tsgarch,
  ...asymmetric,
  label: "TGARCH",
  contains: { tsgarch: "inside" },
  parameters: (order) => powerParameters(order, ASYMMETRY),
};

/** σ^δ = ω + α·(|ε| − γ·ε)^δ + β·σ^δ */
export const aparch: VarianceFamily = {
  ...powerFamily("estimated", THRESHOLD_NEWS),
  ...asymmetric,
  label: "APARCH",
  profiledPowers: [0.5, 1, 2, 4],
  scalable: true,
  contains: {
    ewma: "edge",
    igarch: "edge",
    garch: "inside",
    gjr: "inside",
    tsgarch: "inside",
    tgarch: "inside",
  },
  parameters: (order) => [...powerParameters(order, ASYMMETRY), DELTA],
  // The models nested in it are first fitted as such, so that it never ends below them. Then δ near each end.
  otherStarts: [
    { ...USUAL, power: 1, hold: "delta" },
    { ...USUAL, power: 2, hold: "delta" },
    { news: 0.02, memory: 0.975, power: 0.6, tilt: 0.9 },
    { news: 0.005, memory: 0.7, power: 5 },
  ],
};
