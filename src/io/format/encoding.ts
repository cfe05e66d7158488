import { GarchError } from "../../input/error.js";
import { show } from "../../input/options.js";
import { isNumber } from "../cell/number.js";
import { isFamiliarName } from "../cell/words.js";
import { unreadable } from "../errors.js";

// Node 20 decodes windows-1252 as Latin-1, which has control codes from 0x80 to 0x9F.
const WINDOWS_1252_HIGH = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";
/** Western, Central European, Cyrillic, Japanese, Korean and both Chinese. A tie goes to the earlier. */
const CODE_PAGES = [
  "windows-1252",
  "windows-1250",
  "windows-1251",
  "shift_jis",
  "euc-kr",
  "gb18030",
  "big5",
  "euc-jp",
];

function decodeAs(bytes: Uint8Array, encoding: string, fatal = false): string {
  const decoder = new TextDecoder(encoding, { fatal });
  const text = decoder.decode(bytes);
  if (decoder.encoding !== "windows-1252") return text;
  return text.replace(/[\x80-\x9f]/g, (code) => WINDOWS_1252_HIGH[code.charCodeAt(0) - 0x80]);
}

/** The encoding that a byte-order mark declares, or that the zero bytes of UTF-16 digits give away. */
function evidentEncoding(bytes: Uint8Array): string | undefined {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const head = bytes.subarray(0, 2000);
  const zerosAt = (parity: number): number => head.filter((byte, i) => byte === 0 && i % 2 === parity).length;
  if (zerosAt(1) > head.length / 4) return "utf-16le";
  return zerosAt(0) > head.length / 4 ? "utf-16be" : undefined;
}

/** The code page in which the top of the file has the most known column names and readable amounts. */
function likeliestCodePage(bytes: Uint8Array): string {
  const merits = CODE_PAGES.map((page) => {
    const text = decodeAs(bytes.subarray(0, 4000), page);
    // Bytes that are no character rule a page out. The last may only be cut in two.
    if (text.slice(0, -1).includes("\ufffd")) return -1;
    return text.split(/[\n\t;,|"]/).filter((cell) => isFamiliarName(cell) || isNumber(cell.trim())).length;
  });
  return CODE_PAGES[merits.indexOf(Math.max(...merits))];
}

/** Windows and Python call the code pages cp1252 or cp932, not all of which are web labels. */
function webLabel(encoding: string): string {
  const aliases: Record<string, string> = {
    "utf-8-sig": "utf-8",
    utf16le: "utf-16le",
    "latin-1": "latin1",
    cp932: "shift_jis",
    cp936: "gbk",
    cp949: "euc-kr",
    cp950: "big5",
  };
  const label = encoding.toLowerCase();
  try {
    return new TextDecoder(aliases[label] ?? label).encoding;
  } catch {
    throw new GarchError(
      "invalid-option",
      `--encoding is ${show(encoding)}, which is unknown. Use a name such as utf-8, utf-16le or windows-1252.`,
    );
  }
}

/** A file's text. `guessed` names the code page when the bytes did not settle it. */
export function decode(bytes: Uint8Array, requested?: string): { text: string; guessed?: string } {
  const encoding = requested === undefined ? evidentEncoding(bytes) : webLabel(requested);
  try {
    return { text: decodeAs(bytes, encoding ?? "utf-8", true) };
  } catch (cause) {
    if (encoding)
      throw unreadable(`The file is not valid ${encoding}. Name its encoding with --encoding.`, cause);
    const guessed = likeliestCodePage(bytes);
    return { text: decodeAs(bytes, guessed), guessed };
  }
}

/** Drops byte-order, zero-width, direction and end-of-file marks, and narrows full-width digits and signs. */
export function plainCharacters(text: string): string {
  return text
    .replace(/[\ufeff\u200b\u200e\u200f]/g, "")
    .replaceAll("\x1a", "")
    .replace(/[％＋-９]/g, (character) => character.normalize("NFKC"));
}
