// A model's structure, and the one table of its parameters that drives names, bounds and kernel slots.
import { ERROR_FAMILIES, type ErrorFamily } from "../distribution/registry.js";
import { refuseCombination } from "../input/error.js";
import type { Params } from "../input/parameters.js";
import { layout } from "../kernel/model.js";
import { ANY, type Range, type VarianceFamily } from "./variance/family.js";
import type { FullModel, ModelOptions } from "./options.js";
import type { RegressorNames } from "./regressors.js";
import { VARIANCE_FAMILIES } from "./variance/registry.js";

export interface Parameter {
  name: string;
  /** One of the kernel's groups, such as `layout.ALPHA`, and the place within it. */
  group: number;
  index: number;
  slot: number;
  range: Range;
}

export interface Specification extends Omit<FullModel, "params"> {
  family: VarianceFamily;
  errors: ErrorFamily;
  regressors: RegressorNames;
  /** In the order in which users see them. */
  parameters: Parameter[];
  /** The first slot of each kernel group, then the number of slots. */
  slots: number[];
}

const DELTA_RANGE: Range = [0.01, 10];

/** Made once, since a name that is built anew must be interned before it can be a key. */
const lagNames = (prefix: string): string[] =>
  Array.from({ length: layout.MAX_LAG }, (_, i) => `${prefix}${i + 1}`);
const LAG_NAMES = {
  ar: lagNames("ar"),
  ma: lagNames("ma"),
  alpha: lagNames("alpha"),
  gamma: lagNames("gamma"),
  beta: lagNames("beta"),
};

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
  if (family.integrated && variance.garch === 0)
    refuseCombination("IGARCH sets its last beta, so variance.garch must be 1 or more.");
  if (presample === "backcast" && family.power !== 2)
    refuseCombination(
      `presample "backcast" averages squares, so it needs garch, gjr or igarch, not ${variance.type}. Use "sample" or "first".`,
    );
}

function spellOut({
  mean = "constant",
  variance = "garch",
  distribution = "normal",
  presample = "sample",
  zeros,
}: ModelOptions): Omit<FullModel, "params"> {
  const {
    ar = 0,
    ma = 0,
    constant = true,
    holdBack,
  } = typeof mean === "string" ? { constant: mean === "constant" } : mean;
  const {
    type = "garch",
    arch = 1,
    garch = 1,
  } = typeof variance === "string" ? { type: variance } : variance;
  const held = holdBack === true ? ar : holdBack;
  return {
    mean: held ? { ar, ma, constant, holdBack: held } : { ar, ma, constant },
    variance: { type, arch, garch },
    distribution,
    presample,
    zeros,
  };
}

/** From options that have passed `modelFields`. */
export function specify(options: ModelOptions, regressors: RegressorNames): Specification {
  const structure = spellOut(options);
  const { mean, variance, distribution, presample, zeros } = structure;
  const family = VARIANCE_FAMILIES[variance.type];
  const errors = ERROR_FAMILIES[distribution];
  checkStructure(structure, family, regressors);

  const slots = [0];
  const reserve = (group: number, size: number | boolean): number =>
    (slots[group + 1] = slots[group] + Number(size));
  reserve(layout.MU, mean.constant);
  reserve(layout.MEAN_REGRESSOR, regressors.mean.length);
  reserve(layout.AR, mean.ar);
  reserve(layout.MA, mean.ma);
  reserve(layout.SCALE_REGRESSOR, regressors.scale.length);
  reserve(layout.DELTA, family.power === "estimated");
  reserve(layout.OMEGA, 1);
  reserve(layout.ALPHA, variance.arch);
  reserve(layout.GAMMA, family.gamma ? variance.arch : 0);
  reserve(layout.BETA, variance.garch);
  reserve(layout.VARIANCE_REGRESSOR, regressors.variance.length);
  reserve(layout.CENTRE, family.recursion === layout.EXPONENTIAL_RECURSION);
  reserve(layout.SHAPE, errors.base.parameters.length);
  reserve(layout.SKEW, errors.form === "skewed");

  const parameters: Parameter[] = [];
  const list = (group: number, range: Range, name: (index: number) => string): void => {
    for (let slot = slots[group], index = 0; slot < slots[group + 1]; slot++, index++)
      parameters.push({ name: name(index), group, index, slot, range });
  };
  list(layout.MU, ANY, () => "mu");
  list(layout.AR, ANY, (i) => LAG_NAMES.ar[i]);
  list(layout.MA, ANY, (i) => LAG_NAMES.ma[i]);
  list(layout.MEAN_REGRESSOR, ANY, (i) => `mean.${regressors.mean[i]}`);
  // With regressors only their sum with omega need be positive.
  list(layout.OMEGA, regressors.variance.length > 0 ? ANY : family.omega, () => "omega");
  list(layout.ALPHA, family.alpha, (i) => LAG_NAMES.alpha[i]);
  list(layout.GAMMA, family.gamma ?? ANY, (i) => LAG_NAMES.gamma[i]);
  list(layout.BETA, family.beta, (i) => LAG_NAMES.beta[i]);
  list(layout.DELTA, DELTA_RANGE, () => "delta");
  list(layout.VARIANCE_REGRESSOR, ANY, (i) => `variance.${regressors.variance[i]}`);
  list(layout.SCALE_REGRESSOR, ANY, (i) => `scale.${regressors.scale[i]}`);
  errors.parameters.forEach(({ name, lower, upper }, index) =>
    parameters.push({
      name,
      group: layout.SHAPE,
      index,
      slot: slots[layout.SHAPE] + index,
      range: [lower, upper],
    }),
  );
  return { mean, variance, distribution, presample, zeros, family, errors, regressors, parameters, slots };
}

export function parameterNames(spec: Specification): string[] {
  return spec.parameters.map(({ name }) => name);
}

/** The entries of a list by slot that belong to one group. The shapes include the skew. */
export function groupOf<T>(spec: Specification, bySlot: readonly T[], group: number): T[] {
  return bySlot.slice(spec.slots[group], group === layout.SHAPE ? undefined : spec.slots[group + 1]);
}

export function isExponential(spec: Specification): boolean {
  return spec.family.recursion === layout.EXPONENTIAL_RECURSION;
}

export function longestLag({ mean, variance }: Omit<FullModel, "params">): number {
  return Math.max(mean.ar, mean.ma, variance.arch, variance.garch);
}

export function toModel(
  { mean, variance, distribution, presample, zeros }: Specification,
  params: Params,
): FullModel {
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
