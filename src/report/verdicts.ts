// The finding of each kind of result, in a sentence or three.
import type { Diagnostics } from "../diagnostics/diagnose.js";
import { decimals, percent } from "../display/numbers.js";
import { sumOf } from "../numeric/matrix.js";
import { isSerious } from "../result/doubts.js";
import type { Filtered } from "../result/filtered.js";
import type { CoverageTests } from "../risk/level-tests.js";
import { testsOf } from "./tables/backtest.js";
import type { Ranked } from "./tables/comparison.js";
import { postFitTests, rejects } from "./tables/tests.js";
import { joined } from "./text.js";
import type { Judged, Trial } from "./trial.js";

export interface Verdict {
  /** `"failure"` says that the figures must not be used. */
  tone: "sound" | "caution" | "failure";
  text: string;
}

export const DOUBTFUL = "Read the warnings before you use these figures.";

/** What each family of tests finds, for those that reject. Several tests of one fault count once. */
function faultsOf({
  ljungBox,
  ljungBoxSquares,
  archLM,
  signBias,
  nyblom,
  goodnessOfFit,
}: Diagnostics): string[] {
  const families = {
    "autocorrelation in the mean": [ljungBox],
    "volatility clustering that is left over": [ljungBoxSquares, archLM],
    "an effect of sign or size that is missed": [
      signBias.sign,
      signBias.negative,
      signBias.positive,
      signBias.joint,
    ],
    "parameters that drift": [nyblom.joint],
    "a distribution that does not fit": [goodnessOfFit],
  };
  return Object.entries(families).flatMap(([fault, tests]) => (tests.some(rejects) ? fault : []));
}

/** `lead` opens it, and `diagnostics` are the result's. */
export function fitVerdict(lead: string, result: Filtered, diagnostics: Diagnostics): Verdict {
  const tests = postFitTests(diagnostics).map(([, own]) => own);
  const count = tests.filter(rejects).length;
  const doubtful = result.warnings.some(isSerious);
  const finding =
    count === 0
      ? `None of the ${tests.length} tests of the residuals rejects.`
      : `${count} of the ${tests.length} tests of the residuals ${count === 1 ? "rejects, and points" : "reject, and point"} to ${joined(faultsOf(diagnostics))}.`;
  return {
    tone: doubtful || count > 0 ? "caution" : "sound",
    text: [doubtful && DOUBTFUL, lead, finding].filter(Boolean).join(" "),
  };
}

/** The usual reading of a gap between information criteria. */
export function rankingLead([best, second]: readonly Ranked[], criterion: string): string {
  if (!second) return `Only ${best.name} could be ranked.`;
  const { difference, name } = second;
  const size = difference < 2 ? "slight" : difference > 10 ? "decisive" : "clear";
  return `The best by ${criterion} is ${best.name}, with a ${size} lead of ${decimals(difference, 1)} over ${name}.`;
}

const rejecting = (level: CoverageTests): number => testsOf(level).filter(([, own]) => rejects(own)).length;
const zonesOf = ({ tests }: Judged): string[] =>
  tests.levels.flatMap((own) => [own.trafficLight, own.lastYear.trafficLight]);
export const passes = (own: Judged): boolean =>
  own.tests.levels.every((level) => rejecting(level) === 0 && level.trafficLight === "green");

function levelFinding(level: CoverageTests, name: string): string {
  const { breaches, expectedBreaches, trafficLight, lastYear } = level;
  const lately =
    lastYear.trafficLight === trafficLight
      ? ""
      : ` (${lastYear.trafficLight} over the last ${lastYear.forecasts})`;
  const failed = testsOf(level).flatMap(([test, own]) => (rejects(own) ? test : []));
  const tests =
    failed.length === 0
      ? "no test rejects"
      : `${failed.length} of ${testsOf(level).length} tests ${failed.length === 1 ? "rejects" : "reject"} (${failed.join("; ")})`;
  return `At ${name} there ${breaches === 1 ? "is 1 breach" : `are ${breaches} breaches`} against ${decimals(expectedBreaches, 1)} expected, which is Basel's ${trafficLight} zone${lately}, and ${tests}.`;
}

function nearestOf(judged: readonly Judged[]): string {
  const counts = judged.map(({ tests }) => sumOf(tests.levels.map(rejecting)));
  const least = Math.min(...counts);
  const total = sumOf(judged[0].tests.levels.map((level) => testsOf(level).length));
  const nearest = judged.filter((_, i) => counts[i] === least).map(({ label }) => label);
  return nearest.length === judged.length
    ? `Each fails ${least} of ${total}.`
    : `The nearest, failing ${least} of ${total}: ${nearest.join("; ")}.`;
}

function accuracyFinding({ judged, confidenceSets: [set] }: Trial): string {
  if (set) {
    const kept = judged.filter((_, i) => set.models[i].included).map(({ label }) => label);
    const best = judged[set.models.findIndex(({ pValue }) => pValue === 1)].label;
    return `By QLIKE the most accurate variance is that of ${best}, and the ${percent(set.confidence)} confidence set holds ${kept.length} of the ${judged.length}.`;
  }
  const { qlike } = judged[1].againstFirst!;
  return rejects(qlike)
    ? `By QLIKE, ${judged[Number(qlike.statistic > 0)].label} has the more accurate variance.`
    : "By QLIKE, neither variance is clearly more accurate.";
}

export function everyFitFailed({ tests }: Judged): boolean {
  return "fits" in tests && tests.fits.converged + tests.fits.boundary === 0;
}

export function backtestVerdict(trial: Trial): Verdict {
  const { judged, levelNames } = trial;
  const [first] = judged;
  if (judged.every(everyFitFailed))
    return { tone: "failure", text: "Every fit failed: do not use these figures." };
  const passing = judged.filter(passes).map(({ label }) => label);
  const tone = judged.every((own) => zonesOf(own).includes("red"))
    ? "failure"
    : passing.length > 0
      ? "sound"
      : "caution";
  if (judged.length === 1) {
    const findings = first.tests.levels.map((level, i) => levelFinding(level, levelNames[i]));
    return {
      tone,
      text: `The value at risk ${passing.length > 0 ? "passes" : "does not pass"}. ${findings.join(" ")}`,
    };
  }
  const count = passing.length === 1 ? "one passes" : `${passing.length} pass`;
  const who =
    passing.length === 0
      ? `No forecast passes every test of its value at risk. ${nearestOf(judged)}`
      : passing.length === judged.length
        ? "Every forecast passes every test of its value at risk."
        : `Of ${judged.length} forecasts, ${count} every test of the value at risk: ${passing.join("; ")}.`;
  return { tone, text: `${who} ${accuracyFinding(trial)}` };
}
