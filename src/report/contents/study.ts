import { cellTables, overviewTable } from "../../study/tables.js";
import type { CellResult, StudyResult } from "../../study/types.js";
import { boxFigures, densityFigures } from "../figures/bias.js";
import { findingHeadlines, findingsOf, findingTable, studyVerdict } from "../findings.js";
import type { ReportOptions } from "../options.js";
import type { Contents, Section } from "./contents.js";

/** With more designs or cells than this, they are folded away under their titles. */
const MOST_OPEN = 3;
/** Box plots of more cells are split, since each takes a row. */
const CELLS_PER_PLOT = 40;

function quantitiesOf(cells: readonly CellResult[]): string[] {
  const summaries = cells.flatMap(({ estimators }) => Object.values(estimators));
  return [...new Set(summaries.flatMap(({ quantities }) => Object.keys(quantities)))];
}

function designSection(cells: readonly CellResult[], estimators: readonly string[]): Section {
  const [{ design }] = cells;
  // The section's title names the design, so its rows need not.
  const rows = cells.map((cell): [string, CellResult] => [
    design && cell.label.startsWith(design)
      ? cell.label.slice(design.length).replace(/^[:,] /, "")
      : cell.label,
    cell,
  ]);
  return {
    title: design ? `Bias: ${design}` : "Bias",
    note: "Whiskers span the 5% to 95% points of the estimation error, boxes the quartiles, and the mark is the median. An arrowhead means that it runs off the axis.",
    scope: design ?? undefined,
    tables: [],
    figures: quantitiesOf(cells).flatMap((quantity) =>
      boxFigures(rows, quantity, estimators, `quantiles ${design ?? ""} ${quantity}`),
    ),
  };
}

function cellSection(cell: CellResult, index: number, estimators: readonly string[]): Section {
  return {
    title: `Cell ${index + 1}: ${cell.label}`,
    note: `${cell.replications} replications of ${cell.length} returns. In the densities, solid vertical lines are medians and the dotted one is zero.`,
    scope: cell.label,
    tables: cellTables(cell),
    figures: quantitiesOf([cell]).flatMap((quantity) =>
      densityFigures(cell, quantity, estimators, `density cell ${index + 1} ${quantity}`),
    ),
  };
}

export function studyContents(result: StudyResult, options: Pick<ReportOptions, "title"> = {}): Contents {
  const { cells } = result;
  const { title, rows } = overviewTable(result);
  const estimators = [...new Set(cells.flatMap(({ estimators }) => Object.keys(estimators)))];
  const findings = findingsOf(cells);
  const parts: CellResult[][] = [];
  for (const cell of cells) {
    const last = parts.at(-1);
    if (last?.[0].design === cell.design && last.length < CELLS_PER_PLOT) last.push(cell);
    else parts.push([cell]);
  }
  return {
    kind: "Simulation",
    title: options.title ?? title,
    verdict: studyVerdict(findings, cells),
    subtitles: [
      `Estimators: ${estimators.join(", ")}. All see the same paths, and boundary and failed fits count in every figure.`,
    ],
    headlines: findingHeadlines(findings),
    warnings: [],
    sections: [
      {
        title: "Over all cells",
        note: "The error is the root mean squared error, and infinite where any estimate is. Its ratio and the bias are medians over the cells. A bias is in percent of the true value; that of a value at risk, in percent of the long-run volatility.",
        tables: [findingTable(findings)],
        figures: [],
      },
      ...parts.map((part, index) => ({
        ...designSection(part, estimators),
        folded: index > 0 && parts.length > MOST_OPEN,
      })),
      ...cells.map((cell, index) => ({
        ...cellSection(cell, index, estimators),
        folded: cells.length > MOST_OPEN,
      })),
      { title: "The run", note: `${rows.map((row) => row.join(": ")).join(". ")}.`, tables: [], figures: [] },
    ],
  };
}
