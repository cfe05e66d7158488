import { distribution, filter, fit, simulate, type Fit, type Model } from "../../src/index.js";
import { columnsOf, type Table } from "../../src/table/table.js";
import { dem2gbp, dow, duration, time, verdict } from "../measure.js";
import { runGretl, runR, type PeerRun } from "../peers/run.js";

/** Peers start their recursions differently, which moves a maximum by less than this. */
const SAME_MAXIMUM = 0.05;

const STUDY_MODEL: Model = {
  mean: "zero",
  distribution: "skew-t",
  params: { omega: 0.01, alpha1: 0.09, beta1: 0.9, shape: 5, skew: 0 },
};
const REPLICATIONS = 200;

function replicate(): void {
  for (let stream = 0; stream < REPLICATIONS; stream++) {
    const { returns } = simulate(STUDY_MODEL, { length: 2000, burnIn: 100, seed: 1, stream });
    for (const targeting of [false, true]) fit(returns, { mean: "zero", targeting, covariance: "none" });
  }
}

function row(work: string, name: string, goal: number, peer: PeerRun, seconds: number, gap = ""): string[] {
  if ("missing" in peer)
    return [work, name, duration(seconds), `not installed (${peer.missing})`, "", `${goal}×`, ""];
  return [
    work,
    name,
    duration(seconds),
    duration(peer.seconds),
    ...verdict(peer.seconds / seconds, goal),
    gap,
  ];
}

function fitRow(
  work: string,
  name: string,
  goal: number,
  peer: PeerRun,
  ours: () => Fit,
  height: (values: number[]) => number,
): string[] {
  const gap = "missing" in peer ? 0 : ours().logLikelihood - height(peer.values);
  if (!(Math.abs(gap) < SAME_MAXIMUM))
    throw new Error(`${name} reaches another maximum: ours is higher by ${gap}.`);
  return row(work, name, goal, peer, time(ours, 2), gap.toFixed(4).replace("-0.0000", "0.0000"));
}

export function peers(): Table {
  const tseries = runR("tseries", dem2gbp);
  const [ged, skewT] = [
    distribution("ged", { shape: 1.5 }),
    distribution("skew-t", { shape: 5, skew: -0.3 }),
  ];
  const rows = [
    fitRow(
      "GARCH(1,1) on dem2gbp, with standard errors",
      "gretl --fcp",
      10,
      runGretl(),
      () => fit(dem2gbp),
      ([height]) => height,
    ),
    fitRow(
      "The same, zero mean, no standard errors",
      "R tseries::garch",
      20,
      tseries,
      () => fit(dem2gbp, { mean: "zero", covariance: "none" }),
      ([omega, alpha1, beta1]) =>
        filter(dem2gbp, { mean: "zero", params: { omega, alpha1, beta1 } }).logLikelihood,
    ),
    fitRow(
      "GJR(1,1) with t errors on dow, with standard errors",
      "R fGarch::garchFit",
      500,
      runR("fGarch", dow),
      () => fit(dow, { variance: "gjr", distribution: "t" }),
      ([mu, omega, alpha1, gamma1, beta1, shape]) =>
        filter(dow, {
          variance: "aparch",
          distribution: "t",
          params: { mu, omega, alpha1, gamma1, beta1, shape, delta: 2 },
        }).logLikelihood,
    ),
    row(
      "One replication: simulate 2,000, fit both ways",
      "one tseries::garch fit",
      5,
      tseries,
      time(replicate, 2) / REPLICATIONS,
    ),
    row(
      "10,000 GED draws",
      "R fGarch::rged",
      5,
      runR("rged"),
      time(() => ged.sample(10_000, { seed: 1 })),
    ),
    row(
      "10,000 skew-t draws",
      "R fGarch::rsstd",
      5,
      runR("rsstd"),
      time(() => skewT.sample(10_000, { seed: 1 })),
    ),
  ];
  return {
    title: "Against other packages",
    columns: columnsOf(["Work", "Peer", "Ours", "Theirs", "Speed-up", "Goal", "Our maximum less theirs"], 2),
    rows,
  };
}
