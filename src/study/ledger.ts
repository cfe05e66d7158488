// Which replications are done and which remain. A cell's rows are held only until it is complete.
import { sumOf } from "../numeric/matrix.js";
import type { Chunk } from "./chunk.js";
import type { PlannedCell } from "./plan.js";
import { summariseCell } from "./summarise.js";
import type { CellResult } from "./types.js";

/** Finished rows of one cell, from replication `first` on. */
export interface Batch {
  cell: number;
  first: number;
  rows: Float64Array;
}

/** Fitted observations per chunk: some tens of milliseconds, against a fraction of one to hand it over. */
const CHUNK_WORK = 500_000;
/** Even a small cell is shared among several workers. */
const FEWEST_CHUNKS = 8;
const PROFILE_FITS = 20;

/** A replication's cost, in fitted observations. A fit's fixed cost is about that of a thousand. */
function workOf({ settings, estimators }: PlannedCell): number {
  const refits = estimators.flatMap(({ intervals }) =>
    intervals.map(
      ({ method, replications }) => ({ profile: PROFILE_FITS, bootstrap: replications, wald: 1 })[method],
    ),
  );
  return (settings.length + 1000) * (estimators.length + sumOf(refits));
}

export class Ledger {
  readonly results: CellResult[] = [];
  readonly total: number;
  completed = 0;
  /** What remains, in units that make cells of different lengths comparable. */
  workLeft: number;
  private readonly open = new Map<number, { rows: Float64Array; done: Uint8Array; count: number }>();

  constructor(
    private readonly cells: PlannedCell[],
    private readonly keepEstimates: boolean,
  ) {
    this.total = cells.reduce((sum, { settings }) => sum + settings.replications, 0);
    this.workLeft = cells.reduce((sum, cell) => sum + cell.settings.replications * workOf(cell), 0);
  }

  /** Whether a batch is whole rows that lie within its cell. */
  fits({ cell, first, rows }: Batch): boolean {
    if (!(cell in this.cells) || !Number.isInteger(first) || first < 0) return false;
    const { settings, width } = this.cells[cell];
    return rows.length % width === 0 && first + rows.length / width <= settings.replications;
  }

  /** Batches may come in any order, and more than once. */
  add({ cell: index, first, rows }: Batch): void {
    if (index in this.results) return;
    const cell = this.cells[index];
    const { replications } = cell.settings;
    const state = this.open.get(index) ?? {
      rows: new Float64Array(replications * cell.width),
      done: new Uint8Array(replications),
      count: 0,
    };
    this.open.set(index, state);
    state.rows.set(rows, first * cell.width);
    const covered = state.done.subarray(first, first + rows.length / cell.width);
    const added = covered.reduce((count, done) => count + 1 - done, 0);
    covered.fill(1);
    state.count += added;
    this.completed += added;
    this.workLeft -= added * workOf(cell);
    if (state.count < replications) return;
    this.results[index] = summariseCell(cell, state.rows, this.keepEstimates);
    this.open.delete(index);
  }

  /** Each missing replication once, cell by cell. */
  *missing(): Generator<{ cell: number; chunk: Chunk }> {
    for (const [index, cell] of this.cells.entries()) {
      const { settings } = cell;
      const size = Math.ceil(Math.min(CHUNK_WORK / workOf(cell), settings.replications / FEWEST_CHUNKS));
      const isMissing = (replication: number): boolean =>
        replication < settings.replications && !this.open.get(index)?.done[replication];
      for (let first = 0; first < settings.replications && !(index in this.results);) {
        let count = 0;
        while (count < size && isMissing(first + count)) count++;
        if (count > 0) yield { cell: index, chunk: { settings, first, count } };
        first += Math.max(count, 1);
      }
    }
  }
}
