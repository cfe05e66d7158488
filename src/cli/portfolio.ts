import { Option, type Command } from "commander";
import { basename } from "node:path";
import type { Panel } from "../io/index.js";
import { DYNAMICS_NAMES, JOINT_NAMES } from "../multivariate/dynamics.js";
import { fitMultivariate, type MultivariateOptions } from "../multivariate/estimate/fit.js";
import { type Weights } from "../multivariate/portfolio/weights.js";
import { byName, LIKELIHOODS, TARGETS, type MultivariateFit } from "../multivariate/result.js";
import { deserializeMultivariate, serializeMultivariate } from "../multivariate/saved.js";
import type { Contents } from "../report/contents/contents.js";
import type { ReportOptions } from "../report/options.js";
import { breachTable, levelTable } from "../report/tables/backtest.js";
import * as tables from "../report/tables/portfolio.js";
import { counted } from "../io/wording.js";
import { carryForward } from "../request/carry-forward.js";
import {
  leverageWarnings,
  pair,
  portfolioOptions,
  portfolioTrial,
  weights,
  type PortfolioFlags,
} from "../request/portfolio.js";
import { checkDestinations } from "./destinations.js";
import { writeAtomically } from "./draft.js";
import { badFlag } from "../request/errors.js";
import { choiceOption, namedValues, number } from "./flag-values.js";
import { listOf } from "../request/values.js";
import { isSavedFit, readInput } from "./input.js";
import { estimatorFlags, levelsFlag, modelFlags, refuseFlags, settingFlags } from "./model-flags.js";
import { note, printJson, warn } from "./output.js";
import { parsePanel, type PanelFlags } from "./portfolio-data.js";
import { briefFit, OUTPUT_GROUP, printFlags, printTables, printThenWrite, reportFailure } from "./present.js";
import type { PrintFlags, Subcommand } from "./present.js";
import { reportFlags, writeReports, type ReportFlags } from "./reports.js";
import { readerFlags } from "./series.js";

interface Flags extends PortfolioFlags, PanelFlags, PrintFlags, ReportFlags {
  save?: string;
  update?: string[];
}

const inGroup = (heading: string, options: Option[]): Option[] =>
  options.map((option) => option.helpGroup(heading));

const JOINT_FLAGS = inGroup("The joint model (the first choice is the default):", [
  choiceOption("--dynamics <name>", "the correlations", DYNAMICS_NAMES),
  choiceOption("--distribution <name>", "the errors together", JOINT_NAMES),
  choiceOption("--likelihood <name>", "composite above 50 series", LIKELIHOODS),
  choiceOption("--target <name>", "the long-run correlations", TARGETS),
  new Option("--fixed <values>", "parameters to hold, as a=0.02,b=0.97").argParser(namedValues),
]);
const MARGIN_FLAGS = inGroup("The margins:", [
  ...modelFlags().map((option) =>
    option.long === "--distribution"
      ? new Option("--margin-distribution <name>", option.description).argParser(option.parseArg!)
      : option,
  ),
  ...estimatorFlags(),
  ...settingFlags().filter(({ long }) => long === "--zeros"),
]);
const BACKTEST_FLAGS = inGroup("Backtest:", [
  new Option("--window <count>", "backtest the value at risk instead, from fits of so many returns")
    .argParser(number)
    .conflicts(["save", "update", "horizon", "pair"]),
  new Option("--refit-every <count>", "periods between its fits (default: 20)").argParser(number),
]);
const COLUMNS_FLAG = new Option("--columns <names>", "the series to take (default: all)").argParser(
  listOf(String),
);

function weightsFlag(text: string): Weights {
  const given = weights(text);
  warn(leverageWarnings(given).map(({ message }) => message));
  return given;
}

function aboutData(paths: string[], panel: Panel | undefined): ReportOptions {
  const name = paths.length === 1 && paths[0] !== "-" ? basename(paths[0]) : undefined;
  return { name, description: panel?.description, warnings: panel?.warnings, unit: panel?.unit ?? undefined };
}

async function runBacktest(
  panel: Panel,
  fit: MultivariateOptions,
  flags: Flags,
  paths: string[],
): Promise<void> {
  const { rolling, trial } = portfolioTrial(panel, fit, flags);
  const [{ tests }] = trial.judged;
  warn(tests.warnings.map(({ message }) => message));
  const contents = async (options: ReportOptions): Promise<Contents> =>
    (await import("../report/contents/backtest.js")).backtestContents(trial, {
      ...options,
      ...aboutData(paths, panel),
    });
  await printThenWrite(
    () =>
      flags.json
        ? printJson({ ...rolling, backtest: tests })
        : printTables(
            `${trial.name}: ${trial.design}`,
            [breachTable(trial), ...trial.levels.map((_, i) => levelTable(trial, i))],
            flags,
          ),
    () => writeReports(contents, undefined, flags, paths[0]),
  );
}

function printReview(review: tables.Review, flags: Flags): void {
  const { result, ...figures } = review;
  const { names, margins, unit, dates, targets, demeaned, ...about } = result;
  warn(review.warnings.map(({ message }) => message));
  if (flags.json) {
    const brief = demeaned
      ? {}
      : byName(
          names,
          names.map((name) => briefFit(margins[name])),
        );
    return printJson({ names, unit, lastDate: dates?.at(-1), ...about, margins: brief, ...figures });
  }
  const after = dates ? `\nForecasts are for the period after ${dates.at(-1)}.` : "";
  const all = [
    tables.portfolioRiskTable(review, unit),
    tables.positionTable(review, unit),
    ...tables.correlationTables(review),
  ];
  printTables(
    `${tables.multivariateTitle(result)}\n${tables.methodLine(result)}${after}`,
    [...all, ...tables.dynamicsTables(review), ...tables.marginTables(review)],
    flags,
  );
}

async function run(paths: string[], flags: Flags, command: Command): Promise<void> {
  const files: Buffer[] = [];
  for (const path of paths) files.push(await readInput(path));
  const isSaved = paths.length === 1 && isSavedFit(files[0]);
  checkDestinations([...paths, ...(flags.update ?? [])], [flags.report, isSaved ? undefined : flags.save]);
  if (flags.window === undefined) refuseFlags(command, BACKTEST_FLAGS, "it needs --window");
  let result: MultivariateFit;
  let panel: Panel | undefined;
  if (isSaved) {
    checkDestinations(flags.update ?? [], [flags.save, flags.report]);
    refuseFlags(
      command,
      [...JOINT_FLAGS, ...MARGIN_FLAGS, ...BACKTEST_FLAGS, COLUMNS_FLAG],
      "a saved fit has its model and its series",
    );
    result = deserializeMultivariate(files[0].toString());
    if (flags.update) {
      panel = await parsePanel(flags.update, await Promise.all(flags.update.map(readInput)), {
        ...flags,
        columns: result.names,
      });
      const before = result.observations;
      result = carryForward(result, panel);
      note(`Added ${counted(result.observations - before, "return")} to each series.`);
    }
  } else {
    if (flags.update) throw badFlag("--update carries a saved fit forward, but this is data.");
    panel = await parsePanel(paths, files, flags);
    const options = portfolioOptions(flags, panel);
    if (flags.window !== undefined) return runBacktest(panel, options, flags, paths);
    result = fitMultivariate(panel.returns, { ...options, dates: panel.dates ?? undefined });
  }
  const review = tables.reviewOf(result, flags);
  const { save } = flags;
  if (result.status === "failed")
    reportFailure(`The fit failed, so its figures cannot be trusted${save ? ", and it was not saved" : ""}.`);
  const contents = async (options: ReportOptions): Promise<Contents> =>
    (await import("../report/contents/portfolio.js")).portfolioContents(
      review,
      { ...options, ...aboutData(paths, panel) },
      flags.pair,
    );
  await printThenWrite(
    () => printReview(review, flags),
    () => {
      if (save === undefined || result.status === "failed") return;
      writeAtomically(save, serializeMultivariate(result));
      note(`Saved the fit to ${save}.`);
    },
    () => writeReports(contents, undefined, flags, paths[0]),
  );
}

export const portfolioCommand: Subcommand = {
  name: "portfolio",
  description: "estimate the correlations of several series, and a portfolio's risk",
  argument: ["<files...>", "a wide or a long table, several files to join on their dates, or a saved fit"],
  options: [
    ...inGroup("The portfolio:", [
      COLUMNS_FLAG,
      new Option(
        "--weights <weights>",
        "equal (the default), minimum-variance, or as GE=0.6,XOM=0.4",
      ).argParser(weightsFlag),
      levelsFlag(),
      new Option("--horizon <periods>", "also give the risk over so many periods").argParser(number),
      new Option("--update <files...>", "carry a saved fit over these files' later rows"),
    ]),
    ...JOINT_FLAGS,
    ...MARGIN_FLAGS,
    ...BACKTEST_FLAGS,
    ...printFlags(),
    ...reportFlags(),
    ...inGroup(OUTPUT_GROUP, [
      new Option(
        "--pair <names>",
        "a correlation for the report to draw, as GE,XOM; repeat for more",
      ).argParser(pair),
      new Option("--save <file.json>", "save the fit"),
    ]),
    ...readerFlags().filter(({ long }) => long !== "--ticker" && long !== "--realized"),
  ],
  examples: [
    "garch portfolio stocks.csv --weights equal --report out.html",
    "garch portfolio GE.csv XOM.csv --weights GE=0.6,XOM=0.4 --horizon 10 --distribution t",
    "garch portfolio wide.parquet --target shrinkage --weights minimum-variance --save fit.json",
    "garch portfolio fit.json --update wide.parquet --save fit.json",
    "garch portfolio stocks.csv --window 1000",
  ],
  action: run,
};
