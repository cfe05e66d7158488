// Parquet, as pandas, Polars, DuckDB and R's arrow write it.
import { gunzipSync } from "fflate";
import { decompress } from "fzstd";
import { parquetMetadata, parquetRead, parquetSchema, type FileMetaData } from "hyparquet";
import { GarchError } from "../../input/error.js";
import { checkSize, unreadable } from "../errors.js";
import type { ReadOptions } from "../options.js";
import { cellText, columnGrid, type Grid } from "./grid.js";
import { checkCells } from "./limits.js";

const compressors = {
  GZIP: (input: Uint8Array, length: number): Uint8Array => gunzipSync(input, { out: new Uint8Array(length) }),
  ZSTD: (input: Uint8Array, length: number): Uint8Array => decompress(input, new Uint8Array(length)),
};
const CODECS = ["UNCOMPRESSED", "SNAPPY", ...Object.keys(compressors)];
/** pandas stores an index without a name under this one. */
const UNNAMED_INDEX = /^__index_level_\d+__$/;

function checkReadable({ row_groups: groups }: FileMetaData, rows: number, columns: number): void {
  checkCells(rows, columns, "The Parquet file");
  const chunks = groups.flatMap((group) => group.columns.flatMap((column) => column.meta_data ?? []));
  checkSize(
    chunks.reduce((sum, chunk) => sum + Number(chunk.total_uncompressed_size), 0),
    "The Parquet file unpacks to",
  );
  const other = chunks.find(({ codec }) => !CODECS.includes(codec));
  if (other)
    throw unreadable(
      `The Parquet file is compressed with ${other.codec}. Write it with snappy, gzip or zstd.`,
    );
}

interface ColumnNotes {
  field_name: string;
  numpy_type?: string;
  metadata?: { timezone?: string };
}

const noteOf = ({ key_value_metadata: notes }: FileMetaData, name: string): string | undefined =>
  notes?.find(({ key }) => key === name)?.value;

function pandasNotes(metadata: FileMetaData): Map<string, ColumnNotes> {
  const { columns = [] } = JSON.parse(noteOf(metadata, "pandas") ?? "{}") as { columns?: ColumnNotes[] };
  return new Map(columns.map((column) => [column.field_name, column]));
}

/** Times are stored in UTC. Arrow's schema holds their zone as a string that ends in a zero byte. */
function arrowZone(metadata: FileMetaData): string | undefined {
  const zone =
    /\0((?:Africa|America|Asia|Atlantic|Australia|Canada|Etc|Europe|Indian|Pacific|US)\/[\w/+-]+|[-+]\d\d:\d\d)(?=\0)/g;
  const zones = new Set(
    Array.from(atob(noteOf(metadata, "ARROW:schema") ?? "").matchAll(zone), ([, name]) => name),
  );
  return zones.size === 1 ? [...zones][0] : undefined;
}

/** pandas stores a period as the number of such periods since 1970. Each becomes its first day. */
function periodStart(type: string, count: number): Date {
  const months = { M: 1, "Q-DEC": 3, "Y-DEC": 12, "A-DEC": 12 }[type];
  if (months) return new Date(Date.UTC(1970, months * count));
  if (type === "D") return new Date(Date.UTC(1970, 0, 1 + count));
  throw unreadable(`The Parquet file holds periods of ${type}. Turn them into dates with to_timestamp().`);
}

/** A time on its zone's own clock, since midnight in Tokyo is the day before in UTC. */
function timeWriter(zone: string | undefined, isUtc: boolean): (time: Date) => string {
  if (!zone || zone === "UTC") return (time) => time.toISOString().slice(0, isUtc ? undefined : -1);
  const format = /^[-+]\d/.test(zone)
    ? undefined
    : new Intl.DateTimeFormat("en", { timeZone: zone, timeZoneName: "longOffset" });
  // Clocks change on the hour or the half, so one look serves that long.
  let latest = { halfHour: NaN, offset: zone };
  return (time) => {
    const halfHour = Math.floor(time.getTime() / 1_800_000);
    if (format && halfHour !== latest.halfHour)
      latest = { halfHour, offset: /GMT([-+]\d\d:\d\d)/.exec(format.format(time))?.[1] ?? "+00:00" };
    const ahead = -Date.parse(`1970-01-01T00:00${latest.offset}`);
    return new Date(time.getTime() + ahead).toISOString().slice(0, -1) + latest.offset;
  };
}

async function readColumns(bytes: Uint8Array, options: ReadOptions): Promise<Grid> {
  const file = new Uint8Array(bytes).buffer;
  const metadata = parquetMetadata(file);
  // A nested column holds no series.
  const fields = parquetSchema(metadata).children.flatMap(({ element, children }) =>
    children.length > 0 ? [] : element,
  );
  const names = fields.map(({ name }) => name);
  const rows = Number(metadata.num_rows);
  checkReadable(metadata, rows, names.length);
  const columns = new Map(names.map((name) => [name, new Array<unknown>(rows)]));
  await parquetRead({
    ...{ file, metadata, compressors, columns: names },
    onChunk({ columnName, columnData, rowStart }) {
      const column = columns.get(columnName)!;
      for (let i = 0; i < columnData.length; i++) column[rowStart + i] = columnData[i];
    },
  });
  const notes = pandasNotes(metadata);
  for (const [name, column] of columns) {
    const period = /^period\[(.+)\]$/.exec(notes.get(name)?.numpy_type ?? "")?.[1];
    if (period)
      column.forEach(
        (count, row) => (column[row] = count === null ? null : periodStart(period, Number(count))),
      );
  }
  const writers = fields.map(({ name, logical_type: type }) => {
    const isUtc = type?.type === "TIMESTAMP" && type.isAdjustedToUTC;
    return timeWriter(
      notes.get(name)?.metadata?.timezone ?? (isUtc ? arrowZone(metadata) : undefined),
      isUtc,
    );
  });
  const facts = {
    unit: "Record",
    names: names.map((name) => (UNNAMED_INDEX.test(name) ? "" : name)),
  } as const;
  return columnGrid(facts, [...columns.values()], options.skipRows, (value, index) =>
    value instanceof Date ? (Number.isNaN(value.getTime()) ? "" : writers[index](value)) : cellText(value),
  );
}

export async function readParquet(bytes: Uint8Array, options: ReadOptions): Promise<Grid> {
  try {
    return await readColumns(bytes, options);
  } catch (cause) {
    if (cause instanceof GarchError) throw cause;
    throw unreadable(
      `The Parquet file is damaged, or cannot be read: ${(cause as Error).message}. Write or download it again.`,
      cause,
    );
  }
}
