// A string object per cell would take ten times the file's size. Rows are therefore packed in
// blocks, one string per column, and only the column or block in use is unpacked.
const CELLS_PER_BLOCK = 16_384;
const BETWEEN_CELLS = "\0";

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

  /** One cell per row; rows that end sooner give an empty one. */
  column(index: number): string[] {
    this.pack();
    const cells = new Array<string>(this.length).fill("");
    for (const { firstRow, columns } of this.blocks)
      columns[index]?.split(BETWEEN_CELLS).forEach((cell, offset) => (cells[firstRow + offset] = cell));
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
