import { fit, type Fit } from "../../src/index.js";
import { columnsOf, type Table } from "../../src/display/table.js";
import { hardSeries, KINDS, type HardCase } from "../hard-series.js";
import { realWindow, TYPES } from "../real-windows.js";

const SERIES = 2100;
const WINDOWS_PER_MODEL = 150;
const STARTS = 20;
/** The restart rules were chosen on other seeds; docs/performance.md names the exception. */
const SEED = 8;

/** Not a spike, and in EGARCH neither on the limit of invertibility nor alternating. */
function isRegular({ status, warnings }: Fit): boolean {
  return (
    status !== "failed" &&
    !warnings.some(({ code, message }) => code === "alternating-variance" || /invertible/.test(message))
  );
}

/** A fit from a random start restarts like any other, so the best of 20 is never weaker than 20 plain runs. */
function judge({ returns, options, randomStart }: Pick<HardCase, "returns" | "options" | "randomStart">) {
  const { logLikelihood, status, passes } = fit(returns, options);
  const others = Array.from({ length: STARTS }, () => fit(returns, { ...options, start: randomStart() }));
  const best = Math.max(...others.filter(isRegular).map((other) => other.logLikelihood));
  const failed = status === "failed";
  return { passes, failed, short: failed ? best > -Infinity : best - logLikelihood > 0.01 };
}

function row(name: string, outcomes: ReturnType<typeof judge>[]): string[] {
  const short = outcomes.filter((outcome) => outcome.short).length;
  const passes = outcomes.reduce((sum, outcome) => sum + outcome.passes, 0) / outcomes.length;
  return [
    name,
    String(outcomes.length),
    String(short),
    `${((100 * short) / outcomes.length).toFixed(2)}%`,
    String(outcomes.filter(({ failed }) => failed).length),
    passes.toFixed(0),
  ];
}

function tableOf(subject: string, rows: string[][]): Table {
  return {
    title: `${subject}: default fits that end more than 0.01 below the best regular maximum from ${STARTS} random starts`,
    columns: columnsOf([subject, "Fits", "Below the best", "Share", "Failed", "Passes"]),
    rows,
  };
}

function onRealWindows(): Table {
  const outcomes = Array.from({ length: WINDOWS_PER_MODEL * TYPES.length }, (_, index) =>
    judge(realWindow(index, SEED)),
  );
  const byModel = TYPES.map((type, i) =>
    row(
      type,
      outcomes.filter((_, index) => index % TYPES.length === i),
    ),
  );
  return tableOf("Real stocks", [...byModel, row("every model", outcomes)]);
}

function onHardSeries(): Table {
  const outcomes = Array.from({ length: SERIES }, (_, index) => {
    const hard = hardSeries(index, SEED);
    return { kind: hard.kind, counts: hard.counts, ...judge(hard) };
  });
  return tableOf("Simulated series", [
    ...KINDS.map((kind) =>
      row(
        kind,
        outcomes.filter((outcome) => outcome.kind === kind),
      ),
    ),
    row(
      "500 or more, with clustering",
      outcomes.filter(({ counts }) => counts),
    ),
  ]);
}

export function* optimum(): Generator<Table> {
  yield onRealWindows();
  yield onHardSeries();
}
