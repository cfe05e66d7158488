// The likelihood of an ARMA(1,1) mean, profiled over its MA root θ = −ma. With the variances held, the rest of the
// mean is a weighted regression, so the whole profile costs about as much as one pass.
import type { RootProducts } from "../../kernel/index.js";
import { valuesOf } from "../../model/terms.js";
import type { Objective } from "../problem/objective.js";
import type { Start } from "./maxima.js";
import { isBeside, isPeak } from "./peaks.js";

/** What a peak may gain once the variances follow it: so much, and a share of the highest peak. */
const [MARGIN, SHARE] = [2.5, 0.1];
/** The error of a difference between neighbours. */
const ERROR = 0.3;
/** Peaks are narrowest near ±1, so the roots are densest there. */
const SIZES = [0.1, 0.3, 0.48, 0.63, 0.75, 0.84, 0.9, 0.94, 0.965, 0.98, 0.989, 0.994, 0.997, 0.9987, 1];
const ROOTS = [...SIZES.map((size) => -size).reverse(), ...SIZES];
/** Of the regression, which is linear in each of its two coefficients alone. */
const ROUNDS = 6;

export function canProfileRoots({ spec: { mean, regressors, errors } }: Objective): boolean {
  return (
    errors.studentLike === true &&
    mean.ar + mean.ma === 2 &&
    !mean.inMean &&
    !mean.holdBack &&
    regressors.mean.length + regressors.scale.length === 0
  );
}

/** The d = ar − θ and the move m of mu that leave least of ε = u − d·x − m + m·d·c, by turns. The gain is half the fall in its squares. */
function regress(
  { xu, xx, u, x, count, cu, cx, c, cc }: RootProducts,
  root: number,
  limit: number,
  hasMu: boolean,
): Record<"d" | "m" | "gain", number> {
  let [d, m] = [0, 0];
  for (let round = 0; round < ROUNDS; round++) {
    d = (xu - m * (x + cu) + m * m * c) / (xx - 2 * m * cx + m * m * cc);
    d = Math.min(Math.max(d, -limit - root), limit - root);
    if (hasMu) m = (u - d * (x + cu) + d * d * cx) / (count - 2 * d * c + d * d * cc);
  }
  const rise =
    d * (d * (xx - 2 * m * cx + m * m * cc) - 2 * (xu - m * (x + cu) + m * m * c)) + m * (m * count - 2 * u);
  return { d, m, gain: -rise / 2 };
}

/** Starts at the peaks that are not far below the highest, the highest first. x is the best maximum so far. */
export function rootPeaks(objective: Objective, x: number[]): Start[] {
  const { spec, coordinates, upper } = objective;
  // The coordinate of ma has the sign of an AR coefficient, so it is θ itself.
  const [mu, ar, ma] = ["mu", "ar", "ma"].map((group) =>
    coordinates.findIndex(({ parameter }) => parameter.group === group),
  );
  const { pass, coefficients } = objective.at(x)!;
  const degrees = spec.errors.tailIndex(valuesOf(coefficients.terms.shape));
  const roots = ROOTS.map((root) => (Math.abs(root) < 1 ? root : root * upper[ma]));
  const points = pass
    .screenRoots(roots, degrees)
    .map((products, i) => ({ root: roots[i], ...regress(products, roots[i], upper[ar], mu >= 0) }));
  // The t's own least squares takes too short a step, by this factor.
  const shortfall = 1 + 2 / (degrees + 1);
  const gains = points.map(({ gain }) => shortfall * gain);
  const floor = (1 - SHARE) * Math.max(...gains) - MARGIN;
  return points
    .filter((_, i) => gains[i] > floor && isPeak(roots, gains, i, x[ma], ERROR) && !isBeside(roots, i, x[ma]))
    .sort((a, b) => b.gain - a.gain)
    .map(({ root, d, m }) => {
      const start = x.with(ar, root + d).with(ma, root);
      return { x: mu < 0 ? start : start.with(mu, x[mu] + m), warm: true, peak: true };
    });
}
