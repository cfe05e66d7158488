import { aparch, tgarch, tsgarch } from "./aparch.js";
import { component } from "./component.js";
import { egarch } from "./egarch.js";
import type { VarianceFamily } from "./family.js";
import { figarch } from "./figarch.js";
import { ewma, garch, gjr, igarch } from "./garch.js";
import { nagarch } from "./nagarch.js";
import { realized } from "./realized.js";

/** The variance models. */
export type VarianceType =
  | "garch"
  | "gjr"
  | "igarch"
  | "tsgarch"
  | "tgarch"
  | "aparch"
  | "egarch"
  | "nagarch"
  | "component"
  | "figarch"
  | "realized"
  | "ewma";

export const VARIANCE_FAMILIES: Record<VarianceType, VarianceFamily> = {
  garch,
  gjr,
  igarch,
  tsgarch,
  tgarch,
  aparch,
  egarch,
  nagarch,
  component,
  figarch,
  realized,
  ewma,
};

export const VARIANCE_TYPES = Object.keys(VARIANCE_FAMILIES) as VarianceType[];
