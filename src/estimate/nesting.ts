// When one model is a special case of another, and how its estimates become a point of the larger one.
import type { DistributionName } from "../distribution/registry.js";
import type { Params } from "../input/parameters.js";
import { layout } from "../kernel/model.js";
import type { VarianceType } from "../model/variance/registry.js";
import { OPTION_OF } from "../model/regressors.js";
import { coefficients, withParams } from "../model/resolve.js";
import { longestLag, type Specification } from "../model/specification.js";
import { powerOf } from "../model/terms.js";
import { constant } from "../numeric/jet.js";
import type { Plan } from "./options.js";

/** The larger cases of each, and whether the smaller lies on the edge of their parameter space. */
type Extensions<Name extends string> = Partial<Record<Name, Partial<Record<Name, "inside" | "edge">>>>;

const VARIANCES: Extensions<VarianceType> = {
  igarch: { garch: "edge", gjr: "edge", aparch: "edge" },
  garch: { gjr: "inside", aparch: "inside" },
  gjr: { aparch: "inside" },
  tsgarch: { tgarch: "inside", aparch: "inside" },
  tgarch: { aparch: "inside" },
};

const DISTRIBUTIONS: Extensions<DistributionName> = {
  normal: {
    ged: "inside",
    "skew-normal": "inside",
    "skew-ged": "inside",
    t: "edge",
    "skew-t": "edge",
    "generalized-t": "edge",
  },
  t: { "skew-t": "inside", "generalized-t": "inside" },
  ged: { "skew-ged": "inside", "generalized-t": "edge" },
  "skew-normal": { "skew-ged": "inside", "skew-t": "edge" },
};

function extension<Name extends string>(
  table: Extensions<Name>,
  small: Name,
  large: Name,
): "inside" | "edge" | undefined {
  return small === large ? "inside" : table[small]?.[large];
}

function hasColumnsOf(small: Plan, large: Plan): boolean {
  return Object.values(OPTION_OF).every((option) =>
    Object.entries(small[option] ?? {}).every(([name, column]) => {
      const other = large[option]?.[name];
      return other !== undefined && Array.from(column).every((value, t) => value === other[t]);
    }),
  );
}

function hasOrdersOf({ mean, variance }: Specification, large: Specification): boolean {
  const inMean =
    mean.ar <= large.mean.ar && mean.ma <= large.mean.ma && (large.mean.constant || !mean.constant);
  return inMean && variance.arch <= large.variance.arch && variance.garch <= large.variance.garch;
}

/** Whether `small` is `large` with restrictions, and if so whether any of them is on an edge. */
export function nesting(small: Plan, large: Plan): "inside" | "edge" | undefined {
  const [a, b] = [small.spec, large.spec];
  const sameStart =
    a.presample === b.presample && (a.presample !== "first" || longestLag(a) === longestLag(b));
  const freer =
    (small.targeting === large.targeting || large.targeting === false) &&
    (small.stationary || !large.stationary);
  const sameFixed = Object.entries(large.fixed).every(([name, value]) => small.fixed[name] === value);
  if (
    large.method !== "ml" ||
    small.method !== "ml" ||
    !sameStart ||
    !freer ||
    !sameFixed ||
    !hasOrdersOf(a, b) ||
    !hasColumnsOf(small, large)
  )
    return undefined;
  const steps = [
    extension(VARIANCES, a.variance.type, b.variance.type),
    extension(DISTRIBUTIONS, a.distribution, b.distribution),
  ];
  if (steps.includes(undefined)) return undefined;
  const fewerLags = a.variance.arch < b.variance.arch || a.variance.garch < b.variance.garch;
  return steps.includes("edge") || (fewerLags && b.family.alpha[0] === 0) ? "edge" : "inside";
}

/** Every base is a generalized t, or a limit of one. */
function shapesAs(small: Specification, params: Params, large: Specification): Params {
  const { code } = small.errors.base;
  const p = code === layout.GED ? params.shape : (params.p ?? 2);
  const q = code === layout.STUDENT ? params.shape / 2 : (params.q ?? 500);
  const shape = large.errors.base.code === layout.STUDENT ? Math.min(2 * q, 500) : p;
  return { p, q, shape, skew: params.skew ?? 0 };
}

/** The parameters at which `large` is the nested model `small`. */
export function embed(small: Specification, params: Params, large: Specification): Params {
  const model = withParams(small, params);
  const delta = powerOf(small, model.terms);
  const all: Params = { ...params, ...shapesAs(small, params, large), delta: delta.value };
  const gammas = coefficients(model, layout.GAMMA);
  coefficients(model, layout.ALPHA).forEach((alpha, lag) => {
    const news = [constant(alpha), constant(gammas[lag] ?? 0)] as const;
    const [a, g] = large.family.news?.fromKernel(...news, delta) ?? news;
    Object.assign(all, { [`alpha${lag + 1}`]: a.value, [`gamma${lag + 1}`]: g.value });
  });
  return Object.fromEntries(large.parameters.map(({ name }) => [name, all[name] ?? 0]));
}
