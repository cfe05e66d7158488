// The kernel and its pure-JavaScript twin on the same work. Node's benchmark and the browser's both time these.
import { distribution, fit, type DistributionName } from "../src/index.js";
import { Objective, WANTS } from "../src/estimate/problem/objective.js";
import type { Params } from "../src/input/parameters.js";
import { planFit } from "../src/estimate/options.js";
import { loadSample } from "../src/model/sample.js";
import { plainMean, startAt } from "../src/estimate/search/starts.js";
import { USUAL } from "../src/model/variance/family.js";
import { layout, pass, view } from "./twin/bare-kernel.js";
import { onTwin, twinPass } from "./twin/pass.js";
import { gedSampler, skewTSampler } from "./twin/samplers.js";

export interface Contest {
  name: string;
  /** The speed-up that the project aims for. */
  goal: number;
  /** Observations or draws per call. */
  size: number;
  /** Readies the kernel and throws unless both sides agree. Nothing else may use the kernel until they are timed. */
  prepare(): void;
  kernel(): unknown;
  twin(): unknown;
}

function agree(name: string, ours: ArrayLike<number>, theirs: ArrayLike<number>, tolerance: number): void {
  for (let i = 0; i < ours.length; i++)
    if (!(Math.abs(ours[i] - theirs[i]) <= tolerance * (1 + Math.abs(ours[i]))))
      throw new Error(`${name}: the kernel gives ${ours[i]} where the twin gives ${theirs[i]}.`);
}

/** Leaves the kernel at the usual starting point of a GARCH(1,1) fit, and returns the number of slots. */
export function loadStart(returns: Float64Array, name: DistributionName, given?: Params): number {
  const plan = planFit({ distribution: name });
  const objective = new Objective(
    plan,
    loadSample(plan.spec, returns, { mean: {}, variance: {} }, "estimate"),
  );
  return objective.at(startAt(objective, plainMean(objective), USUAL, given)!, WANTS.near)!.point.x.length;
}

function gradientContest(returns: Float64Array, errors: DistributionName, goal: number): Contest {
  const name = `Likelihood and gradient, ${errors}`;
  const prepare = (): void => {
    const slots = loadStart(returns, errors);
    const [ours, theirs] = [pass, twinPass].map((run) => [
      run(layout.WITH_GRADIENT),
      ...view(layout.GRADIENT_ARRAY, slots),
    ]);
    agree(name, ours, theirs, 1e-8);
  };
  return {
    name,
    goal,
    size: returns.length,
    prepare,
    kernel: () => pass(layout.WITH_GRADIENT),
    twin: () => twinPass(layout.WITH_GRADIENT),
  };
}

function fitContest(returns: Float64Array): Contest {
  const name = "A whole GED fit";
  const kernel = (): number => fit(returns, { distribution: "ged", covariance: "none" }).logLikelihood;
  const twin = (): number => onTwin(kernel);
  return {
    name,
    goal: 2.5,
    size: returns.length,
    prepare: () => agree(name, [kernel()], [twin()], 1e-9),
    kernel,
    twin,
  };
}

const DRAWS = 100_000;

function samplingContest(
  errors: DistributionName,
  params: Record<string, number>,
  sample: (out: Float64Array) => void,
): Contest {
  const name = `Sampling, ${errors}`;
  const draws = new Float64Array(DRAWS);
  const law = distribution(errors, params);
  const kernel = (): Float64Array => law.sample(DRAWS, { seed: 1, into: draws });
  const twin = (): Float64Array => {
    sample(draws);
    return draws;
  };
  const deciles = (draws: Float64Array): number[] => [1, 5, 9].map((k) => draws.sort()[(k * DRAWS) / 10]);
  return {
    name,
    goal: 3,
    size: DRAWS,
    prepare: () => agree(name, deciles(kernel()), deciles(twin()), 0.03),
    kernel,
    twin,
  };
}

export function contests(returns: Float64Array): Contest[] {
  return [
    gradientContest(returns, "normal", 1.5),
    gradientContest(returns, "t", 1.5),
    gradientContest(returns, "ged", 3),
    gradientContest(returns, "generalized-t", 3),
    fitContest(returns),
    samplingContest("ged", { shape: 1.5 }, gedSampler(1.5)),
    samplingContest("skew-t", { shape: 5, skew: -0.3 }, skewTSampler(5, -0.3)),
  ];
}
