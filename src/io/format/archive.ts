// Zip and gzip. A flipped bit can inflate to other numbers, so every checksum is verified.
import { unzipSync, type UnzipFileInfo, type Unzipped } from "fflate";
import { GarchError } from "../../input/error.js";
import { checkSize, MAX_FILE_BYTES, unreadable } from "../errors.js";
import { listed } from "../wording.js";

const DEFLATED = 8;
const TOO_LARGE = "The archive unpacks to at least";

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = (byte >>> 1) ^ (byte & 1 ? 0xedb88320 : 0);
  return byte;
});

/** Several times as fast as what a browser has. It is not imported, which a bundler would try to follow. */
const zlib = globalThis.process?.getBuiltinModule?.("node:zlib");

function crc32(bytes: Uint8Array): number {
  if (zlib) return zlib.crc32(bytes);
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = (crc >>> 8) ^ CRC_TABLE[(crc ^ bytes[at]) & 255];
  return ~crc >>> 0;
}

/** Any error but our own means that the bytes are not what they should be. */
function damaged(cause?: unknown): GarchError {
  if (cause instanceof GarchError) return cause;
  return unreadable("The workbook or archive is damaged or incomplete. Save or download it again.", cause);
}

/** Each entry's checksum and where its data starts, from the central directory. fflate hands over neither. */
function recordsOf(bytes: Uint8Array, count: number): { checksum: number; start?: number }[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let end = bytes.length - 22;
  while (view.getUint32(end, true) !== 0x06054b50) end--;
  const isZip64 = end >= 20 && view.getUint32(end - 20, true) === 0x07064b50;
  let at = view.getUint32(isZip64 ? view.getUint32(end - 12, true) + 48 : end + 16, true);
  return Array.from({ length: count }, () => {
    const [checksum, header] = [16, 42].map((field) => view.getUint32(at + field, true));
    at += 46 + view.getUint16(at + 28, true) + view.getUint16(at + 30, true) + view.getUint16(at + 32, true);
    // A Zip64 archive may keep the place elsewhere.
    if (header === 0xffffffff) return { checksum };
    return {
      checksum,
      start: header + 30 + view.getUint16(header + 26, true) + view.getUint16(header + 28, true),
    };
  });
}

function unzipChecked(bytes: Uint8Array): { workbook: Unzipped } | { file: Uint8Array } {
  const entries: UnzipFileInfo[] = [];
  unzipSync(bytes, { filter: (entry) => !entries.push(entry) });
  if (entries.some(({ name }) => name === "xl/workbook.bin"))
    throw unreadable(
      "The file is a binary xlsb workbook, which garch-wasm does not read. Save it as xlsx or CSV.",
    );
  if (entries.some(({ name }) => name === "META-INF/manifest.xml"))
    throw unreadable(
      "The file is an OpenDocument file, which garch-wasm does not read. Save it as xlsx or CSV.",
    );
  const isWorkbook = entries.some(({ name }) => name === "xl/workbook.xml");
  const isWanted = ({ name }: { name: string }): boolean =>
    isWorkbook
      ? /^xl\/(?!charts|drawings|pivot|calcChain|theme).*\.(xml|rels)$/.test(name)
      : !/\/$|^__MACOSX\//.test(name);
  const wanted = entries.filter(isWanted);

  // Each part unpacks into a buffer of its declared size, so this bounds memory even if a size is false.
  const size = wanted.reduce((sum, entry) => sum + entry.originalSize, 0);
  checkSize(size, `The ${isWorkbook ? "workbook" : "archive"} unpacks to`);
  if (!isWorkbook && wanted.length !== 1)
    throw unreadable(
      `The file is a zip archive of ${listed(wanted.map(({ name }) => name)) || "nothing"}, not an xlsx ` +
        "workbook. Unpack the file you need, or save the spreadsheet as xlsx or CSV.",
    );
  const parts: Unzipped = Object.create(null);
  recordsOf(bytes, entries.length).forEach(({ checksum, start }, i) => {
    const { name, size: packed, originalSize, compression } = entries[i];
    if (!isWanted(entries[i])) return;
    const room = { maxOutputLength: originalSize + 1, chunkSize: originalSize + 64 };
    parts[name] =
      zlib && start && compression === DEFLATED
        ? zlib.inflateRawSync(bytes.subarray(start, start + packed), room)
        : unzipSync(bytes, { filter: (entry) => entry.name === name })[name];
    if (crc32(parts[name]) !== checksum) throw damaged();
  });
  return isWorkbook ? { workbook: parts } : { file: parts[wanted[0].name] };
}

/** The XML parts of a workbook, or the one file of any other zip archive. */
export function unzip(bytes: Uint8Array): ReturnType<typeof unzipChecked> {
  try {
    return unzipChecked(bytes);
  } catch (cause) {
    throw damaged(cause);
  }
}

async function gunzipStream(bytes: Uint8Array): Promise<Uint8Array> {
  const pieces: Uint8Array<ArrayBuffer>[] = [];
  const reader = new Blob([bytes as Uint8Array<ArrayBuffer>])
    .stream()
    .pipeThrough(new DecompressionStream("gzip"))
    .getReader();
  for (let [piece, size] = [await reader.read(), 0]; !piece.done; piece = await reader.read()) {
    pieces.push(piece.value);
    checkSize((size += piece.value.length), TOO_LARGE);
  }
  return new Uint8Array(await new Blob(pieces).arrayBuffer());
}

/** By the runtime's own inflater, which checks the sum and stops at the limit. */
export async function gunzip(bytes: Uint8Array): Promise<Uint8Array> {
  // The file ends with its size, which a damaged one gets wrong. It only spares joining the pieces.
  const declared = bytes.slice(-4).reduceRight((size, byte) => 256 * size + byte, 0);
  const chunkSize = Math.min(Math.max(declared + 1, 2 ** 20), MAX_FILE_BYTES + 1);
  try {
    return (
      zlib?.gunzipSync(bytes, { maxOutputLength: MAX_FILE_BYTES, chunkSize }) ?? (await gunzipStream(bytes))
    );
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE")
      checkSize(MAX_FILE_BYTES + 1, TOO_LARGE);
    throw damaged(cause);
  }
}
