import { bufferSchema, outputBuffer } from "../input/buffer.js";
import { choice, fields, integer, numberThat, parse } from "../input/options.js";
import { readParams, requireParams } from "../input/parameters.js";
import { chooseSeed, seedingFields, type Seeding } from "../input/seed.js";
import type { ByShape } from "../input/parameter-names.js";
import { Paths } from "../kernel/index.js";
import type { ErrorFamily } from "./family.js";
import { checkShapes, DISTRIBUTION_NAMES, ERROR_FAMILIES, type DistributionName } from "./registry.js";

/** The options of a distribution's `sample`. */
export interface SampleOptions extends Seeding {
  /** A buffer of n values to fill, instead of a new one. */
  into?: Float64Array;
}

/** An error distribution with mean 0 and variance 1. */
export interface Distribution {
  name: DistributionName;
  params: ByShape;
  mean: 0;
  variance: 1;
  /** NaN when the third moment does not exist. */
  skewness: number;
  /** 3 for the normal; Infinity when the fourth moment does not exist. */
  kurtosis: number;
  pdf(x: number): number;
  cdf(x: number): number;
  quantile(p: number): number;
  /** E[z | z ≤ quantile(p)] */
  tailMean(p: number): number;
  /** `n` independent draws: the same errors that `simulate` uses for this seed and stream. */
  sample(n: number, options?: SampleOptions): Float64Array;
}

const nameSchema = choice(DISTRIBUTION_NAMES);
const pointSchema = numberThat("a number", (x) => !Number.isNaN(x));
const levelSchema = numberThat("a probability from 0 to 1", (p) => p >= 0 && p <= 1);
const countSchema = integer(0, 2 ** 28);
const seedingSchema = fields({ ...seedingFields, into: bufferSchema });

function sample(
  errors: ErrorFamily,
  values: readonly number[],
  n: number,
  options: SampleOptions,
): Float64Array {
  const { seed = chooseSeed(), stream, into } = parse(seedingSchema, options);
  const draws = outputBuffer(into, "options.into", parse(countSchema, n, "n"));
  return Paths.ofErrors(errors.kernel, values, errors.density(values, false)).start(seed, stream).draw(draws);
}

/**
 * One of the standardised error distributions. Throws a GarchError for an unknown name and for missing
 * or impossible parameters.
 * @example distribution("skew-t", { shape: 5, skew: -0.3 }).quantile(0.01) // about -3.08
 */
export function distribution(name: DistributionName, params: ByShape = {}): Distribution {
  const errors = ERROR_FAMILIES[parse(nameSchema, name, "distribution")];
  const names = errors.parameters.map((parameter) => parameter.name);
  const checked = readParams(params, names, "params");
  requireParams(checked, names, "params");
  checkShapes(errors, checked, "params");
  const values = names.map((key) => checked[key]);
  const law = errors.law(values);
  return {
    name,
    params: checked,
    mean: 0,
    variance: 1,
    skewness: law.moment(3),
    kurtosis: law.moment(4),
    pdf: (x) => law.pdf(parse(pointSchema, x, "x")),
    cdf: (x) => law.cdf(parse(pointSchema, x, "x")),
    quantile: (p) => law.quantile(parse(levelSchema, p, "p")),
    tailMean: (p) => law.tailMean(parse(levelSchema, p, "p")),
    sample: (n, options = {}) => sample(errors, values, n, options),
  };
}
