import { GarchError } from "../../input/error.js";
import { MAX_OBSERVATIONS } from "../../input/series.js";

// A string object per cell would take ten times the file's size. Rows are therefore packed in
// blocks, one string per column, and only the column or block in use is unpacked.
const CELLS_PER_BLOCK = 16_384;
const BETWEEN_CELLS = "\0";
/** The longest series that can be fitted, with room for a header and a footer. */
const MAX_ROWS = MAX_OBSERVATIONS + 1000;

interface Block {
  firstRow: number;
  rowCount: number;
  columns: string[];
}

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

/** The trimmed text of every cell of a file, whatever its format. */
export class Grid {
  readonly facts: GridFacts;
  /** The number of fields in each row. */
  readonly widths: number[] = [];
  private readonly lines: number[] = [];
  private readonly blocks: Block[] = [];
  private pending: string[][] = [];
  private pendingWidth = 0;
  private unpacked?: { block: Block; columns: string[][] };

  constructor(facts: GridFacts) {
    this.facts = facts;
  }

  get length(): number {
    return this.lines.length;
  }

  append(cells: string[], line: number): void {
    if (this.length > MAX_ROWS)
      throw new GarchError("file-too-large", "The file has more than 10 million rows. Use a shorter window.");
    if (this.pending.length * Math.max(this.pendingWidth, cells.length) > CELLS_PER_BLOCK) this.pack();
    this.pending.push(cells);
    this.pendingWidth = Math.max(this.pendingWidth, cells.length, 1);
    this.widths.push(cells.length);
    this.lines.push(line);
  }

  /** Where a user finds the row, as in "Line 12". */
  place(row: number): string {
    return `${this.facts.unit} ${this.lines[row]}`;
  }

  row(row: number): string[] {
    this.pack();
    const holdsRow = (block: Block): boolean =>
      row >= block.firstRow && row < block.firstRow + block.rowCount;
    if (!this.unpacked || !holdsRow(this.unpacked.block)) {
      const block = this.blocks.find(holdsRow);
      if (!block) return [];
      this.unpacked = { block, columns: block.columns.map((column) => column.split(BETWEEN_CELLS)) };
    }
    const { block, columns } = this.unpacked;
    return columns.slice(0, this.widths[row]).map((column) => column[row - block.firstRow]);
  }

  /** The column's cells in the given rows, which must ascend. A row that ends sooner gives an empty one. */
  column(index: number, rows: number[]): string[] {
    this.pack();
    const cells = new Array<string>(rows.length);
    let next = 0;
    for (const { firstRow, rowCount, columns } of this.blocks) {
      if (!(rows[next] < firstRow + rowCount)) continue;
      const unpacked = columns[index]?.split(BETWEEN_CELLS) ?? [];
      for (; rows[next] < firstRow + rowCount; next++) cells[next] = unpacked[rows[next] - firstRow] ?? "";
    }
    return cells;
  }

  private pack(): void {
    const rows = this.pending;
    if (rows.length === 0) return;
    const columns = Array.from({ length: this.pendingWidth }, (_, index) =>
      rows.map((cells) => cells[index]?.trim() ?? "").join(BETWEEN_CELLS),
    );
    this.blocks.push({ firstRow: this.length - rows.length, rowCount: rows.length, columns });
    this.pending = [];
    this.pendingWidth = 0;
  }
}

/** The cell for a typed value from JSON or a workbook. */
export function cellText(value: unknown): string {
  if (value === null || value === undefined) return "";
  if (typeof value !== "number") return String(value).replaceAll(BETWEEN_CELLS, " ");
  // A fourth decimal keeps 1.234 from passing for a number with a thousands separator.
  const text = String(value);
  return /^-?\d{1,3}\.\d{3}$/.test(text) ? `${text}0` : text;
}
