import { fit } from "../../src/index.js";
import { columnsOf, type Table } from "../../src/table/table.js";
import { hardSeries, KINDS } from "../hard-series.js";

const SERIES = 2100;
const STARTS = 20;
/** The restarts were chosen on other seeds. */
const SEED = 8;

/** A fit from a random start restarts like any other, so the best of 20 is never weaker than 20 plain climbs. */
export function optimum(): Table {
  const outcomes = Array.from({ length: SERIES }, (_, index) => {
    const { kind, returns, options, counts, randomStart } = hardSeries(index, SEED);
    const { logLikelihood, status, passes } = fit(returns, options);
    const heights = Array.from(
      { length: STARTS },
      () => fit(returns, { ...options, start: randomStart() }).logLikelihood,
    );
    return {
      kind,
      counts,
      passes,
      failed: status === "failed",
      short: Math.max(...heights) - logLikelihood > 0.01,
    };
  });
  const row = (name: string, chosen: typeof outcomes): string[] => {
    const short = chosen.filter((outcome) => outcome.short).length;
    const passes = chosen.reduce((sum, outcome) => sum + outcome.passes, 0) / chosen.length;
    return [
      name,
      String(chosen.length),
      String(short),
      `${((100 * short) / chosen.length).toFixed(2)}%`,
      String(chosen.filter(({ failed }) => failed).length),
      passes.toFixed(0),
    ];
  };
  return {
    title: `Default fits that end more than 0.01 below the best of ${STARTS} random starts; the goal for the last row is under 0.5%`,
    columns: columnsOf(["Series", "Count", "Short", "Share", "Failed", "Passes"]),
    rows: [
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
    ],
  };
}
