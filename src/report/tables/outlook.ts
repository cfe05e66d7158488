// Forecasts and risk from the end of a result.
import { ABSENT, money, percent, significant } from "../../display/numbers.js";
import { columnsOf, type Table } from "../../display/table.js";
import type { ConfidenceInterval } from "../../result/fit.js";
import { unitName } from "../../result/source.js";
import type { Provenance } from "../../risk/outlook.js";
import type { Briefing, RiskFigures } from "../briefing.js";

/** A column's heading and its cells. */
type Column = [heading: string, cells: string[]];

const LOSSES = [
  ["valueAtRisk", "Value at risk", "VaR"],
  ["expectedShortfall", "Expected shortfall", "ES"],
] as const;

/** The first `labels` columns that are present hold text. */
function tableOf(title: string, all: (Column | false | null | undefined | 0)[], labels: number): Table {
  const columns = all.filter((column) => !!column);
  return {
    title,
    columns: columnsOf(
      columns.map(([heading]) => heading),
      labels,
    ),
    rows: columns[0][1].map((_, row) => columns.map(([, cells]) => cells[row])),
  };
}

function methodText({ method, paths, seed }: Provenance): string {
  const name = method === "historical" ? "filtered historical simulation" : method;
  return paths === null ? name : `${name}, ${paths} paths, seed ${seed}`;
}

export function inUnit(unit: string | null | undefined): string {
  return `in ${unitName(unit ?? "the units of the data")}`;
}

const range = ([lower, upper]: ConfidenceInterval, digits = 4): string =>
  `${significant(lower, digits)} to ${significant(upper, digits)}`;

function stepColumns({ ahead, madeFor }: Briefing): Column[] {
  const steps: Column = ["Step", Array.from(ahead.mean, (_, step) => String(step + 1))];
  return madeFor ? [steps, ["Date", madeFor]] : [steps];
}

export function forecastTable(briefing: Briefing): Table {
  const { ahead, unit } = briefing;
  const { intervals, intervalLevel } = ahead;
  const column = (heading: string, values: Float64Array | null | undefined): Column | undefined =>
    values ? [heading, Array.from(values, (value) => significant(value))] : undefined;
  const steps = stepColumns(briefing);
  const columns = [
    column("Mean", ahead.mean),
    column("Variance", ahead.variance),
    column("Volatility", ahead.volatility),
    column("Annualised", ahead.annualVolatility),
    column("Cumulative mean", ahead.cumulativeMean),
    column("Cumulative variance", ahead.cumulativeVariance),
    column("Median volatility", ahead.medianVolatility),
    intervals &&
      ([
        `Volatility, ${percent(intervalLevel!, 4)} interval`,
        intervals.volatility.map((own) => range(own)),
      ] as Column),
  ];
  return tableOf(`Forecast (${methodText(ahead)}), ${inUnit(unit)}`, [...steps, ...columns], steps.length);
}

export function predictionTable(briefing: Briefing): Table {
  const { coverage, returns, cumulativeReturns, prices } = briefing.prediction;
  const ends = (heading: string, all: ConfidenceInterval[] | null, digits: number): Column[] =>
    all
      ? ["low", "high"].map((end, i) => [`${heading}, ${end}`, all.map((own) => significant(own[i], digits))])
      : [];
  const steps = stepColumns(briefing);
  return tableOf(
    `${percent(coverage, 4)} prediction intervals (${methodText(briefing.prediction)}), with returns ${inUnit(briefing.unit)}`,
    [
      ...steps,
      ...ends("Return", returns, 3),
      ...ends("Cumulative", cumulativeReturns, 3),
      ...ends("Price", prices, 5),
    ],
    steps.length,
  );
}

/** Such as "a short position of 1,000,000". */
export function positionText({ risk: [{ side }], position, unit }: RiskFigures): string {
  const size = position && ` of ${money(Math.abs(position))}${unit === "points" ? " a point" : ""}`;
  return `a ${side} position${size ?? ""}`;
}

export function riskTable(figures: RiskFigures, whose = ""): Table {
  const { risk, unit, levelName } = figures;
  const [{ intervalLevel, madeFor, money: hasMoney }] = risk;
  const table = tableOf(
    `Risk${whose && ` (${whose})`} of ${positionText(figures)}, as positive losses ${inUnit(unit)}`,
    [
      ["Horizon", risk.map(({ horizon }) => (horizon === 1 ? "1 period" : `${horizon} periods`))],
      madeFor !== null && ["Up to", risk.map((own) => own.madeFor ?? ABSENT)],
      ["Level", risk.map(({ level }) => levelName(level))],
      ...LOSSES.flatMap(([name, heading]): Column[] => [
        [heading, risk.map((own) => significant(own[name], 4))],
        ...(intervalLevel
          ? [
              [
                `${percent(intervalLevel, 4)} interval`,
                risk.map((own) => range(own.intervals![name])),
              ] as Column,
            ]
          : []),
      ]),
      ...(hasMoney
        ? LOSSES.map(([name, , short]): Column => [
            `${short} in money`,
            risk.map((own) => money(own.money![name])),
          ])
        : []),
      [
        "Method",
        risk.map(
          (own) =>
            methodText(own) +
            (own.simulationError === null ? "" : `, standard error ${significant(own.simulationError, 2)}`),
        ),
      ],
    ],
    madeFor ? 2 : 1,
  );
  table.columns.at(-1)!.numeric = false;
  return { ...table, name: `Risk ${whose}` };
}

/** Its figures are per square root of time, so they have a table of their own. */
export function longRunTable({ longRun, unit, levelName }: RiskFigures, whose = ""): Table {
  return {
    name: `Long-run risk ${whose}`,
    title: `Long-run risk${whose && ` (${whose})`}: the normal limit, ${inUnit(unit)} per square root of a period`,
    columns: columnsOf(["Level", ...LOSSES.map(([, heading]) => heading)]),
    rows: longRun.map((own) => [levelName(own.level), ...LOSSES.map(([name]) => significant(own[name], 4))]),
  };
}
