// The remedies for heavy tails, on the designs of Anatolyev and Khrapov and of Pauly and Kosater. The bootstrap has
// designs of its own, with fewer paths, since it refits each of them.
import type { Params } from "../../input/parameters.js";
import type { Model } from "../../model/options.js";
import type { Study, StudyDesign, StudyEstimator } from "../types.js";
import { DAX_GARCH, FIORENTINI_GARCH, SP_ARCH, SP_GARCH } from "./pauly-kosater.js";

const PERSISTENT = { omega: 0.01, alpha1: 0.09, beta1: 0.9 };
const REACTIVE = { omega: 0.01, alpha1: 0.19, beta1: 0.8 };

type Errors = [name: string, distribution: Model["distribution"], shapes: Params];

const NORMAL: Errors = ["normal", "normal", {}];
const MIXTURE: Errors = ["skewed mixture", "ged-mixture", { shape: 1, weight: 0.025, shift: 6 }];
const student = (shape: number): Errors => [`t(${shape})`, "t", { shape }];
const skewed = (shape: number): Errors => [`skew-t(${shape}, -0.3)`, "skew-t", { shape, skew: -0.3 }];
const ged = (shape: number): Errors => [`GED(${shape})`, "ged", { shape }];

/** The dynamics, the errors that each has, and those that the bootstrap gets as well. */
const DESIGNS: [name: string, params: Params, errors: Errors[], bootstrapped: Errors[]][] = [
  ["Persistent", PERSISTENT, [student(10), skewed(6), student(3)], [NORMAL, student(5), skewed(4)]],
  ["Reactive", REACTIVE, [student(10), skewed(4)], [student(5)]],
  ["S&P ARCH", SP_ARCH, [NORMAL], [ged(0.6), MIXTURE]],
  ["S&P GARCH", SP_GARCH, [ged(1)], [NORMAL, ged(0.6), MIXTURE]],
  ["DAX GARCH", DAX_GARCH, [], [ged(0.6)]],
  ["Fiorentini GARCH", FIORENTINI_GARCH, [ged(1)], []],
];

function estimatorsFor(common: StudyEstimator, bootstrap: boolean): Study["estimators"] {
  const intervals: StudyEstimator["intervals"] = bootstrap
    ? { method: "bootstrap", replications: 199 }
    : ["wald", "profile"];
  const own = { ...common, intervals };
  return {
    qml: own,
    targeted: { ...own, targeting: true },
    ...(!bootstrap && { t: { ...common, distribution: "t", stationary: false, intervals: "wald" } }),
    robust: { ...own, method: "robust" },
  };
}

function design(
  name: string,
  params: Params,
  [law, distribution, shapes]: Errors,
  bootstrap: boolean,
): StudyDesign {
  const common: StudyEstimator = {
    mean: "mu" in params ? "constant" : "zero",
    variance: "beta1" in params ? "garch" : { arch: 1, garch: 0 },
  };
  return {
    name: `${name}, ${law}${bootstrap ? ", bootstrap" : ""}`,
    set: {
      model: { ...common, distribution, params: { ...params, ...shapes } },
      estimators: estimatorsFor(common, bootstrap),
      ...(bootstrap ? { replications: 400 } : {}),
    },
    ...(!bootstrap && { vary: { length: [800, 2000] } }),
  };
}

export function heavyTails(): Study {
  return {
    title: "Estimators and confidence intervals under heavy tails",
    seed: 2014,
    replications: 1000,
    length: 800,
    burnIn: 100,
    model: { params: SP_GARCH },
    estimators: estimatorsFor({}, false),
    designs: [false, true].flatMap((bootstrap) =>
      DESIGNS.flatMap(([name, params, errors, bootstrapped]) =>
        [...bootstrapped, ...(bootstrap ? [] : errors)].map((own) => design(name, params, own, bootstrap)),
      ),
    ),
  };
}
