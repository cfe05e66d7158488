// Anatolyev and Khrapov (2015), section 2.2. The persistence is 0.99 and the long-run variance 1 throughout.
import type { Study, StudyDesign, StudyEstimator } from "../types.js";

const TAILS = { "model.params.shape": [30, 10, 5, 4, 3] };

/** The weight of news for each feedback. With leverage, half of gamma comes out of alpha. */
const DYNAMICS = [
  { beta1: 0.8, alpha1: 0.19, withLeverage: 0.14 },
  { beta1: 0.9, alpha1: 0.09, withLeverage: 0.04 },
];

function bothWays(plain: string, targeted: string, options: StudyEstimator = {}): Study["estimators"] {
  return { [plain]: { mean: "zero", ...options }, [targeted]: { mean: "zero", ...options, targeting: true } };
}

/** The symmetric cell of length 2000 belongs to the skew and size experiments too, but is run only once. */
function designsFor({ beta1, alpha1, withLeverage }: (typeof DYNAMICS)[number]): StudyDesign[] {
  const design = (name: string, vary: StudyDesign["vary"], set: StudyDesign["set"] = {}): StudyDesign => ({
    name: `${name}, beta ${beta1}`,
    set: { "model.params.alpha1": alpha1, "model.params.beta1": beta1, ...set },
    vary,
  });
  return [
    design("Tails", TAILS),
    design("Skew", { "model.params.skew": [-0.1, -0.3, -0.5, -0.8] }),
    design("Size", { length: [500, 1000, 5000, 10000] }),
    design("GJR", TAILS, {
      "model.variance": "gjr",
      "model.params.alpha1": withLeverage,
      "model.params.gamma1": 0.1,
      estimators: bothWays("qml", "vte", { variance: "gjr" }),
    }),
    design("ML", TAILS, {
      "model.params.skew": -0.3,
      estimators: {
        ...bothWays("t", "t-vte", { distribution: "t" }),
        ...bothWays("skew-t", "skew-t-vte", { distribution: "skew-t" }),
      },
    }),
  ];
}

export function anatolyevKhrapov(): Study {
  return {
    title: "Anatolyev and Khrapov (2015): the role of distributional shape in variance targeting",
    seed: 2015,
    replications: 10000,
    length: 2000,
    burnIn: 100,
    model: {
      mean: "zero",
      distribution: "skew-t",
      params: { omega: 0.01, alpha1: 0.09, beta1: 0.9, shape: 4, skew: 0 },
    },
    estimators: bothWays("qml", "vte"),
    designs: DYNAMICS.flatMap(designsFor),
  };
}
