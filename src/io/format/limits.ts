// Input past a limit is refused from its bytes, before any of it becomes text or objects that could fill the heap.
import { GarchError } from "../../input/error.js";
import { MAX_OBSERVATIONS } from "../../input/series.js";

/** The longest series that can be fitted, with room for a header and a footer. */
const MAX_ROWS = MAX_OBSERVATIONS + 1000;
/** Of a format that holds every cell in memory. */
const MAX_CELLS = 50_000_000;

const codeOf = (mark: string): number => mark.charCodeAt(0);
const [NEWLINE, RETURN, QUOTE, BACKSLASH, COMMA] = [...'\n\r"\\,'].map(codeOf);
const [OPEN_LIST, CLOSE_LIST, OPEN_OBJECT, CLOSE_OBJECT] = [..."[]{}"].map(codeOf);
const SEPARATORS = [...",;\t| "].map(codeOf);

export function checkRows(count: number): void {
  if (count > MAX_ROWS)
    throw new GarchError("file-too-large", "The file has more than 10 million rows. Use a shorter window.");
}

/** `subject` starts the message, as in "The sheet". */
export function checkCells(rows: number, columns: number, subject: string): void {
  checkRows(rows);
  if (rows * columns > MAX_CELLS)
    throw new GarchError(
      "file-too-large",
      `${subject} has ${rows} rows and ${columns} columns, but the limit is 50 million cells. Save the columns you need as CSV.`,
    );
}

/** The most entries of any list or object, or of the file as JSON Lines. The count stops once it is past the limit. */
function mostEntries(bytes: Uint8Array): number {
  const outer: number[] = [];
  let [entries, most] = [0, 0];
  for (let at = 0; at < bytes.length && most <= MAX_ROWS; at++) {
    const code = bytes[at];
    if (code === QUOTE)
      while (++at < bytes.length && bytes[at] !== QUOTE) at += Number(bytes[at] === BACKSLASH);
    else if (code === COMMA) most = Math.max(most, ++entries);
    else if (code === OPEN_LIST || code === OPEN_OBJECT) {
      most = Math.max(most, outer.push(entries + Number(outer.length === 0)));
      entries = 0;
    } else if (code === CLOSE_LIST || code === CLOSE_OBJECT)
      most = Math.max(most, (entries = outer.pop() ?? 0));
  }
  return most;
}

/** How often a byte occurs, four at a time, but for the few before and after the whole words. */
function countOf(bytes: Uint8Array, code: number): number {
  const start = (bytes.byteOffset + 3) & ~3;
  const words = new Int32Array(bytes.buffer, start, (bytes.byteOffset + bytes.length - start) >>> 2);
  const pattern = Math.imul(code, 0x01010101);
  let count = 0;
  for (let at = 0; at < words.length && count <= MAX_ROWS; at++) {
    const other = words[at] ^ pattern;
    // The top bit of each byte that is now zero, and then their sum.
    const zeros = ~(((other & 0x7f7f7f7f) + 0x7f7f7f7f) | other) & 0x80808080;
    count += Math.imul(zeros >>> 7, 0x01010101) >>> 24;
  }
  return count;
}

/** The lines; or in a list on one line, the values. */
function mostRows(bytes: Uint8Array): number {
  const lines = countOf(bytes, NEWLINE) || countOf(bytes, RETURN);
  return lines > 2 ? lines : Math.max(...SEPARATORS.map((code) => countOf(bytes, code)));
}

export function checkTextRows(bytes: Uint8Array): void {
  if (bytes.length <= MAX_ROWS) return;
  const opening = String.fromCharCode(...bytes.subarray(0, 100)).replace(/[^!-~]/g, "");
  checkRows(/^[[{]/.test(opening) ? mostEntries(bytes) : mostRows(bytes));
}
