import { GarchError, refuseCombination } from "../input/error.js";
import type { Params } from "../input/parameters.js";
import type { ErrorFamily } from "./family.js";
import { ged } from "./ged.js";
import { generalizedT } from "./generalized-t.js";
import { asymmetric } from "./asymmetric.js";
import { johnsonSu } from "./johnson-su.js";
import { nig } from "./nig.js";
import { normal } from "./normal.js";
import { student } from "./student.js";
import { twoPiece } from "./two-piece.js";

/** The error distributions. `"ged-mixture"` can be simulated but not fitted. */
export type DistributionName =
  | "normal"
  | "t"
  | "ged"
  | "generalized-t"
  | "skew-normal"
  | "skew-t"
  | "skew-ged"
  | "nig"
  | "johnson-su"
  | "ged-mixture";

export const ERROR_FAMILIES: Record<DistributionName, ErrorFamily> = {
  normal: twoPiece(normal, "symmetric", {}),
  t: twoPiece(student, "symmetric", { normal: "edge" }),
  ged: twoPiece(ged, "symmetric", { normal: "inside" }),
  "generalized-t": twoPiece(generalizedT, "symmetric", { normal: "edge", t: "inside", ged: "edge" }),
  "skew-normal": twoPiece(normal, "skewed", { normal: "inside" }),
  "skew-t": twoPiece(student, "skewed", { normal: "edge", t: "inside", "skew-normal": "edge" }),
  "skew-ged": twoPiece(ged, "skewed", { normal: "inside", ged: "inside", "skew-normal": "inside" }),
  nig: asymmetric(nig),
  "johnson-su": asymmetric(johnsonSu),
  "ged-mixture": {
    ...twoPiece(ged, "mixture", {}),
    simulated: {
      instead: '"ged" or "skew-ged"',
      reducesTo: ({ weight, shift }) => (weight * shift ? undefined : "ged"),
    },
  },
};

export const DISTRIBUTION_NAMES = Object.keys(ERROR_FAMILIES) as DistributionName[];
export const FITTED_DISTRIBUTIONS = DISTRIBUTION_NAMES.filter((name) => !ERROR_FAMILIES[name].simulated);

export function checkFittable(name: DistributionName): void {
  const instead = ERROR_FAMILIES[name].simulated?.instead;
  if (instead) refuseCombination(`"${name}" is for simulation only. Fit ${instead} instead.`);
}

/** Throws unless the shape parameters that `values` holds are possible; absent ones are passed over. */
export function checkShapes(errors: ErrorFamily, values: Params, where: string): void {
  for (const { name, lower, upper, open } of errors.parameters) {
    const value = values[name];
    const onOpenEnd =
      open && ((value === lower && open !== "upper") || (value === upper && open !== "lower"));
    if (value < lower || value > upper || onOpenEnd)
      throw new GarchError(
        "invalid-parameter",
        `${where}.${name} is ${value}, but must lie between ${lower} and ${upper}.`,
      );
  }
  const shapes = errors.parameters.map(({ name }) => values[name]);
  const conflict = shapes.every(Number.isFinite) ? errors.conflict?.(shapes) : undefined;
  if (conflict !== undefined) throw new GarchError("invalid-parameter", `In ${where}, ${conflict}`);
}

export { looseStudent } from "./loose-student.js";
