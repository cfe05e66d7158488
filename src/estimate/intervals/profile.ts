// Profile intervals: the values whose likelihood ratio, divided by k, is below the chi-squared point. k is the ratio
// of the score's variance to the information, so that the interval holds when the distribution is wrong.
import type { Params } from "../../input/parameters.js";
import { isAtLimit } from "../../model/long-run.js";
import { loadSample } from "../../model/sample.js";
import { isInMean } from "../../model/specification.js";
import { constant } from "../../numeric/jet.js";
import type { ConfidenceInterval, Fit } from "../../result/fit.js";
import { uncertaintyAt, type Uncertainty } from "../covariance/covariance.js";
import { find } from "../fit-plan.js";
import { maximise, type Point } from "../optimiser/newton.js";
import type { Plan } from "../options.js";
import { Objective } from "../problem/objective.js";
import { paramsAt, pointOf } from "../problem/params.js";
import { settle, studentObjective, studentSpec } from "../robust/criterion.js";
import { isWithin, profileEnd } from "./profile-end.js";
import { errorOf, quantityAt, quantityNames, rangeOf } from "./quantities.js";
import { hasNoOmega, movable, standIn } from "./stand-in.js";

/** A share of an interval's width that is worth another search. */
const FURTHER = 0.005;
const MOST_SWEEPS = 6;

/**
 * The points at the lower and the upper end of each quantity; null where there is no end. A likelihood with ridges
 * or a second peak can hide ground from one search that another has crossed, so each goes on from the others' ends.
 */
function searchEnds(
  objective: Objective,
  top: Point,
  names: readonly string[],
  drops: readonly number[],
): (Point | null)[][] {
  const known: Point[] = [];
  const ends = names.map((name, i) =>
    ([-1, 1] as const).map((side) => {
      const { g, tangentAt } = standIn(objective, name);
      const target = { objective, top: tangentAt ? top : movable(objective, top, g), g, drop: drops[i] };
      return { target, tangentAt, side, best: target.top as Point | null, searched: -Infinity };
    }),
  );
  for (let sweep = 0; sweep < MOST_SWEEPS; sweep++)
    for (const end of ends.flat()) {
      const { target, tangentAt, side, best, searched } = end;
      if (!best) continue;
      const reach = ({ x }: Point): number => side * target.g(x.map(constant)).value;
      const further = (a: Point, b: Point): Point => (isWithin(target, b) && reach(b) > reach(a) ? b : a);
      const start = (end.best = sweep > 0 || tangentAt ? known.reduce(further, best) : best);
      if (reach(start) - searched <= FURTHER * (reach(start) - reach(top))) continue;
      const found = profileEnd({ ...target, g: tangentAt?.(start.x) ?? target.g }, side, start);
      end.best = found && further(start, found);
      end.searched = reach(tangentAt || !end.best ? start : end.best);
      if (found) known.push(found);
    }
  return ends.map((pair) => pair.map(({ best }) => best));
}

const OF_OMEGA = ["omega", "unconditionalVariance"];

type Ratio = (name: string) => number | undefined;

/** The intervals of these quantities, about the maximum at x. `ratioOf` may give k in place of the sandwich's. */
function profileOf(
  objective: Objective,
  x: number[],
  names: readonly string[],
  about: About,
  ratioOf: (hessian: Ratio) => Ratio,
): Intervals {
  const { plan, fit, critical } = about;
  const top = objective.evaluate(x, "near");
  if (!top) return {};
  const own = (point: number[]): Params =>
    Object.fromEntries(Object.entries(paramsAt(objective, point)).filter(([name]) => name in fit.params));
  const params = own(x);
  const errorsBy = (covariance: "hessian" | "sandwich"): Ratio => {
    let errors: Uncertainty | undefined;
    return (name) =>
      errorOf(plan, fit, params, (errors ??= uncertaintyAt(objective, x, covariance)), name) ?? undefined;
  };
  const [hessian, sandwich] = [errorsBy("hessian"), errorsBy("sandwich")];
  const given = ratioOf(hessian);
  const drops = names.map((name) => {
    const k = given(name) ?? (((sandwich(name) ?? NaN) / (hessian(name) ?? NaN)) ** 2 || 1);
    return (k * critical ** 2) / 2;
  });
  const ends = searchEnds(objective, top, names, drops);
  // An infinite long-run variance is a persistence at its limit, so one k must decide on both.
  const [ofLevel, ofDecay] = ["unconditionalVariance", "persistence"].map((name) => names.indexOf(name));
  const atLimit = (end?: Point | null): boolean =>
    !end || isAtLimit(quantityAt(plan, fit, own(end.x), "persistence"));
  if (
    ofLevel >= 0 &&
    ofDecay >= 0 &&
    drops[ofLevel] > drops[ofDecay] &&
    atLimit(ends[ofLevel][1]) &&
    !atLimit(ends[ofDecay][1])
  )
    ends[ofLevel][1] = searchEnds(objective, top, [names[ofLevel]], [drops[ofDecay]])[0][1];
  return Object.fromEntries(
    names.map((name, i) => {
      const [lower, upper] = ends[i].map((end, side) =>
        end && !(side === 0 && OF_OMEGA.includes(name) && hasNoOmega(objective, x, end.x))
          ? quantityAt(plan, fit, own(end.x), name)
          : rangeOf(plan, name)[side],
      );
      return [name, [lower, upper]];
    }),
  );
}

interface About {
  plan: Plan;
  fit: Fit;
  /** The normal point of the coverage. */
  critical: number;
}

type Intervals = Record<string, ConfidenceInterval>;

/** The robust estimator's t likelihood is stretched to the variance that its standard errors give. */
function robustProfile(returns: ArrayLike<number>, names: readonly string[], about: About): Intervals {
  const { plan, fit } = about;
  const sample = loadSample(studentSpec(plan, 1), returns, fit.regressors, "estimate");
  const objective = studentObjective(plan, sample, fit.params, 1);
  const start = pointOf(objective, fit.params);
  const first = start && maximise(objective, start);
  if (!first) return {};
  const settled = settle(plan, fit.params, { objective, solution: first, factor: 1 });
  return profileOf(
    settled.objective,
    settled.solution.point.x,
    names,
    about,
    (hessian) => (name) =>
      ((errorOf(plan, fit, fit.params, fit, name) ?? NaN) / (hessian(name) ?? NaN)) ** 2 || 1,
  );
}

/**
 * An estimated target is no restriction on the parameters, only another way to estimate them. So the profile is that
 * of the likelihood without it, which needs no fourth moment of the returns.
 */
export function profileIntervals(
  returns: ArrayLike<number>,
  plan: Plan,
  fit: Fit,
  critical: number,
): Intervals {
  const { spec, targeting, method } = plan;
  const free: Plan = {
    ...plan,
    method: "ml",
    covariance: "none",
    targeting: targeting !== true && targeting,
    stationary: plan.stationary || targeting !== false,
  };
  const inMean = spec.parameters.filter(isInMean).map(({ name }) => name);
  const names = quantityNames(plan).filter((name) => !(name in plan.fixed));
  const ofVariance = names.filter((name) => !inMean.includes(name));
  const about = { plan: free, fit, critical };
  const robust = method === "robust" ? robustProfile(returns, ofVariance, { ...about, plan }) : {};
  const rest = names.filter((name) => method !== "robust" || inMean.includes(name));
  if (rest.length === 0) return robust;

  const { objective, estimate } = find(
    returns,
    { ...free, start: method === "ml" && targeting !== true ? fit.params : undefined },
    fit.regressors,
  );
  if (!estimate.optimal) return robust;
  // Under Gaussian QML the variance's k needs only the residuals' kurtosis, which is far steadier than a sandwich.
  const k =
    spec.errors.gaussian && !spec.family.measurement ? (estimate.evidence.kurtosis - 1) / 2 : undefined;
  return {
    ...profileOf(
      objective,
      estimate.point.x,
      rest,
      about,
      () => (name) => (inMean.includes(name) ? undefined : k),
    ),
    ...robust,
  };
}
