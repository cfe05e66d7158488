// Starting points at the peaks of the profile over β, and over δ where that is estimated.
import type { Pass } from "../../kernel/index.js";
import { valuesOf } from "../../model/terms.js";
import { constant } from "../../numeric/jet.js";
import type { Objective } from "../problem/objective.js";
import type { Start } from "./maxima.js";
import { MEMORIES, profileMemory, type ProfilePoint } from "./memory-profile.js";
import { isBeside, isPeak } from "./peaks.js";

// The profile holds the mean and the shapes, and leaves out any skew. These limits are empirical: within them, it
// missed no more maxima than full restarts do, on real and simulated series.
const FEWEST_RETURNS = 200;
const MOST_ZEROS = 0.4;
const MOST_SKEW = 0.2;
const FEWEST_DEGREES = 3;
/** Under normal errors a residual beyond this many standard deviations moves the mean along with the dynamics. */
const LARGEST_NORMAL = 10;

/** What a peak may gain once the rest is free: so much, and more for each unit of the largest z². */
const [MARGIN, PER_SQUARE] = [1.2, 0.04];
/** The error of a difference between neighbours, to which a skew adds its own size. */
const ERROR = 0.08;
/** The grid of powers is coarser. */
const [MARGIN_OVER_POWERS, POWER_ERROR] = [1.5, 0.15];

/** Whether the profile describes this model, near the maximum x whose largest standardised square is given. */
export function canProfileMemory(objective: Objective, x: readonly number[], largestSquare: number): boolean {
  const { spec, plan, sample } = objective;
  const { family, errors, variance, regressors } = spec;
  const isPlain =
    family.profiledPowers &&
    errors.studentLike &&
    variance.arch === 1 &&
    variance.garch === 1 &&
    regressors.variance.length + regressors.scale.length === 0 &&
    !spec.mean.inMean &&
    spec.presample !== "backcast" &&
    typeof plan.targeting === "boolean" &&
    Object.keys(plan.fixed).every((name) => name === "mu" || name === "shape");
  if (!isPlain || sample.length < FEWEST_RETURNS || sample.summary.zeros > MOST_ZEROS * sample.length)
    return false;
  const shapes = valuesOf(objective.termsAt(x).shape);
  const degrees = errors.tailIndex(shapes);
  // Under normal errors, news with a kink also gives the mean maxima of its own.
  const isMild =
    degrees === Infinity
      ? family.linearInSquares && largestSquare < LARGEST_NORMAL ** 2
      : degrees > FEWEST_DEGREES;
  return isMild && skewOf(objective, shapes) < MOST_SKEW;
}

function skewOf({ spec }: Objective, shapes: readonly number[]): number {
  return spec.errors.symmetric ? 0 : Math.abs(shapes.at(-1)!);
}

/** Empty where the errors have no moment of this power, so that no model with news is stationary. */
function profileAt(
  objective: Objective,
  pass: Pass,
  shapes: readonly number[],
  power: number,
  floor: number,
): ProfilePoint[] {
  const { spec, plan, transform } = objective;
  const { size, sign } = transform.searched.errors.absoluteMoments(shapes.map(constant), constant(power));
  if (size.value === Infinity) return [];
  const ofBad = spec.blank.gamma.length > 0 ? sign.value : 0;
  const screen = pass.screen(power, ofBad > 0, spec.errors.tailIndex(shapes));
  const [level, targeted] = [screen.meanSize / size.value, plan.targeting === true];
  return profileMemory(
    screen,
    { ofGood: size.value - ofBad, ofBad, limit: transform.limit, level, targeted },
    floor,
  );
}

/** Starts at the peaks that are not far below the highest, the highest first. x is the best maximum so far. */
export function memoryPeaks(objective: Objective, x: number[]): Start[] {
  const { spec, coordinates } = objective;
  const { pass, coefficients } = objective.at(x)!;
  const [shapes, memory] = [valuesOf(coefficients.terms.shape), coefficients.terms.beta[0].value];
  const powers = spec.family.profiledPowers!;
  const margin =
    (powers.length > 1 ? MARGIN_OVER_POWERS : MARGIN) + PER_SQUARE * pass.residualSummary().largestSquare;
  const error = ERROR + skewOf(objective, shapes);
  let top = -Infinity;
  const profiles = powers.map((power) => {
    const points = profileAt(objective, pass, shapes, power, top);
    for (const { height } of points) if (height > top) top = height;
    return points;
  });
  const heights = profiles.map((points) => points.map(({ height }) => height));

  const isKnown = (k: number, i: number): boolean =>
    isBeside(MEMORIES, i, memory) &&
    (powers.length === 1 || Math.abs(Math.log2(powers[k] / coefficients.power)) < 0.5);
  const acrossPowers = (i: number): number[] => heights.map((own) => own[i]);
  const peaksBothWays = (k: number, i: number): boolean =>
    isPeak(MEMORIES, heights[k], i, memory, error) &&
    (powers.length === 1 || isPeak(powers, acrossPowers(i), k, coefficients.power, POWER_ERROR));

  const peaks: { height: number; start: Start }[] = [];
  profiles.forEach((points, k) =>
    points.forEach(({ height, omega, good, bad, beta }, i) => {
      if (!(height > top - margin) || !peaksBothWays(k, i) || isKnown(k, i)) return;
      // The coordinates of alpha and gamma are the whole weights of good and of bad news.
      const values: Partial<Record<string, number>> = {
        omega,
        alpha: good,
        gamma: bad,
        beta,
        delta: powers[k],
      };
      const moved = x.map((own, at) => values[coordinates[at].parameter.group] ?? own);
      peaks.push({ height, start: { x: objective.makeFeasible(moved), warm: true, peak: true } });
    }),
  );
  return peaks.sort((a, b) => b.height - a.height).map(({ start }) => start);
}
