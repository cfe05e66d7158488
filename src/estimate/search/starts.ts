// Where the search begins, in standardised units.
import { GarchError } from "../../input/error.js";
import type { Params } from "../../input/parameters.js";
import type { Terms } from "../../kernel/index.js";
import { derivedName } from "../../model/specification.js";
import { copyOf } from "../../model/terms.js";
import type { Dynamics } from "../../model/variance/family.js";
import { constant } from "../../numeric/jet.js";
import type { Objective } from "../problem/objective.js";

/** The mean parameters, and the mean square of the residuals that they leave. */
export interface MeanStart {
  terms: Terms;
  meanSquare: number;
}

export function plainMean({ spec, sample }: Objective): MeanStart {
  const mu = spec.blank.mu.map(() => constant(sample.summary.mean / sample.unit));
  return { terms: { ...spec.blank, mu }, meanSquare: 1 };
}

/** A start keeps this far inside the limit of persistence, where it can. */
const MARGIN = 1e-3;

/** A feasible point with the given dynamics and mean; `given` overrides both, in the user's units. */
export function startAt(
  objective: Objective,
  mean: MeanStart,
  dynamics: Dynamics,
  given?: Params,
): number[] | null {
  const { spec, plan, transform, coordinates } = objective;
  const terms = copyOf(mean.terms);
  // Without past variances, the news alone must carry the clustering.
  spec.family.start(
    terms,
    spec.variance.garch > 0 ? dynamics : { ...dynamics, news: Math.min(3 * dynamics.news, 0.9), memory: 0 },
  );
  terms.shape = spec.errors.parameters.map(({ start }) => constant(start));
  if (given || spec.parameters.length > coordinates.length)
    transform.overlay(terms, { ...given, ...plan.fixed });

  const integrated = derivedName(spec) !== undefined;
  const located = transform.locate(terms);
  const x =
    (!given && !integrated && objective.makeFeasible(located, MARGIN)) || objective.makeFeasible(located);
  const omega = coordinates.findIndex(({ parameter }) => parameter.group === "omega");
  if (x === null || omega < 0 || given?.omega !== undefined) return x;
  const rest =
    spec.family.omegaShare?.(objective.termsAt(x), spec.variance) ??
    Math.max(1 - objective.constraintValue(x), MARGIN);
  x[omega] = rest * spec.family.levelOf(spec, terms, (dynamics.level ?? 1) * mean.meanSquare);
  return x;
}

export function impossibleStart(objective: Objective): GarchError {
  const { fixed, targeting } = objective.plan;
  const values = Object.entries(fixed)
    .map(([name, value]) => `${name} = ${value}`)
    .join(", ");
  if (values === "")
    return new GarchError(
      "invalid-data",
      "The likelihood of this series is not finite at any starting point.",
    );
  const remedy =
    targeting === false && objective.spec.family.constraint?.limit === undefined
      ? "Change them, or set stationary to false."
      : "Change them.";
  return new GarchError(
    "invalid-parameter",
    `With ${values} fixed, the persistence exceeds its limit or the variance is not positive and finite. ${remedy}`,
  );
}
