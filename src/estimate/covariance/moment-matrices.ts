// The two matrices of each covariance estimator: the "bread" A, which is how fast the scores change with
// the estimates, and the "meat" M, which is the variance of the scores. The covariance is A⁻¹·M·A⁻¹.
//
// Under targeting they have two more rows than there are coordinates: one for a relative error in the
// target, and one for the influence of the observations on it.
import { LEAST_SOFTENING, layout, setInput } from "../../kernel/model.js";
import { summariseResiduals } from "../../kernel/series.js";
import { newsMoments, persistenceOf, valuesOf, type Terms } from "../../model/terms.js";
import { affine, constant, times, variables, ZERO, type Jet } from "../../numeric/jet.js";
import { sumOf, type Matrix } from "../../numeric/matrix.js";
import { isInMean } from "../problem/coordinates.js";
import { useCriterion } from "../least-squares.js";
import { chainCurvature, chainMatrix, CURVATURE, type Objective } from "../problem/objective.js";
import type { CovarianceName } from "../options.js";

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
}

/** The coordinates as variables, with the two extra ones under targeting, and the kernel's terms in them. */
export function extendedTerms({ chart }: Objective, x: readonly number[]): { jets: Jet[]; terms: Terms } {
  const targeted = chart.plan.targeting === true;
  const jets = variables(targeted ? [...x, 0, 0] : x);
  const terms = chart.terms(jets.slice(0, x.length));
  const omega = chart.spec.slots[layout.OMEGA];
  if (targeted) terms[omega] = times(terms[omega], affine(1, 1, jets[x.length]));
  return { jets, terms };
}

/**
 * With the surprises u = |ε|^δ − m·v and n = |ε|^δ·1[ε < 0] − m⁻·v, where m = E|z|^δ, an observation's
 * influence on mean(|ε|^δ) is u + m·(Σα·u + Σγ·n)/(1 − persistence). Unlike |ε|^δ, it is uncorrelated.
 */
function setInfluence({ chart: { spec } }: Objective, values: Terms): void {
  const moments = newsMoments(spec, values);
  const gain = moments.size.value / (1 - persistenceOf(spec, values, moments).value);
  const ofSize = 1 + gain * sumOf(valuesOf(spec, values, layout.ALPHA));
  const ofSign = gain * sumOf(valuesOf(spec, values, layout.GAMMA));
  setInput(layout.INFLUENCE_OF_SIZE, ofSize);
  setInput(layout.INFLUENCE_OF_SIGN, ofSign);
  setInput(layout.INFLUENCE_OF_LEVEL, -ofSize * moments.size.value - ofSign * moments.sign.value);
}

/** What the optimiser's closing pass should compute so that the covariance needs no pass of its own. */
export function closingNeeds({ chart: { plan } }: Objective): number {
  if (plan.covariance === "none" || plan.method !== "ml" || plan.targeting === true)
    return layout.WITH_GRADIENT;
  const sources = RECIPES[plan.covariance];
  return (
    (sources.includes("hessian") ? CURVATURE : layout.WITH_GRADIENT) |
    (sources.includes("outer") ? layout.WITH_OUTER_PRODUCT : 0)
  );
}

/** Keeps the entries whose row and column `keep` accepts, given whether each belongs to the mean. */
function mask(
  { chart: { coordinates } }: Objective,
  matrix: Matrix,
  keep: (row: boolean, column: boolean) => boolean,
): Matrix {
  const size = Math.sqrt(matrix.length);
  const inMean = (i: number): boolean => i < coordinates.length && isInMean(coordinates[i]);
  return matrix.map((entry, at) => (keep(inMean(Math.floor(at / size)), inMean(at % size)) ? entry : 0));
}

function measure(
  objective: Objective,
  x: number[],
  { jets, terms }: ReturnType<typeof extendedTerms>,
  sources: readonly Source[],
): Record<Source, Matrix> | null {
  const expected = sources.includes("information") || sources.includes("block");
  const curved = expected || sources.includes("hessian");
  const targeted = jets.length > x.length;
  const scored = targeted || sources.includes("outer");
  const wanted =
    (curved ? CURVATURE : layout.WITH_GRADIENT) |
    (expected ? layout.WITH_EXPECTATION : 0) |
    (scored ? layout.WITH_OUTER_PRODUCT : 0);
  if (objective.visit(x, wanted) === null) return null;
  const curvature = curved ? chainCurvature(terms, jets.length, expected) : [];
  const outer = scored
    ? chainMatrix(
        layout.OUTER_PRODUCT_ARRAY,
        [...terms, targeted ? jets[x.length + 1] : ZERO],
        jets.length,
        1,
      )
    : [];
  const block = sources.includes("block") ? mask(objective, curvature, (row, column) => row === column) : [];
  return { hessian: curvature, information: curvature, block, outer };
}

/** The mean and the variance come from separate regressions. QGLS's own formulas are (3.15) and (3.17). */
function regressionMatrices(
  objective: Objective,
  x: number[],
  extended: ReturnType<typeof extendedTerms>,
): MomentMatrices | null {
  const { method, covariance } = objective.chart.plan;
  objective.visit(x, 0);
  const { kurtosis } = summariseResiduals();
  const h = objective.seriesAt(x).conditionalVariance;
  const [ofMean, ofVariance] = [layout.MEAN_SQUARES, layout.VARIANCE_SQUARES].map((criterion, step) => {
    useCriterion(objective, criterion, method === "ls" ? 1 : h.map((value) => value ** -(step + 1)));
    return measure(objective, x, extended, ["information", "outer"]);
  });
  useCriterion(objective, layout.LIKELIHOOD);
  if (!ofMean || !ofVariance) return null;
  const join = (source: Source, factor = 1): Matrix => {
    const first = mask(objective, ofMean[source], (row, column) => row && column);
    return mask(objective, ofVariance[source], (row, column) => !row && !column).map(
      (entry, at) => factor * entry + first[at],
    );
  };
  const outer = join("outer");
  return {
    bread: join("information"),
    meat: covariance === "sandwich" ? outer : join("information", kurtosis - 1),
    outer,
  };
}

export function momentMatrices(
  objective: Objective,
  x: number[],
  extended: ReturnType<typeof extendedTerms>,
  covariance: keyof typeof RECIPES,
): MomentMatrices | null {
  const { plan, sample } = objective.chart;
  if (plan.targeting === true) {
    setInfluence(objective, objective.chart.place(x.map(constant)));
    objective.forget();
  }
  if (plan.method === "ls" || plan.method === "qgls") return regressionMatrices(objective, x, extended);

  const [bread, meat] = RECIPES[covariance];
  // A maximum on a cusp puts one residual at the peak, with a score that would swamp all others.
  // Softening the peak over the usual gap between residuals takes it out.
  const cusped = objective.hasCusps(x);
  if (cusped) {
    setInput(layout.SOFTENING, (10 / sample.length) ** 2);
    objective.forget();
  }
  const measured = measure(objective, x, extended, [bread, meat]);
  setInput(layout.SOFTENING, LEAST_SOFTENING);
  return measured && { bread: measured[bread], meat: measured[meat], outer: measured.outer };
}
