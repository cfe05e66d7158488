// What a study found: how each estimator did on each quantity, over all cells.
import { ABSENT, decimals, significant } from "../display/numbers.js";
import { columnsOf, type Table } from "../display/table.js";
import { median } from "../io/series/median.js";
import { counted } from "../io/wording.js";
import { sumOf } from "../numeric/matrix.js";
import { orderedQuantities, quantityLabel } from "../study/tables.js";
import type { CellResult } from "../study/types.js";
import type { Contents } from "./contents/contents.js";
import { joined } from "./text.js";
import type { Verdict } from "./verdicts.js";

/** One estimator on one quantity in one cell. */
interface Score {
  cell: string;
  estimator: string;
  /** Its root mean squared error over the least of the cell; NaN without a rival. */
  relativeError: number;
  /** The median bias: in percent of the truth, or as it is where the truth is 0. */
  bias: number;
  inPercent: boolean;
  isLeastBiased: boolean;
}

/** One estimator on one quantity in all its cells. */
interface Standing {
  estimator: string;
  scores: Score[];
  /** Of the cells where it has a rival. */
  relativeErrors: number[];
  /** The cells where it has the least error, and the least bias. */
  wins: number;
  biasWins: number;
  /** The score with the largest bias. */
  worst: Score;
}

export interface Finding {
  quantity: string;
  standings: Standing[];
}

const MOST_HEADLINES = 6;

function scoresOf({ estimators, label, replications }: CellResult, quantity: string): Score[] {
  const judged = Object.entries(estimators).flatMap(([estimator, { quantities }]) => {
    const { biasDistribution, count, mse } = quantities[quantity] ?? {};
    if (!biasDistribution) return [];
    // The mean squared error leaves infinite estimates out, which would flatter an estimator that has some.
    const error = count < replications ? Infinity : Math.sqrt(mse ?? Infinity);
    const { quantiles, unit } = biasDistribution;
    return { cell: label, estimator, error, bias: quantiles.p50 ?? Infinity, inPercent: unit === "percent" };
  });
  const least = judged.length > 1 ? Math.min(...judged.map(({ error }) => error)) : NaN;
  const leastBias = judged.length > 1 ? Math.min(...judged.map(({ bias }) => Math.abs(bias))) : NaN;
  return judged.map(({ error, ...score }) => ({
    ...score,
    relativeError: error / least,
    isLeastBiased: Math.abs(score.bias) === leastBias,
  }));
}

function standingOf(scores: Score[]): Standing {
  const relativeErrors = scores.map((own) => own.relativeError).filter((ratio) => !Number.isNaN(ratio));
  // Biases in two units cannot be pooled, so one in percent leaves the others out.
  const alike = scores.some((own) => own.inPercent) ? scores.filter((own) => own.inPercent) : scores;
  return {
    estimator: scores[0].estimator,
    scores: alike,
    relativeErrors,
    wins: relativeErrors.filter((ratio) => ratio === 1).length,
    biasWins: scores.filter((own) => own.isLeastBiased).length,
    worst: alike.reduce((worst, own) => (Math.abs(own.bias) > Math.abs(worst.bias) ? own : worst)),
  };
}

export function findingsOf(cells: readonly CellResult[]): Finding[] {
  const summaries = cells.flatMap(({ estimators }) => Object.values(estimators));
  return orderedQuantities(summaries.flatMap(({ quantities }) => Object.keys(quantities))).flatMap(
    (quantity) => {
      const scores = cells.flatMap((cell) => scoresOf(cell, quantity));
      const standings = [...new Set(scores.map(({ estimator }) => estimator))].map((name) =>
        standingOf(scores.filter(({ estimator }) => estimator === name)),
      );
      return standings.length > 0 ? { quantity: quantityLabel(quantity), standings } : [];
    },
  );
}

function biasText(bias: number, inPercent: boolean): string {
  return inPercent && Number.isFinite(bias) ? `${decimals(bias, 1)}%` : significant(bias, 3);
}

function typicalBias({ scores, worst }: Standing): string {
  return biasText(median(scores.map(({ bias }) => bias)), worst.inPercent);
}

/** The estimators that win the most cells: none without a contest, and several in a tie. */
function leadersOf({ standings }: Finding, count: "wins" | "biasWins" = "wins"): Standing[] {
  const most = Math.max(...standings.map((own) => own[count]), 1);
  return standings.filter((own) => own[count] === most);
}

/** Such as "The least error is most often that of vte for alpha1 and beta1, and of qml for omega." */
function contestText(findings: readonly Finding[], count: "wins" | "biasWins", measure: string): string {
  const led = new Map<string, string[]>();
  for (const finding of findings) {
    const [leader, rival] = leadersOf(finding, count);
    if (leader && !rival) led.set(leader.estimator, [...(led.get(leader.estimator) ?? []), finding.quantity]);
  }
  const clauses = [...led]
    .sort((a, b) => b[1].length - a[1].length)
    .map(
      ([name, quantities]) =>
        `of ${name} for ${quantities.length === findings.length ? "every quantity" : joined(quantities)}`,
    );
  return clauses.length > 0 ? `The least ${measure} is most often that ${clauses.join("; and ")}.` : "";
}

function biasFinding(findings: readonly Finding[], cells: readonly CellResult[]): string {
  const [largest] = findings
    .filter(({ quantity }) => cells.some(({ model }) => Object.hasOwn(model.params, quantity)))
    .flatMap(({ quantity, standings }) => standings.map(({ worst }) => ({ quantity, ...worst })))
    .filter(({ inPercent }) => inPercent)
    .sort((a, b) => Math.abs(b.bias) - Math.abs(a.bias));
  if (!largest) return "No parameter has a true value to be judged against.";
  const { bias, quantity, estimator, cell } = largest;
  return `The largest median bias of a parameter is ${biasText(bias, true)}, in ${quantity} by ${estimator}${cells.length > 1 ? ` (${cell})` : ""}.`;
}

export function studyVerdict(findings: readonly Finding[], cells: readonly CellResult[]): Verdict {
  const failed = sumOf(cells.flatMap(({ estimators }) => Object.values(estimators).map((own) => own.failed)));
  const explosive = cells.filter(({ estimators }) =>
    Object.values(estimators).some(({ quantities }) => quantities.persistence.truth! > 1 + 1e-9),
  );
  return {
    tone: failed + explosive.length > 0 ? "caution" : "sound",
    text: [
      explosive.length > 0 &&
        `The simulated model is explosive in ${counted(explosive.length, "cell")}: its persistence is above 1.`,
      contestText(findings, "wins", "mean squared error"),
      contestText(findings, "biasWins", "median bias"),
      biasFinding(findings, cells),
      failed > 0 && `${counted(failed, "fit")} failed.`,
    ]
      .filter(Boolean)
      .join(" "),
  };
}

export function findingHeadlines(findings: readonly Finding[]): Contents["headlines"] {
  return findings.slice(0, MOST_HEADLINES).map((finding) => {
    const leaders = leadersOf(finding);
    const [first] = finding.standings;
    if (leaders.length === 0)
      return [`Median bias of ${finding.quantity}, by ${first.estimator}`, typicalBias(first)];
    const [{ wins, relativeErrors }] = leaders;
    return [
      `Most accurate for ${finding.quantity}, in ${wins} of ${counted(relativeErrors.length, "cell")}`,
      joined(leaders.map(({ estimator }) => estimator)),
    ];
  });
}

export function findingTable(findings: readonly Finding[]): Table {
  const figures = ["Least error in", "Error over the least", "Median bias", "Largest median bias"];
  return {
    title: "Findings",
    columns: columnsOf(["Quantity", "Estimator", ...figures], 2),
    rows: findings.flatMap(({ quantity, standings }) =>
      standings.map((standing) => {
        const { estimator, wins, relativeErrors, worst } = standing;
        const contest = [`${wins} of ${relativeErrors.length}`, decimals(median(relativeErrors), 2)];
        return [
          quantity,
          estimator,
          ...(relativeErrors.length > 0 ? contest : [ABSENT, ABSENT]),
          typicalBias(standing),
          biasText(worst.bias, worst.inPercent),
        ];
      }),
    ),
  };
}
