// The candidates of a comparison: a list of fits' options, or a grid of them.
import { GarchError } from "../../input/error.js";
import { fields, integer, isRecord, parse, show } from "../../input/options.js";
import { MAX_LAG } from "../../kernel/index.js";
import { EQUATIONS } from "../../model/regressors.js";
import { modelName } from "../../model/specification.js";
import type { FitOptions, Plan } from "../options.js";

const AXES = ["mean", "variance", "distribution", "method", "targeting"] as const;
type Axis = (typeof AXES)[number];

/** The options of `fit`, where five may be lists; every combination is a candidate. */
export type CandidateGrid = Omit<FitOptions, Axis> & {
  [Name in Axis]?: FitOptions[Name] | FitOptions[Name][];
} & {
  /** In place of `mean`: every ARMA order up to these. */
  arma?: {
    /** The most autoregressive lags. */
    ar: number;
    /** The most moving-average lags. */
    ma: number;
  };
};

export const USUAL_CANDIDATES: CandidateGrid = {
  variance: ["garch", "gjr", "egarch"],
  distribution: ["normal", "t", "ged", "skew-t"],
};

const MOST_CANDIDATES = 2000;
const armaSchema = fields({ ar: integer(0, MAX_LAG), ma: integer(0, MAX_LAG) });

function armaOrders(limits: unknown): FitOptions["mean"][] {
  const { ar, ma } = parse(armaSchema, limits, "candidates.arma");
  return Array.from({ length: (ar + 1) * (ma + 1) }, (_, i) => ({
    ar: Math.floor(i / (ma + 1)),
    ma: i % (ma + 1),
  }));
}

export function checkCandidateCount(count: number): void {
  if (count === 0 || count > MOST_CANDIDATES)
    throw new GarchError(
      "invalid-option",
      `There are ${count} candidates, but there must be from 1 to ${MOST_CANDIDATES}.`,
    );
}

function expand({ arma, ...grid }: CandidateGrid): FitOptions[] {
  if (arma !== undefined && grid.mean !== undefined)
    throw new GarchError(
      "invalid-option",
      "candidates.arma lists the means itself, so leave out candidates.mean.",
    );
  const axes = { ...grid, ...(arma !== undefined && { mean: armaOrders(arma) }) };
  checkCandidateCount(
    AXES.reduce((count, axis) => count * (Array.isArray(axes[axis]) ? axes[axis].length : 1), 1),
  );
  let candidates = [axes as FitOptions];
  for (const axis of AXES) {
    const values = axes[axis];
    if (Array.isArray(values))
      candidates = candidates.flatMap((candidate) =>
        values.map((value) => ({ ...candidate, [axis]: value })),
      );
  }
  return candidates;
}

export function listCandidates(candidates: readonly FitOptions[] | CandidateGrid): readonly FitOptions[] {
  if (!Array.isArray(candidates) && !isRecord(candidates))
    throw new GarchError(
      "invalid-option",
      `candidates is ${show(candidates)}, but must be a list of options or a grid.`,
    );
  const list = Array.isArray(candidates) ? candidates : expand(candidates as CandidateGrid);
  checkCandidateCount(list.length);
  return list;
}

/** Such as "AR(1)-GJR-GARCH(1,1), t, targeted". */
export function candidateName({ spec, method, targeting, fixed }: Plan): string {
  const { defaults } = spec.family;
  const regressors = EQUATIONS.flatMap((equation) =>
    spec.regressors[equation].map((name) => `${equation}.${name}`),
  );
  return [
    modelName(spec),
    ...(spec.mean.constant === (defaults?.constant ?? true)
      ? []
      : [spec.mean.constant ? "with a constant" : "no constant"]),
    spec.distribution,
    ...(method === "ml" ? [] : [method]),
    ...(targeting === false ? [] : [targeting === true ? "targeted" : `variance ${targeting}`]),
    ...(spec.zeros === "skip" ? ["zeros skipped"] : []),
    ...regressors,
    ...Object.entries(fixed)
      .filter(([name, value]) => value !== defaults?.fixed?.[name])
      .map(([name, value]) => `${name} = ${value}`),
  ].join(", ");
}
