// Zip and gzip. A flipped bit can inflate to other numbers, so every checksum is verified.
import { unzipSync, type Unzipped } from "fflate";
import { GarchError } from "../../input/error.js";
import { checkSize, MAX_FILE_BYTES, unreadable } from "../errors.js";
import { listed } from "../wording.js";

const CRC_TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  for (let bit = 0; bit < 8; bit++) byte = (byte >>> 1) ^ (byte & 1 ? 0xedb88320 : 0);
  return byte;
});

function crc32(bytes: Uint8Array): number {
  let crc = -1;
  for (let at = 0; at < bytes.length; at++) crc = (crc >>> 8) ^ CRC_TABLE[(crc ^ bytes[at]) & 255];
  return ~crc >>> 0;
}

/** Any error but our own means that the bytes are not what they should be. */
function damaged(cause?: unknown): GarchError {
  if (cause instanceof GarchError) return cause;
  return unreadable("The workbook or archive is damaged or incomplete. Save or download it again.", cause);
}

/** The checksums in the order of the central directory, which fflate reads but does not hand over. */
function checksumsOf(bytes: Uint8Array, count: number): number[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let end = bytes.length - 22;
  while (view.getUint32(end, true) !== 0x06054b50) end--;
  const isZip64 = end >= 20 && view.getUint32(end - 20, true) === 0x07064b50;
  let at = view.getUint32(isZip64 ? view.getUint32(end - 12, true) + 48 : end + 16, true);
  return Array.from({ length: count }, () => {
    const checksum = view.getUint32(at + 16, true);
    at += 46 + view.getUint16(at + 28, true) + view.getUint16(at + 30, true) + view.getUint16(at + 32, true);
    return checksum;
  });
}

function unzipChecked(bytes: Uint8Array): { workbook: Unzipped } | { file: Uint8Array } {
  const entries: { name: string; originalSize: number }[] = [];
  unzipSync(bytes, { filter: (entry) => !entries.push(entry) });
  if (entries.some(({ name }) => name === "xl/workbook.bin"))
    throw unreadable(
      "The file is a binary xlsb workbook, which garch-wasm does not read. Save it as xlsx or CSV.",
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
  const parts = unzipSync(bytes, { filter: isWanted });
  const checksums = checksumsOf(bytes, entries.length);
  if (entries.some((entry, i) => isWanted(entry) && crc32(parts[entry.name]) !== checksums[i]))
    throw damaged();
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

/** By the runtime's own inflater, which checks the sum and can be stopped at the limit. */
export async function gunzip(bytes: Uint8Array): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  let size = 0;
  try {
    const reader = new Blob([bytes as Uint8Array<ArrayBuffer>])
      .stream()
      .pipeThrough(new DecompressionStream("gzip"))
      .getReader();
    for (let piece = await reader.read(); !piece.done; piece = await reader.read()) {
      pieces.push(piece.value);
      size += piece.value.length;
      if (size > MAX_FILE_BYTES) await reader.cancel();
    }
  } catch (cause) {
    throw damaged(cause);
  }
  checkSize(size, "The archive unpacks to at least");
  const file = new Uint8Array(size);
  pieces.reduce((at, piece) => (file.set(piece, at), at + piece.length), 0);
  return file;
}
