// The models of the correlations, and their joint errors.
import * as v from "valibot";
import { choice } from "../input/options.js";
import { impossible, type Params } from "../input/parameters.js";
import type { Coefficients, Form } from "../kernel/multivariate/index.js";
import { digamma, gammaln } from "../numeric/special.js";

export const DYNAMICS_NAMES = ["dcc", "constant", "cdcc", "adcc", "bekk"] as const;
/** Engle's DCC, constant correlation, Aielli's corrected DCC, asymmetric DCC or scalar BEKK. */
export type DynamicsName = (typeof DYNAMICS_NAMES)[number];

export interface Dynamics extends Form {
  label: string;
  parameters: readonly string[];
}

const DCC: Dynamics = {
  label: "DCC",
  parameters: ["a", "b"],
  scaled: true,
  corrected: false,
  asymmetric: false,
};

export const DYNAMICS: Record<DynamicsName, Dynamics> = {
  dcc: DCC,
  constant: { ...DCC, label: "Constant correlation", parameters: [] },
  cdcc: { ...DCC, label: "Corrected DCC", corrected: true },
  adcc: { ...DCC, label: "Asymmetric DCC", parameters: ["a", "b", "g"], asymmetric: true },
  bekk: { ...DCC, label: "Scalar BEKK", scaled: false },
};

export const JOINT_NAMES = ["normal", "t"] as const;
/** The joint distribution of the errors. */
export type JointName = (typeof JOINT_NAMES)[number];
export const JOINT_PARAMETERS: Record<JointName, readonly string[]> = { normal: [], t: ["shape"] };

/** The choices that a fit and a model to simulate from have in common. */
export const jointFields = {
  dynamics: v.optional(choice(DYNAMICS_NAMES), "dcc"),
  distribution: v.optional(choice(JOINT_NAMES), "normal"),
};

export function parameterNames(dynamics: DynamicsName, distribution: JointName): string[] {
  return [...DYNAMICS[dynamics].parameters, ...JOINT_PARAMETERS[distribution]];
}

export function coefficientsOf({ a = 0, b = 0, g = 0, shape = 0 }: Params): Coefficients {
  return { a, b, g, shape };
}

/** `fallWeight` is what g counts for in the persistence. */
export function checkRanges(params: Params, where: string, fallWeight = 0): void {
  const { a, b, g } = coefficientsOf(params);
  const negative = Object.keys(params).find((name) => params[name] < 0);
  if (negative) impossible(`${where}.${negative} is ${params[negative]}, but cannot be negative.`);
  if (params.shape <= 2) impossible(`${where}.shape is ${params.shape}, but must be above 2.`);
  if (a + b + fallWeight * g < 1) return;
  const sum = g * fallWeight > 0 ? `a + b + ${fallWeight.toPrecision(3)}·g` : "a + b";
  impossible(
    `${where} makes ${sum} too large. It must be below 1, or the matrices are not positive definite.`,
  );
}

/** The constant of the log-density of n errors, and its slope in the shape. */
export function densityConstant(n: number, shape: number): [value: number, slope: number] {
  if (shape === 0) return [(-n / 2) * Math.log(2 * Math.PI), 0];
  return [
    gammaln((shape + n) / 2) - gammaln(shape / 2) - (n / 2) * Math.log(Math.PI * (shape - 2)),
    (digamma((shape + n) / 2) - digamma(shape / 2) - n / (shape - 2)) / 2,
  ];
}
