import { GarchError } from "../input/error.js";
import type { Base, ShapeParameter } from "./base.js";
import { ged } from "./ged.js";
import { generalizedT } from "./generalized-t.js";
import { MIXTURE_PARAMETERS } from "./mixture.js";
import { normal } from "./normal.js";
import { SKEW } from "./skew.js";
import { student } from "./student.js";

/** A family of error distributions with mean 0 and variance 1. */
export interface ErrorFamily {
  base: Base;
  form: "symmetric" | "skewed" | "mixture";
  /** The base's parameters, then those of the form. */
  parameters: readonly ShapeParameter[];
}

function family(base: Base, form: ErrorFamily["form"]): ErrorFamily {
  const extra = { symmetric: [], skewed: [SKEW], mixture: MIXTURE_PARAMETERS }[form];
  return { base, form, parameters: [...base.parameters, ...extra] };
}

/** The error distributions. `"ged-mixture"` can be simulated but not fitted. */
export type DistributionName =
  "normal" | "t" | "ged" | "generalized-t" | "skew-normal" | "skew-t" | "skew-ged" | "ged-mixture";

export const ERROR_FAMILIES: Record<DistributionName, ErrorFamily> = {
  normal: family(normal, "symmetric"),
  t: family(student, "symmetric"),
  ged: family(ged, "symmetric"),
  "generalized-t": family(generalizedT, "symmetric"),
  "skew-normal": family(normal, "skewed"),
  "skew-t": family(student, "skewed"),
  "skew-ged": family(ged, "skewed"),
  "ged-mixture": family(ged, "mixture"),
};

export const DISTRIBUTION_NAMES = Object.keys(ERROR_FAMILIES) as DistributionName[];
export const FITTED_DISTRIBUTIONS = DISTRIBUTION_NAMES.filter(
  (name) => ERROR_FAMILIES[name].form !== "mixture",
);

/** Throws unless the shape parameters that `values` holds are possible; absent ones are passed over. */
export function checkShapes(
  errors: ErrorFamily,
  values: Readonly<Record<string, number>>,
  where: string,
): void {
  for (const { name, lower, upper } of errors.parameters) {
    const value = values[name];
    const degenerate =
      (name === "skew" && Math.abs(value) === 1) ||
      (name === "weight" && value === 1) ||
      (name === "q" && value === 0);
    if (value < lower || value > upper || degenerate)
      throw new GarchError(
        "invalid-parameter",
        `${where}.${name} is ${value}, but must lie between ${lower} and ${upper}.`,
      );
  }
  const shapes = errors.base.parameters.map(({ name }) => values[name]);
  const conflict = shapes.every(Number.isFinite) ? errors.base.conflict?.(shapes) : undefined;
  if (conflict !== undefined) throw new GarchError("invalid-parameter", `In ${where}, ${conflict}`);
}
