import { fit, simulate, type DistributionName } from "../../src/index.js";
import { setSetting } from "../../src/kernel/structure.js";
import { columnsOf, type Table } from "../../src/display/table.js";
import { loadStart } from "../against-twin.js";
import { dem2gbp, dow, duration, ratio, timeInTurns } from "../measure.js";
import { CURVATURE, layout, pass } from "../twin/bare-kernel.js";

/** h = ω + α·y² + β·h and nothing else. Each step waits for a multiplication and an addition, in any language. */
function bareRecursion(y: Float64Array, omega: number, alpha: number, beta: number): number {
  let h = 1.5;
  for (let t = 0; t < y.length; t++) h = omega + alpha * y[t] * y[t] + beta * h;
  return h;
}

const SIMULATED = Array.from({ length: 50 }, (_, stream) => {
  const params = { mu: 0.03, omega: 0.02, alpha1: 0.08, beta1: 0.9, shape: 8 };
  return simulate({ distribution: "t", params }, { length: 2000, burnIn: 100, seed: 1, stream }).returns;
});

const LAWS: DistributionName[] = ["normal", "t", "ged", "generalized-t", "skew-t"];

function passCounts(distribution: DistributionName): number[] {
  const count = (returns: Float64Array): number => fit(returns, { distribution, covariance: "none" }).passes;
  const simulated = SIMULATED.reduce((sum, returns) => sum + count(returns), 0) / SIMULATED.length;
  return [count(dem2gbp), count(dow), simulated];
}

/** Seconds for the bare recursion, for the three fused passes, and for the Hessian in the general stages. */
function passTimes(distribution: DistributionName): number[] {
  loadStart(dem2gbp, distribution);
  const run = (wanted: number, staged: number) => (): number => {
    setSetting(layout.STAGED_ONLY, staged);
    return pass(wanted);
  };
  const fused = [0, layout.WITH_GRADIENT, CURVATURE].map((wanted) => run(wanted, 0));
  return timeInTurns([() => bareRecursion(dem2gbp, 0.01, 0.15, 0.8), ...fused, run(CURVATURE, 1)], 0.1, 8);
}

export function passes(): Table {
  const times = LAWS.map(passTimes);
  const floor = Math.min(...times.map(([bare]) => bare));
  const rows = LAWS.map((distribution, i) => [
    distribution,
    ...passCounts(distribution).map(String),
    ...times[i].slice(1).map((seconds) => ratio(seconds / floor)),
  ]);
  return {
    title: `GARCH(1,1): passes per fit, and one pass as a multiple of the bare recursion (${duration(floor / dem2gbp.length)} per observation)`,
    columns: columnsOf([
      "Errors",
      "dem2gbp",
      "dow",
      "Simulated",
      "Value",
      "Gradient",
      "Hessian",
      "Hessian, general code",
    ]),
    rows,
  };
}

export function targeting(): Table {
  const cases: [string, Float64Array[]][] = [
    ["dem2gbp", [dem2gbp]],
    ["dow", [dow]],
    ["50 simulated series", SIMULATED],
  ];
  const rows = cases.map(([name, all]) => {
    const works = [true, false].map(
      (targeting) => () => all.forEach((returns) => fit(returns, { targeting, covariance: "none" })),
    );
    const [targeted, free] = timeInTurns(works, 0.1, 25).map((seconds) => seconds / all.length);
    return [name, duration(targeted), duration(free), ratio(free / targeted)];
  });
  return {
    title: "GARCH(1,1) without standard errors",
    columns: columnsOf(["Series", "Targeted", "Unrestricted", "Speed-up"]),
    rows,
  };
}
