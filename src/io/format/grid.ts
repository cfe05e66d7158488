// The cells of a file, whatever its format. A string for each would take ten times the file's size, so a cell's
// text is made only when it is asked for, and a column that nobody reads costs nothing more.

/** What a format knows about its cells beyond their text. */
export interface GridFacts {
  /** What messages call a row. */
  unit: "Line" | "Row" | "Record" | "Field";
  /** The field separator of a text file; a space stands for any run of blanks. */
  separator?: string;
  /** Column names, where the format keeps them apart from the rows. */
  names?: string[];
  /** The sheet or the guessed encoding, for the description. */
  origin?: string;
}

export abstract class Grid {
  constructor(readonly facts: GridFacts) {}

  abstract readonly length: number;
  /** The number of fields in a row. */
  abstract width(row: number): number;
  /** Trimmed, and empty beyond the row's end. */
  abstract cell(row: number, index: number): string;
  /** The row's number in the file. */
  protected abstract numberOf(row: number): number;

  /** Where a user finds the row, as in "Line 12". */
  place(row: number): string {
    return `${this.facts.unit} ${this.numberOf(row)}`;
  }

  /** Empty beyond the first and the last. */
  row(row: number): string[] {
    const length = row >= 0 && row < this.length ? this.width(row) : 0;
    return Array.from({ length }, (_, index) => this.cell(row, index));
  }
}

/** A rectangle whose cells come from a function. */
export class ComputedGrid extends Grid {
  constructor(
    facts: GridFacts,
    readonly length: number,
    private readonly columns: number,
    private readonly textAt: (row: number, index: number) => string,
    protected readonly numberOf = (row: number): number => row + 1,
  ) {
    super(facts);
  }

  width(): number {
    return this.columns;
  }

  cell(row: number, index: number): string {
    return index < this.columns ? this.textAt(row, index).trim() : "";
  }
}

/** A grid of typed columns, less their first `skipped` rows. */
export function columnGrid(
  facts: GridFacts,
  columns: readonly ArrayLike<unknown>[],
  skipped = 0,
  textOf: (value: unknown, index: number) => string = cellText,
): Grid {
  const length = Math.max((columns[0]?.length ?? 0) - skipped, 0);
  return new ComputedGrid(
    facts,
    length,
    columns.length,
    (row, index) => textOf(columns[index][row + skipped], index),
    (row) => row + skipped + 1,
  );
}

/** The cell for a typed value. */
export function cellText(value: unknown): string {
  if (value === null || value === undefined) return "";
  if (typeof value !== "number") return String(value);
  // A fourth decimal keeps 1.234 from passing for a number with a thousands separator.
  const text = String(value);
  return /^-?\d{1,3}\.\d{3}$/.test(text) ? `${text}0` : text;
}
