// The second step of the robust estimator: a Student t likelihood with a free shape and a free scale, and the
// correction of that scale. With the mean held, the variance's coordinates are those of the Gaussian problem.
import { looseStudent } from "../../distribution/registry.js";
import type { Params } from "../../input/parameters.js";
import type { Sample } from "../../model/sample.js";
import { isInMean, specify, type Specification } from "../../model/specification.js";
import { maximise, type Solution } from "../optimiser/newton.js";
import type { Plan } from "../options.js";
import { isScaled } from "../problem/coordinates.js";
import { Objective } from "../problem/objective.js";

export function studentSpec({ spec }: Plan, factor: number): Specification {
  return specify(spec, spec.regressors, looseStudent(spec.errors, factor));
}

/** The criterion with these mean parameters held, for errors whose scale is `factor`. */
export function studentObjective(plan: Plan, sample: Sample, params: Params, factor: number): Objective {
  const mean = plan.spec.parameters.filter(isInMean).map(({ name }) => [name, params[name]]);
  const fixed = { ...plan.fixed, ...Object.fromEntries(mean) };
  return new Objective({ ...plan, spec: studentSpec(plan, factor), method: "ml", fixed }, sample);
}

/** ∂x/∂ log c, where c multiplies every variance. A coordinate on its bound stays there. */
export function scaleDirection(objective: Objective, x: readonly number[]): number[] {
  const [, delta] = objective.exponents(x);
  return objective.coordinates.map((own, i) =>
    isScaled(own) && x[i] !== own.lower ? (x[i] * delta) / 2 : 0,
  );
}

export function rescaled(objective: Objective, x: readonly number[], c: number): number[] {
  const factor = c ** (objective.exponents(x)[1] / 2);
  return scaleDirection(objective, x).map((slope, i) =>
    slope === 0 ? x[i] : Math.max(factor * x[i], objective.lower[i]),
  );
}

/** Of the standardised residuals; NaN where a variance is invalid. */
export function meanSquareAt(objective: Objective, x: number[]): number {
  return objective.at(x)?.pass.residualSummary().meanSquare ?? NaN;
}

export interface StudentStep {
  objective: Objective;
  solution: Solution;
  factor: number;
}

const MOST_ROUNDS = 12;
/** In the log of the residuals' mean square. */
const SETTLED = 1e-3;

/** Moves the criterion's scale until its maximum needs no correction, so that a limit on the persistence is the true one. */
export function settle(plan: Plan, params: Params, start: StudentStep): StudentStep {
  let step = start;
  for (let round = 0, passes = start.objective.passes; round < MOST_ROUNDS; round++) {
    const c = meanSquareAt(step.objective, step.solution.point.x);
    if (round > 0 && Math.abs(Math.log(c)) < SETTLED) break;
    const objective = studentObjective(plan, step.objective.sample, params, step.factor / c);
    const x = objective.makeFeasible(rescaled(objective, step.solution.point.x, c));
    const solution = x && maximise(objective, x, { warm: true });
    if (!solution) break;
    objective.passes = passes += objective.passes;
    step = { objective, solution, factor: step.factor / c };
  }
  return step;
}
