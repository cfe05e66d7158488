// A whole column as numbers, with its decimal mark decided from all of its cells.
import type { GarchError } from "../../input/error.js";
import { show } from "../../input/options.js";
import { isMissing, parseNumber, type DecimalMark } from "../cell/number.js";
import { ambiguous, unreadable } from "../errors.js";
import type { Column, Dataset } from "../columns/dataset.js";

export interface Numbers {
  /** One per row of the table; NaN where the value is missing. */
  values: Float64Array;
  isPercent: boolean;
  /** The decimal mark, if the column shows it or it was given. */
  decimal?: DecimalMark;
  /** Set when every value might be 1,000 times as large. That matters except for prices. */
  scaleDoubt?: GarchError;
}

/** The mark that more cells can be read with, if there is one. */
function favouredMark(cells: string[]): DecimalMark | undefined {
  let lead = 0;
  for (const cell of cells) {
    if (!cell.includes(".") && !cell.includes(",")) continue;
    lead += Number(Number.isNaN(parseNumber(cell, ","))) - Number(Number.isNaN(parseNumber(cell, ".")));
    // Any later cell that disagrees is refused when it is read.
    if (Math.abs(lead) >= 500) break;
  }
  return lead === 0 ? undefined : lead > 0 ? "." : ",";
}

/** For a column whose every cell reads with either mark. */
function decideMark(
  table: Dataset,
  column: Column,
  cells: string[],
): { mark: DecimalMark; doubt?: GarchError } {
  const row = cells.findIndex((cell) => Math.abs(parseNumber(cell, ".") - parseNumber(cell, ",")) > 0);
  if (row < 0) return { mark: "." };

  // Every mark has three digits after it, as in 1,234.
  const written = cells[row].includes(",") ? "," : ".";
  const unmarked = cells.filter((cell) => !cell.includes(written) && !isMissing(cell));
  const crossesThousand =
    unmarked.some((cell) => parseNumber(cell, written) >= 500) &&
    cells.some((cell) => cell.includes(written) && parseNumber(cell, written) < 2);
  if (crossesThousand) return { mark: written === "," ? "." : "," };
  const neighbours = table.columns.filter(({ content }) => content === "numbers");
  const mark = favouredMark(neighbours.flatMap(({ sample }) => sample));
  if (mark) return { mark };
  if (written === "." && table.separator !== ";") return { mark: "." };

  const doubt = ambiguous(
    `${table.place(row)} has ${show(cells[row])} in ${show(column.name)}, and nothing shows whether ` +
      `"${written}" marks decimals or thousands. Name the decimal mark with --decimal.`,
  );
  if (unmarked.length > 0) throw doubt;
  return { mark: written, doubt };
}

/** `usual` is the mark of an earlier file, which decides where the cells cannot. */
export function readNumbers(
  table: Dataset,
  column: Column,
  given?: DecimalMark,
  usual?: DecimalMark,
): Numbers {
  const cells = table.cells(column);
  const decimal = given ?? favouredMark(cells) ?? usual;
  const { mark, doubt } = decimal ? { mark: decimal, doubt: undefined } : decideMark(table, column, cells);
  const isPercent = cells.some((cell) => cell.includes("%"));
  const values = new Float64Array(cells.length);
  const found = (row: number): string =>
    `${table.place(row)} has ${show(cells[row])} in ${show(column.name)}`;
  cells.forEach((cell, row) => {
    const value = (values[row] = parseNumber(cell, mark));
    if (Number.isFinite(value)) {
      if (!isPercent || value === 0 || cell.includes("%")) return;
      throw ambiguous(`${found(row)}, where other values have a percent sign. Write them all the same way.`);
    }
    if (isMissing(cell)) return;
    const fitsOtherMark = Number.isFinite(parseNumber(cell, mark === "." ? "," : "."));
    throw unreadable(
      fitsOtherMark
        ? `${found(row)}, but the decimal mark is "${mark}". Correct the value, or name the mark with --decimal.`
        : `${found(row)}, which is not a number. Correct it, or leave it empty if it is missing.`,
    );
  });
  return { values, isPercent, decimal, scaleDoubt: doubt };
}
