import { distribution, filter, fit, simulate, type Fit, type Model } from "../../src/index.js";
import { decimals } from "../../src/display/numbers.js";
import { columnsOf, type Table } from "../../src/display/table.js";
import { dem2gbp, dow, duration, ratio, time } from "../measure.js";
import { runGretl, runR, type PeerRun } from "../peers/run.js";

/** Peers start their recursions differently, which moves a maximum by less than this. */
const SAME_MAXIMUM = 0.05;
const ROUNDS = 4;

interface Race {
  work: string;
  peer: string;
  theirs(): PeerRun;
  ours(): unknown;
  /** How many of the peer's calls one of ours stands for. */
  calls?: number;
  /** The log-likelihood of what the peer found, where both fit the same model. */
  height?(values: number[]): number;
}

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

const ged = distribution("ged", { shape: 1.5 });
const skewT = distribution("skew-t", { shape: 5, skew: -0.3 });

const RACES: Race[] = [
  {
    work: "GARCH(1,1) on dem2gbp, with standard errors",
    peer: "gretl --fcp",
    theirs: runGretl,
    ours: () => fit(dem2gbp),
    height: ([height]) => height,
  },
  {
    work: "The same, zero mean, no standard errors",
    peer: "R tseries::garch",
    theirs: () => runR("tseries", dem2gbp),
    ours: () => fit(dem2gbp, { mean: "zero", covariance: "none" }),
    height: ([omega, alpha1, beta1]) =>
      filter(dem2gbp, { mean: "zero", params: { omega, alpha1, beta1 } }).logLikelihood,
  },
  {
    work: "GJR(1,1) with t errors on dow, with standard errors",
    peer: "R fGarch::garchFit",
    theirs: () => runR("fGarch", dow),
    ours: () => fit(dow, { variance: "gjr", distribution: "t" }),
    height: ([mu, omega, alpha1, gamma1, beta1, shape]) =>
      filter(dow, {
        variance: "aparch",
        distribution: "t",
        params: { mu, omega, alpha1, gamma1, beta1, shape, delta: 2 },
      }).logLikelihood,
  },
  {
    work: "Simulate 2,000 returns, fit without and with targeting",
    peer: "one tseries::garch fit",
    theirs: () => runR("tseries", dem2gbp),
    ours: replicate,
    calls: REPLICATIONS,
  },
  {
    work: "FIGARCH on dem2gbp, with standard errors",
    peer: "one tseries::garch fit",
    theirs: () => runR("tseries", dem2gbp),
    ours: () => fit(dem2gbp, { variance: "figarch" }),
  },
  {
    work: "10,000 GED draws",
    peer: "R fGarch::rged",
    theirs: () => runR("rged"),
    ours: () => ged.sample(10_000, { seed: 1 }),
  },
  {
    work: "10,000 skew-t draws",
    peer: "R fGarch::rsstd",
    theirs: () => runR("rsstd"),
    ours: () => skewT.sample(10_000, { seed: 1 }),
  },
];

/** The two sides take turns, so that both meet the same noise. */
function run({ work, peer, theirs, ours, calls = 1, height }: Race): string[] {
  let [ourSeconds, theirSeconds, gap] = [Infinity, Infinity, 0];
  for (let round = 0; round < ROUNDS; round++) {
    ourSeconds = Math.min(ourSeconds, time(ours, 1) / calls);
    const result = theirs();
    if ("missing" in result)
      return [work, peer, duration(ourSeconds), `not installed (${result.missing})`, "", ""];
    theirSeconds = Math.min(theirSeconds, result.seconds);
    if (height) gap = (ours() as Fit).logLikelihood - height(result.values);
    if (!(Math.abs(gap) < SAME_MAXIMUM))
      throw new Error(`${peer} reaches another maximum: ours is higher by ${gap}.`);
  }
  return [
    work,
    peer,
    duration(ourSeconds),
    duration(theirSeconds),
    ratio(theirSeconds / ourSeconds),
    height ? decimals(gap, 4) : "",
  ];
}

export function peers(): Table {
  const headings = ["Work", "Peer", "Ours", "Theirs", "Speed-up", "Log-likelihood, ours − theirs"];
  return { title: "Against other packages", columns: columnsOf(headings, 2), rows: RACES.map(run) };
}
