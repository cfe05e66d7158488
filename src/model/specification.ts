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
const LAMBDA = parameter("lambda", "lambda");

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
  if (family.firstOrder && (variance.arch !== 1 || variance.garch !== 1)) {
    const { instead } = family.firstOrder;
    refuseCombination(
      `${family.label} has no order (${variance.arch}, ${variance.garch}). Leave out variance.arch and variance.garch${instead ? `, or ${instead}` : ""}.`,
    );
  }
  if (variance.arch === 0 && (variance.garch > 0 || variance.type !== "garch"))
    refuseCombination(
      'variance.arch is 0, so no news enters the variance. Use 1 or more, or a "garch" of order (0, 0) for a constant variance.',
    );
  if (mean.inMean && mean.holdBack)
    refuseCombination(
      "Returns that are held back have no variance to put in the mean. Leave out mean.holdBack or mean.inMean.",
    );
  if (mean.inMean && variance.arch === 0 && regressors.variance.length + regressors.scale.length === 0)
    refuseCombination("A constant variance in the mean is only another constant. Leave out mean.inMean.");
  if (variance.truncation !== undefined && family.defaults?.truncation === undefined)
    refuseCombination(
      `variance.truncation cuts FIGARCH's long memory short, and ${family.label} has none. Leave it out.`,
    );
  family.check?.(variance, {}, "");
  if (presample === "backcast" && !family.linearInSquares && !family.defaults?.truncation)
    refuseCombination(
      `presample "backcast" averages squares, so it needs garch, gjr, igarch, ewma or figarch, not ${variance.type}. Use "sample" or "first".`,
    );
}

function spellOut(options: ModelOptions): Omit<FullModel, "params"> {
  const { mean = {}, variance = "garch", distribution = "normal", presample = "sample", zeros } = options;
  const ofMean = typeof mean === "string" ? { constant: mean === "constant" } : mean;
  const ofVariance = typeof variance === "string" ? { type: variance } : variance;
  const { type = "garch", arch = 1, garch = 1 } = ofVariance;
  const { defaults } = VARIANCE_FAMILIES[type];
  const { ar = 0, ma = 0, constant = defaults?.constant ?? true, holdBack, inMean } = ofMean;
  const [held, truncation] = [
    holdBack === true ? ar : holdBack,
    ofVariance.truncation ?? defaults?.truncation,
  ];
  const full: Omit<FullModel, "params"> = {
    mean: { ar, ma, constant },
    variance: { type, arch, garch },
    distribution,
    presample,
    zeros,
  };
  if (held) full.mean.holdBack = held;
  if (inMean) full.mean.inMean = inMean;
  if (truncation) full.variance.truncation = truncation;
  return full;
}

/** From options that have passed `modelFields`. A `criterion` takes the place of the distribution's likelihood. */
export function specify(
  options: ModelOptions,
  regressors: RegressorNames,
  criterion?: ErrorFamily,
): Specification {
  const spelled = spellOut(options);
  const { mean, variance, distribution, presample } = spelled;
  const family = VARIANCE_FAMILIES[variance.type];
  const errors = criterion ?? ERROR_FAMILIES[distribution];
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
    mean.inMean ? [LAMBDA] : [],
    columns("mean"),
    ofVariance,
    columns("variance"),
    columns("scale"),
    errors.parameters.map(({ name, lower, upper }, index) => parameter(name, "shape", index, [lower, upper])),
  );
  const sizes = byGroup(NO_TERMS, () => 0);
  for (const { group } of parameters) sizes[group]++;
  Object.assign(sizes, family.sizes?.(variance));
  const structure = {
    sizes,
    recursion: family.recursion,
    presample,
    inMean: mean.inMean,
    truncation: variance.truncation,
    errors: errors.kernel,
  };
  const blank = byGroup(sizes, (size): Jet[] => (size === 0 ? NO_TERMS.mu : new Array<Jet>(size).fill(ZERO)));
  return Object.assign(spelled, { family, errors, regressors, parameters, structure, blank });
}

export function parameterNames(spec: Specification): string[] {
  return spec.parameters.map(({ name }) => name);
}

export function isInMean({ group }: Parameter): boolean {
  return (
    group === "mu" || group === "meanRegressor" || group === "ar" || group === "ma" || group === "lambda"
  );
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
export function modelName({ mean: { ar, ma, inMean }, variance }: Omit<FullModel, "params">): string {
  const { type, arch, garch } = variance;
  const { label, firstOrder } = VARIANCE_FAMILIES[type];
  const mean = ar > 0 && ma > 0 ? `ARMA(${ar},${ma})-` : ar > 0 ? `AR(${ar})-` : ma > 0 ? `MA(${ma})-` : "";
  const usual = type === "garch" && garch === 0 ? `ARCH(${arch})` : `${label}(${arch},${garch})`;
  const name = arch === 0 ? "constant variance" : (firstOrder?.title(variance) ?? usual);
  return mean + name + (inMean ? `-M (${inMean.replace("-", " ")})` : "");
}
