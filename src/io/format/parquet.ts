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

/** By column, the zone that pandas notes for times which it stores in UTC. */
function zonesOf({ key_value_metadata: notes = [] }: FileMetaData): Map<string, string> {
  const text = notes.find(({ key }) => key === "pandas")?.value ?? "{}";
  const { columns = [] } = JSON.parse(text) as {
    columns?: { field_name: string; metadata?: { timezone?: string } }[];
  };
  return new Map(
    columns.flatMap(({ field_name: name, metadata }) =>
      metadata?.timezone ? [[name, metadata.timezone]] : [],
    ),
  );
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
  const zones = zonesOf(metadata);
  const writers = fields.map(({ name, logical_type: type }) =>
    timeWriter(zones.get(name), type?.type === "TIMESTAMP" && type.isAdjustedToUTC),
  );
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
