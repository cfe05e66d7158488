// From a source to a grid of cells. The contents decide the format, since there may be no file name.
import { GarchError } from "../../input/error.js";
import { show } from "../../input/options.js";
import { checkSize, unreadable } from "../errors.js";
import type { ReadOptions, Source } from "../options.js";
import { readDelimited } from "./delimited.js";
import { decode, plainCharacters } from "./encoding.js";
import type { Grid } from "./grid.js";
import { readJson } from "./json.js";

const OTHER_FORMATS = [
  ["\xd0\xcf\x11\xe0", "an old xls workbook or one with a password. Save it as xlsx or CSV"],
  ["\x1f\x8b", "compressed with gzip. Unpack it first"],
  ["%PDF", "a PDF document. Export the data as CSV"],
  ["PAR1", "a Parquet file. Export the data as CSV"],
  ["\xff\xfe\0\0", "in UTF-32. Save it as UTF-8"],
];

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
    throw unreadable("The file is not text, JSON or xlsx. If it is text, name its encoding with --encoding.");
  if (/^<(\?xml|!doctype|html|head|body|table)\b/i.test(start))
    throw unreadable("The file is a web page or XML, not a table. Download the data as CSV, JSON or xlsx.");
  const isJson =
    /^(\{\s*["}]|\[\s*([[\]{"\d-]|null|NaN))/.test(start.replace(/^((\/\/|\/\*|```).*\s+)+/, "")) &&
    options.separator === undefined;
  return isJson ? readJson(text, options.skipRows) : readDelimited(text, options, origin);
}

async function readBytes(bytes: Uint8Array, options: ReadOptions, inArchive: boolean): Promise<Grid> {
  checkSize(bytes.length, "The file holds");
  const signature = String.fromCharCode(...bytes.subarray(0, 4));
  if (signature === "PK\x03\x04") {
    // Loaded on demand, so that reading text does not wait for these libraries.
    const contents = (await import("./archive.js")).unpack(bytes);
    if ("workbook" in contents)
      return (await import("./workbook.js")).readWorkbook(contents.workbook, options);
    if (inArchive) throw unreadable("The file is an archive inside an archive. Unpack it first.");
    return readBytes(contents.file, options, true);
  }
  const other = OTHER_FORMATS.find(([start]) => signature.startsWith(start));
  if (other) throw unreadable(`The file is ${other[1]}.`);
  const { text, guessed } = decode(bytes, options.encoding);
  return readText(text, options, guessed && `decoded as ${guessed}`);
}

export async function loadGrid(source: Source, options: ReadOptions): Promise<Grid> {
  if (typeof source !== "string") return readBytes(await bytesOf(source), options, false);
  checkSize(source.length, "The text holds");
  return readText(source, options);
}
