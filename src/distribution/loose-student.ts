// The Student t criterion of the robust estimator. It is no error distribution: its variance need not be 1, or exist.
import { affine, constant, inverse, linear, log } from "../numeric/jet.js";
import { minus, over, times, variables, ZERO } from "../numeric/jet.js";
import type { ErrorFamily } from "./family.js";
import { student } from "./student.js";

/** Cauchy's. Below it, a third of the returns at zero would be enough for a spike. */
const FEWEST_DEGREES = 1;

/**
 * The density of √factor·η·t with ν degrees of freedom. η² = ν/(ν + 2 + 6/ν) is close to the usual (ν − 2)/ν where that
 * exists, so the best factor for errors of variance 1 is near 1. Moments stay those of `errors`.
 */
export function looseStudent(errors: ErrorFamily, factor: number): ErrorFamily {
  const [{ search, ...shape }] = student.parameters;
  return {
    ...errors,
    parameters: [{ ...shape, lower: FEWEST_DEGREES, search: { ...search!, upper: 1 / FEWEST_DEGREES } }],
    kernel: { base: student.name, shapes: 1, skewed: false },
    gaussian: false,
    density(values, withDerivatives) {
      const [nu] = withDerivatives ? variables(values) : values.map(constant);
      const square = over(times(nu, nu), linear(1, affine(2, 1, nu), 6, inverse(nu)));
      const logSlope = affine(-Math.log(factor) / 2, -0.5, log(square));
      const logConstant = affine(-Math.LN2, 1, minus(logSlope, student.logMoment(ZERO, [nu])));
      return { logConstant, mode: ZERO, logSlopeLeft: logSlope, logSlopeRight: logSlope };
    },
    absoluteMoments: (_, delta) => errors.absoluteMoments([], delta),
    tailIndex: student.tailIndex,
  };
}
