// The families that standardise one smooth, asymmetric variable x, with a shape and a skew. Both tend to the normal
// as the shape grows, and have all their moments.
import type { Structure } from "../kernel/index.js";
import { affine, constant, log, plus, power, times, variables, type Jet } from "../numeric/jet.js";
import type { ErrorFamily, Law, ShapeParameter } from "./family.js";
import { LARGEST_Q } from "./generalized-t.js";
import { momentsByDifferences, remembering } from "./law.js";

export interface AsymmetricBase {
  name: Structure["errors"]["base"];
  parameters: readonly [shape: ShapeParameter, skew: ShapeParameter];
  /** The mean and the variance of x, and the log of the constant that makes the kernel's exp(g) its density. */
  summarise(shape: Jet, skew: Jet): Record<"mean" | "variance" | "logConstant", Jet>;
  /** z = (x − mean)/deviation */
  law(shape: number, skew: number, mean: number, deviation: number): Law;
}

export function asymmetric(base: AsymmetricBase): ErrorFamily {
  const law = remembering(([shape, skew]) => {
    const { mean, variance } = base.summarise(constant(shape), constant(skew));
    return base.law(shape, skew, mean.value, Math.sqrt(variance.value));
  });
  return {
    parameters: base.parameters,
    kernel: { base: base.name, shapes: 2, skewed: false },
    contains: { normal: "edge" },
    symmetric: false,
    gaussian: false,
    outlier: 20,
    law,
    density(values, withDerivatives) {
      const [shape, skew] = withDerivatives ? variables(values) : values.map(constant);
      const { mean, variance, logConstant } = base.summarise(shape, skew);
      const logSlope = affine(0, 0.5, log(variance));
      const mode = affine(0, -1, times(mean, power(variance, constant(-0.5))));
      return {
        logConstant: plus(logConstant, logSlope),
        mode,
        logSlopeLeft: logSlope,
        logSlopeRight: logSlope,
      };
    },
    absoluteMoments: momentsByDifferences(law),
    tailIndex: () => Infinity,
    generalise: ({ shape, skew }) => ({ shape, skew, p: 2, q: LARGEST_Q }),
    specialise: ({ shape = base.parameters[0].upper, skew }) => ({ shape, skew }),
  };
}
