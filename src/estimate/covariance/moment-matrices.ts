// The two matrices of each covariance estimator: the "bread" A, which is how fast the scores change with
// the estimates, and the "meat" M, which is the variance of the scores. The covariance is A⁻¹·M·A⁻¹.
//
// Under targeting they have two more rows than there are coordinates: one for a relative error in the
// target, and one for the influence of the observations on it.
import type { Terms, Wants } from "../../kernel/index.js";
import { affine, times, variables, ZERO, type Jet } from "../../numeric/jet.js";
import type { Matrix } from "../../numeric/matrix.js";
import type { CovarianceName } from "../../result/fit.js";
import type { Plan } from "../options.js";
import { movesMean } from "../problem/coordinates.js";
import { WANTS, type Objective } from "../problem/objective.js";

type Source = "hessian" | "outer" | "information" | "block";

const RECIPES: Record<Exclude<CovarianceName, "none">, [bread: Source, meat: Source]> = {
  sandwich: ["hessian", "outer"],
  hessian: ["hessian", "hessian"],
  opg: ["outer", "outer"],
  information: ["information", "information"],
  "information-block": ["block", "block"],
  "bollerslev-wooldridge": ["information", "outer"],
  "bollerslev-wooldridge-block": ["block", "outer"],
};

export interface MomentMatrices {
  bread: Matrix;
  meat: Matrix;
  /** The outer product of the scores and the influence, under targeting. */
  outer: Matrix;
  /** mean(|ε|^δ) as a function of the coordinates, under targeting. */
  target: Jet;
}

/** The coordinates as variables, with the two extra ones under targeting, and the kernel's terms in them. */
export interface Extended {
  jets: Jet[];
  terms: Terms;
}

export function extend({ plan, transform }: Objective, x: readonly number[]): Extended {
  const jets = variables(plan.targeting === true ? [...x, 0, 0] : x);
  const terms = transform.terms(jets.slice(0, x.length));
  if (plan.targeting === true) terms.omega[0] = times(terms.omega[0], affine(1, 1, jets[x.length]));
  return { jets, terms };
}

/** What the optimiser's closing pass should compute so that the covariance needs no pass of its own. */
export function closingNeeds({ covariance, method, targeting }: Plan): Wants {
  if (covariance === "none" || method !== "ml" || targeting === true) return WANTS.slope;
  const sources = RECIPES[covariance];
  return {
    derivatives: sources.includes("hessian") ? "hessian" : "gradient",
    outerProduct: sources.includes("outer"),
  };
}

/** Keeps the entries whose row and column `keep` accepts, given whether each belongs to the mean. */
function mask(
  { coordinates }: Objective,
  matrix: Matrix,
  keep: (row: boolean, column: boolean) => boolean,
): Matrix {
  const size = Math.sqrt(matrix.length);
  const inMean = (i: number): boolean => i < coordinates.length && movesMean(coordinates[i]);
  return matrix.map((entry, at) => (keep(inMean(Math.floor(at / size)), inMean(at % size)) ? entry : 0));
}

function measure(
  objective: Objective,
  x: number[],
  { jets, terms }: Extended,
  sources: readonly Source[],
): (Record<Source, Matrix> & { target: Jet }) | null {
  const expected = sources.includes("information") || sources.includes("block");
  const curved = expected || sources.includes("hessian");
  const targeted = jets.length > x.length;
  const outerProduct = targeted || sources.includes("outer");
  const wants: Wants = {
    derivatives: expected ? "information" : curved ? "hessian" : "gradient",
    outerProduct,
  };
  const pass = targeted ? objective.at(x, wants)?.pass : objective.matricesAt(x, wants);
  if (!pass) return null;
  const curvature = curved ? pass.curvature(jets.length, terms) : [];
  const outer = outerProduct ? pass.outerProduct(jets.length, terms, jets.at(x.length + 1) ?? ZERO) : [];
  const target = targeted
    ? { value: pass.meanSize, slopes: pass.meanSizeSlopes(jets.length, terms), curves: null }
    : ZERO;
  const block = sources.includes("block") ? mask(objective, curvature, (row, column) => row === column) : [];
  return { hessian: curvature, information: curvature, block, outer, target };
}

/** The mean and the variance come from separate regressions. For QGLS, the meat may follow from the weights. */
function regressionMatrices(objective: Objective, x: number[], extended: Extended): MomentMatrices | null {
  const { method, covariance } = objective.plan;
  const { kurtosis } = objective.at(x)!.pass.residualSummary();
  const h = objective.seriesAt(x).conditionalVariance;
  const [ofMean, ofVariance] = (["mean", "variance"] as const).map((of, step) => {
    const weights = method === "ls" ? 1 : h.map((value) => value ** -(step + 1));
    return objective.under({ criterion: { of, weights } }, () =>
      measure(objective, x, extended, ["information", "outer"]),
    );
  });
  if (!ofMean || !ofVariance) return null;
  const join = (source: Source, factor = 1): Matrix => {
    const first = mask(objective, ofMean[source], (row, column) => row && column);
    return mask(objective, ofVariance[source], (row, column) => !row && !column).map(
      (entry, at) => factor * entry + first[at],
    );
  };
  const outer = join("outer");
  const meat = covariance === "sandwich" ? outer : join("information", kurtosis - 1);
  return { bread: join("information"), meat, outer, target: ofVariance.target };
}

export function momentMatrices(
  objective: Objective,
  x: number[],
  extended: Extended,
  covariance: keyof typeof RECIPES,
): MomentMatrices | null {
  const { spec, plan, sample, transform } = objective;
  if (plan.targeting === true)
    objective.impose({ influence: transform.targeting?.influence(spec, objective.termsAt(x)) });
  if (plan.method === "ls" || plan.method === "qgls") return regressionMatrices(objective, x, extended);

  const [bread, meat] = RECIPES[covariance];
  // A maximum on a cusp puts one residual at the peak, with a score that would swamp all others.
  // Softening the peak over the usual gap between residuals takes it out.
  const work = (): ReturnType<typeof measure> => measure(objective, x, extended, [bread, meat]);
  const measured = objective.hasCusps(x)
    ? objective.under({ softening: (10 / sample.length) ** 2 }, work)
    : work();
  if (measured === null) return null;
  return { bread: measured[bread], meat: measured[meat], outer: measured.outer, target: measured.target };
}
