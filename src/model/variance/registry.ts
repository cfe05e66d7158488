import { aparch, tgarch, tsgarch } from "./aparch.js";
import { egarch } from "./egarch.js";
import type { VarianceFamily } from "./family.js";
import { garch, gjr, igarch } from "./garch.js";
import { nagarch } from "./nagarch.js";

/** The variance models. */
export type VarianceType =
  "garch" | "gjr" | "igarch" | "tsgarch" | "tgarch" | "aparch" | "egarch" | "nagarch";

export const VARIANCE_FAMILIES: Record<VarianceType, VarianceFamily> = {
  garch,
  gjr,
  igarch,
  tsgarch,
  tgarch,
  aparch,
  egarch,
  nagarch,
};

export const VARIANCE_TYPES = Object.keys(VARIANCE_FAMILIES) as VarianceType[];
