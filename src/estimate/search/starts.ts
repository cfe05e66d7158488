// Where the search begins, in standardised units, and where else it looks when the first maximum is in doubt.
import { GarchError } from "../../input/error.js";
import type { Params } from "../../input/parameters.js";
import { layout } from "../../kernel/model.js";
import { isExponential } from "../../model/specification.js";
import { zeros } from "../../numeric/matrix.js";
import type { Objective } from "../problem/objective.js";

/** A typical shape of the variance's dynamics: the total weight of news, and of past variances. */
export interface Dynamics {
  news: number;
  memory: number;
  /** Where the weight lies; otherwise lags fall off quickly. News is never put on its last lag. */
  lags?: "first" | "last" | "even";
  /** The long-run level as a multiple of the sample's. */
  level?: number;
  /** How much more bad news weighs than good, from −1 to 1. */
  tilt?: number;
  /** δ, where it is estimated. */
  power?: number;
  /** The first shape parameter. */
  peak?: number;
}

export const USUAL: Dynamics = { news: 0.085, memory: 0.89 };

/** The mean parameters by slot, and the mean square of the residuals that they leave. */
export interface MeanStart {
  values: number[];
  meanSquare: number;
}

export function plainMean({ chart: { spec, sample } }: Objective): MeanStart {
  const values = zeros(spec.slots[layout.SLOT_COUNT]);
  if (spec.mean.constant) values[spec.slots[layout.MU]] = sample.summary.mean / sample.unit;
  return { values, meanSquare: 1 };
}

function spread(values: number[], from: number, count: number, total: number, lags: Dynamics["lags"]): void {
  const decay = lags ? { first: 0, even: 1, last: 20 }[lags] : 0.3;
  let weights = 0;
  for (let i = 0; i < count; i++) weights += decay ** i;
  for (let i = 0; i < count; i++) values[from + i] = (total * decay ** i) / weights;
}

/** A feasible point with the given dynamics and mean; `given` overrides both, in the user's units. */
export function startAt(
  objective: Objective,
  mean: MeanStart,
  dynamics: Dynamics,
  given?: Params,
): number[] | null {
  const { chart } = objective;
  const { spec, plan } = chart;
  const { slots, variance, family } = spec;
  const { level = 1, tilt = 0, lags } = dynamics;
  const exponential = isExponential(spec);
  const memory = variance.garch === 0 ? 0 : dynamics.memory;
  const news = variance.garch === 0 ? Math.min(3 * dynamics.news, 0.9) : dynamics.news;

  let values = mean.values.slice();
  spread(
    values,
    slots[layout.ALPHA],
    variance.arch,
    exponential ? Math.min(1.7 * news, 0.5) : family.integrated ? 1 - memory : news,
    variance.garch === 0 || lags === "last" ? "even" : lags,
  );
  spread(
    values,
    slots[layout.BETA],
    variance.garch,
    exponential ? Math.min(memory * (1 + news), 0.999) : memory,
    lags,
  );
  for (let i = 0; family.gamma && tilt !== 0 && i < variance.arch; i++) {
    const alpha = values[slots[layout.ALPHA] + i];
    values[slots[layout.GAMMA] + i] = family.news ? tilt : (exponential ? -1 : 2) * tilt * alpha;
    if (!family.news && !exponential) values[slots[layout.ALPHA] + i] *= 1 - tilt;
  }
  if (family.power === "estimated") values[slots[layout.DELTA]] = dynamics.power ?? 1.5;
  spec.errors.parameters.forEach(
    ({ start }, i) => (values[slots[layout.SHAPE] + i] = (i === 0 && dynamics.peak) || start),
  );
  const overrides =
    given || plan.spec.parameters.length > chart.coordinates.length ? { ...given, ...plan.fixed } : undefined;
  if (overrides) values = chart.overlay(values, overrides);

  // Fixed values may leave less room than the usual dynamics take.
  const located = chart.locate(values);
  const x = given
    ? objective.restore(located)
    : (objective.restore(located, family.integrated ? 0 : 1e-3) ?? objective.restore(located));
  const omega = chart.coordinates.findIndex(({ parameter }) => parameter.group === layout.OMEGA);
  if (x === null || omega < 0 || given?.omega !== undefined) return x;
  const load = objective.load(x);
  const rest = family.integrated ? 0.005 : Math.max(1 - load, 1e-3);
  const power = family.power === "estimated" ? values[slots[layout.DELTA]] : family.power;
  x[omega] =
    rest * (exponential ? Math.log(level * mean.meanSquare) : (level * mean.meanSquare) ** (power / 2));
  return x;
}

export function impossibleStart(objective: Objective): GarchError {
  const { fixed, targeting } = objective.chart.plan;
  const values = Object.entries(fixed)
    .map(([name, value]) => `${name} = ${value}`)
    .join(", ");
  if (values === "")
    return new GarchError(
      "invalid-data",
      "The likelihood of this series is not finite at any starting point.",
    );
  const remedy =
    targeting === false && !objective.chart.spec.family.integrated
      ? "Change them, or set stationary to false."
      : "Change them.";
  return new GarchError(
    "invalid-parameter",
    `With ${values} fixed, the persistence exceeds its limit or the variance is not positive and finite. ${remedy}`,
  );
}
