// Non-Gaussian quasi-maximum likelihood with its scale corrected (Fan, Qi and Xiu 2014; Francq, Lepage and Zakoïan
// 2011). The mean comes from Gaussian QML. A Student t likelihood, which no outlier can lead far, gives the variance
// up to a factor, whatever the errors are. That factor is then set so that the residuals have a mean square of 1.
import type { Params } from "../../input/parameters.js";
import type { Sample } from "../../model/sample.js";
import type { Specification } from "../../model/specification.js";
import { isSpike } from "../../result/warnings/estimate.js";
import type { MomentMatrices } from "../covariance/moment-matrices.js";
import { TOUCHING } from "../optimiser/quadratic-step.js";
import type { Plan } from "../options.js";
import { movesMean } from "../problem/coordinates.js";
import { Objective } from "../problem/objective.js";
import { paramsAt } from "../problem/params.js";
import { classify, withEvidence, type Estimate, type Maximum } from "../search/maximum.js";
import { maximiseLikelihood } from "../search/search.js";
import { impossibleStart } from "../search/starts.js";
import { meanSquareAt, rescaled, settle, studentObjective, studentSpec } from "./criterion.js";
import type { StudentStep } from "./criterion.js";
import { meanInfluence, stackedMatrices } from "./influence.js";

/** A maximum, and the problem that it is a point of. */
export interface Found {
  objective: Objective;
  estimate: Estimate;
  /** For standard errors that are not those of this problem's likelihood. Null where there are none. */
  matrices?: MomentMatrices | null;
}

/** The coordinates of one problem at those of the same names in others. The first that has a name gives it. */
function carriedTo({ coordinates }: Objective, ...sources: [Objective, readonly number[]][]): number[] {
  const known = sources.flatMap(([from, x]) =>
    from.coordinates.map(({ parameter }, i) => [parameter.name, x[i]] as const),
  );
  return coordinates.map(({ parameter }) => known.find(([name]) => name === parameter.name)![1]);
}

/** From this persistence on, the limit may hold once the scale is exact. */
const NEAR_LIMIT = 0.9995;
const MOST_CORRECTIONS = 8;
const EXACT = 1e-10;

/** Rescales by the secant method, since the pre-sample variance keeps its size. A point on the limit stays on it. */
function normalised(objective: Objective, x: number[], onLimit: boolean): number[] {
  const beyond = x.map((value, i) => (onLimit && objective.coordinates[i].persistent ? 1.01 * value : value));
  let best = { x, miss: Infinity };
  for (
    let [count, logC, step, before] = [0, 0, 0, 0];
    count < MOST_CORRECTIONS && best.miss > EXACT;
    count++
  ) {
    const trial = objective.makeFeasible(rescaled(objective, beyond, Math.exp(logC)));
    const miss = trial ? Math.log(meanSquareAt(objective, trial)) : NaN;
    if (!(Math.abs(miss) < best.miss)) break;
    best = { x: trial!, miss: Math.abs(miss) };
    [step, before] = [count === 0 ? miss : (step * miss) / (before - miss), miss];
    logC += step;
  }
  return best.x;
}

/** The t likelihood's maximum. The persistence is free at first, since it means little before the correction. */
function studentStep(plan: Plan, sample: Sample, gaussian: Params): StudentStep & { flaw: Maximum["flaw"] } {
  const objective = studentObjective({ ...plan, stationary: false }, sample, gaussian, 1);
  const { arch, garch } = plan.spec.variance;
  const solution = maximiseLikelihood(objective, arch > 1 || garch > 1 ? [gaussian] : []);
  const c = solution.evidence.meanSquare;
  const free = { objective, solution, factor: 1 };
  const fits =
    !plan.stationary || objective.constraintValue(rescaled(objective, solution.point.x, c)) < NEAR_LIMIT;
  if (fits || isSpike(solution.flaw)) return { ...free, flaw: solution.flaw };
  const settled = settle(plan, gaussian, free);
  return { ...settled, flaw: classify(settled.objective, settled.solution).flaw };
}

/** `load` puts the returns into the kernel, under a specification. */
export function robustEstimate(plan: Plan, gaussian: Found, load: (spec: Specification) => Sample): Found {
  const first: [Objective, number[]] = [gaussian.objective, gaussian.estimate.point.x];
  const wantsErrors = plan.covariance !== "none";
  const ofMean = wantsErrors ? meanInfluence(...first) : null;
  const params = paramsAt(...first);

  const sample = load(studentSpec(plan, 1));
  const step = studentStep(plan, sample, params);
  const c = meanSquareAt(step.objective, step.solution.point.x);
  const second: [Objective, number[]] = [step.objective, rescaled(step.objective, step.solution.point.x, c)];
  const onLimit = step.objective.slack(step.solution.point.x) < TOUCHING;
  const joint = new Objective({ ...plan, spec: studentSpec(plan, step.factor / c) }, sample);
  const x = normalised(joint, carriedTo(joint, second, first), onLimit);
  const matrices = ofMean && stackedMatrices(joint, x, ofMean);

  const objective = new Objective(plan, load(plan.spec));
  objective.passes = gaussian.objective.passes + step.objective.passes + joint.passes;
  const point = objective.evaluate(carriedTo(objective, [joint, x]), "value");
  if (!point) throw impossibleStart(objective);
  const usesMean = objective.coordinates.some(movesMean);
  const flaw = step.flaw ?? (usesMean ? gaussian.estimate.flaw : undefined);
  const optimal = step.solution.optimal && !isSpike(flaw) && (!usesMean || gaussian.estimate.optimal);
  return { objective, estimate: withEvidence(objective, { point, optimal, flaw }), matrices };
}
