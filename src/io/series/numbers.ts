// A whole column as numbers, with its decimal mark decided from all of its cells.
import type { GarchError } from "../../input/error.js";
import { show } from "../../input/options.js";
import { isMissing, parseNumber, type DecimalMark } from "../cell/number.js";
import { ambiguous, unreadable } from "../errors.js";
import { findRow, type Column, type Dataset } from "../columns/dataset.js";
import { isMissingLetter } from "./vendor-codes.js";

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
function favouredMark(count: number, cellAt: (row: number) => string): DecimalMark | undefined {
  let lead = 0;
  // Any later cell that disagrees is refused when it is read.
  for (let row = 0; row < count && Math.abs(lead) < 500; row++) {
    const cell = cellAt(row);
    if (cell.includes(".") || cell.includes(","))
      lead += Number(Number.isNaN(parseNumber(cell, ","))) - Number(Number.isNaN(parseNumber(cell, ".")));
  }
  return lead === 0 ? undefined : lead > 0 ? "." : ",";
}

/** For a column whose every cell reads with either mark. */
function decideMark(table: Dataset, column: Column): { mark: DecimalMark; doubt?: GarchError } {
  const findCell = (test: (cell: string) => boolean): number =>
    findRow(table, (row) => test(table.cell(column, row)));
  const row = findCell((cell) => Math.abs(parseNumber(cell, ".") - parseNumber(cell, ",")) > 0);
  if (row < 0) return { mark: "." };

  // Every mark has three digits after it, as in 1,234.
  const written = table.cell(column, row).includes(",") ? "," : ".";
  const isUnmarked = (cell: string): boolean => !cell.includes(written) && !isMissing(cell);
  const crossesThousand =
    findCell((cell) => isUnmarked(cell) && parseNumber(cell, written) >= 500) >= 0 &&
    findCell((cell) => cell.includes(written) && parseNumber(cell, written) < 2) >= 0;
  if (crossesThousand) return { mark: written === "," ? "." : "," };
  const neighbours = table.columns.flatMap(({ content, sample }) => (content === "numbers" ? sample : []));
  const mark = favouredMark(neighbours.length, (at) => neighbours[at]);
  if (mark) return { mark };
  if (written === "." && table.separator !== ";") return { mark: "." };

  const doubt = ambiguous(
    `${table.place(row)} has ${show(table.cell(column, row))} in ${show(column.name)}, and nothing shows whether ` +
      `"${written}" marks decimals or thousands. Name the decimal mark with --decimal.`,
  );
  if (findCell(isUnmarked) >= 0) throw doubt;
  return { mark: written, doubt };
}

/** `usual` is the mark of an earlier file, which decides where the cells cannot. */
export function readNumbers(
  table: Dataset,
  column: Column,
  given?: DecimalMark,
  usual?: DecimalMark,
): Numbers {
  const decimal = given ?? favouredMark(table.rowCount, (row) => table.cell(column, row)) ?? usual;
  const { mark, doubt } = decimal ? { mark: decimal, doubt: undefined } : decideMark(table, column);
  const values = new Float64Array(table.rowCount);
  const found = (row: number): string =>
    `${table.place(row)} has ${show(table.cell(column, row))} in ${show(column.name)}`;
  let [isPercent, firstBare] = [false, -1];
  for (let row = 0; row < values.length; row++) {
    const cell = table.cell(column, row);
    const value = (values[row] = parseNumber(cell, mark));
    if (Number.isFinite(value)) {
      if (cell.includes("%")) isPercent = true;
      else if (value !== 0 && firstBare < 0) firstBare = row;
    } else if (!isMissing(cell) && !isMissingLetter(column, cell)) {
      const fitsOtherMark = Number.isFinite(parseNumber(cell, mark === "." ? "," : "."));
      throw unreadable(
        fitsOtherMark
          ? `${found(row)}, but the decimal mark is "${mark}". Correct the value, or name the mark with --decimal.`
          : `${found(row)}, which is not a number. Correct it, or leave it empty if it is missing.`,
      );
    }
  }
  if (isPercent && firstBare >= 0)
    throw ambiguous(
      `${found(firstBare)}, where other values have a percent sign. Write them all the same way.`,
    );
  return { values, isPercent, decimal, scaleDoubt: doubt };
}
