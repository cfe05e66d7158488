// From a source to a grid of cells. The contents decide the format, since there may be no file name.
import { GarchError } from "../../input/error.js";
import { show } from "../../input/options.js";
import { checkSize, unreadable } from "../errors.js";
import type { ReadOptions, Source } from "../options.js";
import { readDelimited } from "./delimited.js";
import { decode, plainCharacters } from "./encoding.js";
import type { Grid } from "./grid.js";
import { readJson } from "./json.js";
import { checkTextRows } from "./limits.js";
import { otherFormatOf } from "./signatures.js";

async function bytesOf(source: unknown): Promise<Uint8Array> {
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  if (source instanceof ArrayBuffer) return new Uint8Array(source);
  if (source instanceof Blob) {
    checkSize(source.size, "The file holds");
    return new Uint8Array(await source.arrayBuffer());
  }
  throw new GarchError("invalid-option", `source is ${show(source)}, but must be text, bytes or a Blob.`);
}

function readText(fileText: string, options: ReadOptions, origin?: string): Grid {
  const text = plainCharacters(fileText);
  const start = text.slice(0, 2000).trimStart();
  if (!/\S/.test(text)) throw unreadable("The file is empty.");
  if (text.includes("\0"))
    throw unreadable(
      "The file is not text, JSON, xlsx or Parquet. If it is text, name its encoding with --encoding.",
    );
  if (/^<(\?xml|!doctype|html|head|body|table)\b/i.test(start))
    throw unreadable("The file is a web page or XML, not a table. Download the data as CSV, JSON or xlsx.");
  const isJson =
    /^(\{\s*["}]|\[\s*([[\]{"\d-]|null|NaN))/.test(start.replace(/^((\/\/|\/\*|```).*\s+)+/, "")) &&
    options.separator === undefined;
  return isJson ? readJson(text, options.skipRows) : readDelimited(text, options, origin);
}

/** The readers of other formats are loaded on demand, so that text does not wait for their libraries. */
async function readBytes(bytes: Uint8Array, options: ReadOptions, inArchive: boolean): Promise<Grid> {
  checkSize(bytes.length, "The file holds");
  const opening = String.fromCharCode(...bytes.subarray(0, 300));
  const other = otherFormatOf(opening);
  if (other) throw unreadable(other);
  if (opening.startsWith("PAR1") && !/^PAR1[ -~\s]*$/.test(opening))
    return (await import("./parquet.js")).readParquet(bytes, options);
  const isZip = opening.startsWith("PK\x03\x04");
  if (isZip || opening.startsWith("\x1f\x8b")) {
    const { unzip, gunzip } = await import("./archive.js");
    const contents = isZip ? unzip(bytes) : { file: await gunzip(bytes) };
    if ("workbook" in contents)
      return (await import("./workbook.js")).readWorkbook(contents.workbook, options);
    if (inArchive) throw unreadable("The file is an archive inside an archive. Unpack it first.");
    return readBytes(contents.file, options, true);
  }
  checkTextRows(bytes);
  const { text, guessed } = decode(bytes, options.encoding);
  return readText(text, options, guessed && `decoded as ${guessed}`);
}

export async function loadGrid(source: Source, options: ReadOptions): Promise<Grid> {
  if (typeof source !== "string") return readBytes(await bytesOf(source), options, false);
  checkSize(source.length, "The text holds");
  return readText(source, options);
}
