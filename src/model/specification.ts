// A model's structure, and the one table of its parameters that drives names, bounds and terms.
import type { ErrorFamily } from "../distribution/family.js";
import { ERROR_FAMILIES } from "../distribution/registry.js";
import { refuseCombination } from "../input/error.js";
import type { Params } from "../input/parameters.js";
import { byGroup, NO_TERMS, type Structure, type Terms } from "../kernel/index.js";
import { ZERO, type Jet } from "../numeric/jet.js";
import type { FullModel, ModelOptions } from "./options.js";
import type { Equation, RegressorNames } from "./regressors.js";
import { ANY, lagged, parameter, type Parameter, type VarianceFamily } from "./variance/family.js";
import { VARIANCE_FAMILIES } from "./variance/registry.js";

export interface Specification extends Omit<FullModel, "params"> {
  family: VarianceFamily;
  errors: ErrorFamily;
  regressors: RegressorNames;
  /** In the order in which users see them. */
  parameters: Parameter[];
  structure: Structure;
  /** Terms of the right sizes, all zero. */
  blank: Terms;
}

const MU = parameter("mu", "mu");

function checkStructure(
  { mean, variance, presample }: Omit<FullModel, "params">,
  family: VarianceFamily,
  regressors: RegressorNames,
): void {
  if (mean.holdBack !== undefined && mean.holdBack < mean.ar)
    refuseCombination(
      `mean.holdBack is ${mean.holdBack}, but the ${mean.ar} AR lags need as many returns. Use true.`,
    );
  if (presample === "backcast" && regressors.scale.length > 0)
    refuseCombination(
      'presample "backcast" is held fixed, so it cannot follow scale regressors. Use "sample" or "first".',
    );
  if (variance.arch === 0 && (variance.garch > 0 || variance.type !== "garch"))
    refuseCombination(
      'variance.arch is 0, so no news enters the variance. Use 1 or more, or a "garch" of order (0, 0) for a constant variance.',
    );
  family.check?.(variance, {}, "");
  if (presample === "backcast" && !family.linearInSquares)
    refuseCombination(
      `presample "backcast" averages squares, so it needs garch, gjr or igarch, not ${variance.type}. Use "sample" or "first".`,
    );
}

function spellOut(options: ModelOptions): Omit<FullModel, "params"> {
  const { mean = "constant", variance = "garch", distribution = "normal" } = options;
  const { presample = "sample", zeros } = options;
  const ofMean = typeof mean === "string" ? { constant: mean === "constant" } : mean;
  const ofVariance = typeof variance === "string" ? { type: variance } : variance;
  const { ar = 0, ma = 0, constant = true, holdBack } = ofMean;
  const { type = "garch", arch = 1, garch = 1 } = ofVariance;
  const held = holdBack === true ? ar : holdBack;
  const full = held ? { ar, ma, constant, holdBack: held } : { ar, ma, constant };
  return { mean: full, variance: { type, arch, garch }, distribution, presample, zeros };
}

/** From options that have passed `modelFields`. */
export function specify(options: ModelOptions, regressors: RegressorNames): Specification {
  const spelled = spellOut(options);
  const { mean, variance, distribution, presample } = spelled;
  const family = VARIANCE_FAMILIES[variance.type];
  const errors = ERROR_FAMILIES[distribution];
  checkStructure(spelled, family, regressors);

  const columns = (equation: Equation): Parameter[] =>
    regressors[equation].map((name, i) => parameter(`${equation}.${name}`, `${equation}Regressor`, i));
  // With regressors only their sum with omega need be positive.
  const ofVariance = family
    .parameters(variance)
    .map((own) => (own.group === "omega" && regressors.variance.length > 0 ? { ...own, range: ANY } : own));
  const parameters = (mean.constant ? [MU] : []).concat(
    lagged("ar", mean.ar, ANY),
    lagged("ma", mean.ma, ANY),
    columns("mean"),
    ofVariance,
    columns("variance"),
    columns("scale"),
    errors.parameters.map(({ name, lower, upper }, index) => parameter(name, "shape", index, [lower, upper])),
  );
  const sizes = byGroup(NO_TERMS, () => 0);
  for (const { group } of parameters) sizes[group]++;
  Object.assign(sizes, family.sizes?.(variance));
  const structure = { sizes, recursion: family.recursion, presample, errors: errors.kernel };
  const blank = byGroup(sizes, (size): Jet[] => (size === 0 ? NO_TERMS.mu : new Array<Jet>(size).fill(ZERO)));
  return Object.assign(spelled, { family, errors, regressors, parameters, structure, blank });
}

export function parameterNames(spec: Specification): string[] {
  return spec.parameters.map(({ name }) => name);
}

export function isInMean({ group }: Parameter): boolean {
  return group === "mu" || group === "meanRegressor" || group === "ar" || group === "ma";
}

/** Whether the moment that targeting matches is the variance itself. */
export function targetsVariance({ family }: Specification): boolean {
  return family.power === 2;
}

/** The name of the parameter that the family sets itself, if any. */
export function derivedName({ family, variance }: Specification): string | undefined {
  return family.derived?.(variance);
}

export function longestLag({ mean, variance }: Omit<FullModel, "params">): number {
  return Math.max(mean.ar, mean.ma, variance.arch, variance.garch);
}

export function toModel(spec: Specification, params: Params): FullModel {
  const { mean, variance, distribution, presample, zeros } = spec;
  const model = {
    mean: { ...mean },
    variance: { ...variance },
    distribution,
    presample,
    params: { ...params },
  };
  return zeros === "skip" ? { ...model, zeros } : model;
}

/** A model's name as the literature writes it, such as "AR(1)-GJR-GARCH(1,1)". Orders are (arch, garch). */
export function modelName({
  mean: { ar, ma },
  variance: { type, arch, garch },
}: Omit<FullModel, "params">): string {
  const mean = ar > 0 && ma > 0 ? `ARMA(${ar},${ma})-` : ar > 0 ? `AR(${ar})-` : ma > 0 ? `MA(${ma})-` : "";
  if (arch === 0) return `${mean}constant variance`;
  return (
    mean +
    (type === "garch" && garch === 0 ? `ARCH(${arch})` : `${VARIANCE_FAMILIES[type].label}(${arch},${garch})`)
  );
}
