// Pauly and Kosater (2005), section 4 and the appendix. The S&P ARCH intercept is the tables' 0.0009, and
// the DAX intercept the 0.000005 that gives Table A-24's variance. Their estimates are not kept stationary.
import type { Params } from "../../input/parameters.js";
import type { VarianceOption } from "../../model/options.js";
import { COVARIANCES } from "../../result/fit.js";
import type { Study, StudyDesign } from "../types.js";

const ARCH_LENGTHS = [100, 200, 400, 800, 1200, 1600];
const GARCH_LENGTHS = [400, 800, 1200, 1600, 2000];

const FIORENTINI_ARCH = { mu: -0.29, omega: 0.5, alpha1: 0.5 };
export const SP_ARCH = { mu: 0.01, omega: 0.0009, alpha1: 0.22 };
export const FIORENTINI_GARCH = { mu: -0.29, omega: 0.2, alpha1: 0.35, beta1: 0.45 };
export const SP_GARCH = { mu: 0.01, omega: 0.00015, alpha1: 0.15, beta1: 0.72 };
export const DAX_GARCH = { mu: 0.0005, omega: 0.000005, alpha1: 0.085, beta1: 0.89 };

function estimatorsFor(variance: VarianceOption): Study["estimators"] {
  const common = { variance, stationary: false };
  return {
    qml: { ...common, covariance: COVARIANCES.filter((name) => name !== "none") },
    qgls: { ...common, method: "qgls", covariance: "information-block" },
    ls: { ...common, method: "ls" },
  };
}

/** Errors are GED over `shape`, or the skewed mixture of two Laplace laws over `shift`. */
function design(
  name: string,
  params: Params,
  errors: { shape: number[] } | { shift: number[] },
  length: number[],
  replications = 5000,
): StudyDesign {
  const variance: VarianceOption = "beta1" in params ? "garch" : { arch: 1, garch: 0 };
  const model =
    "shift" in errors
      ? { variance, distribution: "ged-mixture", params: { ...params, shape: 1, weight: 0.025 } }
      : { variance, distribution: "ged", params };
  const [[parameter, values]] = Object.entries(errors);
  return {
    name,
    set: { replications, model, estimators: estimatorsFor(variance) },
    vary: { [`model.params.${parameter}`]: values, length },
  };
}

export function paulyKosater(): Study {
  return {
    title: "Pauly and Kosater (2005): QML, QGLS and least squares in small samples",
    seed: 2005,
    replications: 5000,
    length: 800,
    burnIn: 100,
    model: { params: SP_GARCH },
    estimators: estimatorsFor("garch"),
    designs: [
      design("Fiorentini ARCH", FIORENTINI_ARCH, { shape: [2, 1] }, ARCH_LENGTHS),
      design("S&P ARCH", SP_ARCH, { shape: [2, 0.75, 0.6] }, ARCH_LENGTHS),
      design("S&P ARCH, skewed", SP_ARCH, { shift: [6] }, ARCH_LENGTHS),
      design("Fiorentini GARCH", FIORENTINI_GARCH, { shape: [2, 1] }, [200, 400, 800, 1200]),
      design("S&P GARCH", SP_GARCH, { shape: [2, 1, 0.75, 0.6, 0.5] }, GARCH_LENGTHS, 10000),
      design("S&P GARCH, skewed", SP_GARCH, { shift: [6, 8] }, GARCH_LENGTHS, 10000),
      design("DAX GARCH", DAX_GARCH, { shape: [0.6] }, GARCH_LENGTHS, 10000),
    ],
  };
}
