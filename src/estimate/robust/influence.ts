// The robust estimator's covariance, from each observation's influence on it through all three steps:
//
//   mean       m = A⁻¹·(Gaussian score)
//   variance   v = B⁻¹·(t score − B_m·m)
//   scale      log c = (z² − 1)/T + the slopes of mean(z²) in m and v
//
// The corrected coordinates then move by v and along the direction that multiplies every variance by c.
import type { FilteredSeries, Wants } from "../../kernel/index.js";
import { ONE } from "../../numeric/jet.js";
import { addScaled, congruence, multiply, zeros, type Matrix } from "../../numeric/matrix.js";
import { sumOfProducts } from "../../numeric/sample-moments.js";
import { responsesAt } from "../covariance/covariance.js";
import type { MomentMatrices } from "../covariance/moment-matrices.js";
import { movesMean } from "../problem/coordinates.js";
import { Objective } from "../problem/objective.js";
import { meanSquareAt, scaleDirection } from "./criterion.js";

export const SCORED: Wants = { derivatives: "hessian", scores: true };
const DIFFERENCE = 1e-7;

export interface MeanInfluence {
  /** By coordinate of the mean, which come first. */
  columns: Float64Array[];
  curvature: Matrix;
}

/** (z² − mean(z²))/T, in place of the residuals. */
function squareInfluence(
  { residuals: e, conditionalVariance: h }: FilteredSeries,
  mean: number,
): Float64Array {
  const share = 1 / e.length;
  for (let t = 0; t < e.length; t++) e[t] = ((e[t] * e[t]) / h[t] - mean) * share;
  return e;
}

export function meanInfluence(gaussian: Objective, x: number[]): MeanInfluence | null {
  const evaluation = gaussian.at(x, SCORED);
  if (!evaluation) return null;
  const { point, pass } = evaluation;
  const means = [...x.keys()].filter((i) => movesMean(gaussian.coordinates[i]));
  return { columns: pass.scores(responsesAt(gaussian, point, means)), curvature: point.curvature };
}

/** For the Gaussian problem's coordinates, which are those of `joint` but for the last, its shape. */
export function stackedMatrices(joint: Objective, x: number[], ofMean: MeanInfluence): MomentMatrices | null {
  const evaluation = joint.at(x, SCORED);
  if (!evaluation) return null;
  const { point, pass } = evaluation;
  const [size, means] = [x.length - 1, ofMean.columns.length];
  const indices = [...new Array(size).keys()];
  const responses = responsesAt(joint, point, indices.slice(means), indices.slice(0, means));
  const columns = [...ofMean.columns, ...pass.scores(responses)];
  responses.forEach((response, i) => {
    const pulls = multiply(point.curvature, response);
    for (let m = 0; m < means; m++) addScaled(columns[means + i], -pulls[m], columns[m]);
  });

  const { meanSquare } = pass.residualSummary();
  const ofScale = squareInfluence(pass.filtered(), meanSquare);
  for (const i of indices)
    if (x[i] > joint.lower[i] && x[i] < joint.upper[i])
      addScaled(
        ofScale,
        (meanSquareAt(joint, x.with(i, x[i] + DIFFERENCE)) - meanSquare) / DIFFERENCE,
        columns[i],
      );
  const direction = scaleDirection(joint, x);
  for (const i of indices) addScaled(columns[i], direction[i], ofScale);

  // Any bread with the right flat directions will do, as long as the meat is bread·covariance·bread.
  const [bread, covariance] = [zeros(size * size), zeros(size * size)];
  for (const i of indices)
    for (let j = 0; j <= i; j++) {
      const curvature =
        i < means ? ofMean.curvature[i * size + j] : j < means ? 0 : point.curvature[i * x.length + j];
      bread[i * size + j] = bread[j * size + i] = curvature;
      covariance[i * size + j] = covariance[j * size + i] = sumOfProducts(columns[i], columns[j]);
    }
  const meat = congruence(
    covariance,
    indices.map((i) => bread.slice(i * size, (i + 1) * size)),
  );
  return { bread, meat, outer: meat, target: ONE };
}
