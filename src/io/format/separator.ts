import { looksLikeDate } from "../cell/date.js";
import { isNumber } from "../cell/number.js";
import { Fields, splitAtBlanks } from "./text-grid.js";

export const BLANKS = " ";
/** Stands for "one field per line": text with this character is refused before it is split. */
const NO_SEPARATOR = "\0";

const SAMPLE_LINES = 300;
// These never occur inside a number or a date, so their presence alone is evidence.
export const UNMISTAKABLE = ["\t", ";", "|"];

function split(line: string, separator: string): string[] {
  return separator === BLANKS ? splitAtBlanks(line) : new Fields(line, separator).rowAt(0);
}

function digitCount(text: string): number {
  return text.replace(/\D/g, "").length;
}

/** The share of all digits that land in readable numbers and dates. */
function score(lines: string[], separator: string): number {
  const rows = lines.map((line) => split(line, separator));
  const readable = rows.flat().filter((cell) => isNumber(cell) || looksLikeDate(cell));
  const share = digitCount(readable.join("")) / digitCount(lines.join(""));
  const splitShare = rows.filter((cells) => cells.length > 1).length / rows.length;
  if (separator !== NO_SEPARATOR && splitShare < 0.3) return 0;
  return share + (UNMISTAKABLE.includes(separator) && share > 0 ? 0.3 * splitShare : 0);
}

/** Whether lines such as "12,345", each of which reads as one number, are really two fields. */
function holdsTwoFields(lines: string[], separator: string): boolean {
  const isValue = (line: string): boolean => isNumber(line.trim());
  const rows = lines.filter(isValue).map((line) => split(line, separator));
  if (rows.length < 2 || rows.some((cells) => cells.length !== 2 || /^0\d/.test(cells[1]))) return false;
  const keys = rows.map(([key]) => Number(key));
  const counts = keys.every((key, i) => i === 0 || key === keys[i - 1] + 1);
  if (counts || keys.every((key) => key > 19_000_000)) return true;
  const header = lines[lines.findIndex(isValue) - 1] ?? "";
  return separator === "," && /^[^,]*,[^ ,][^,]*$/.test(header);
}

/** The separator under which the top of the file reads best as numbers and dates. */
export function detectSeparator(text: string): string {
  const lines = text
    .slice(0, 500_000)
    .split(/\r*\n/, SAMPLE_LINES)
    .filter((line) => line.trim() !== "");
  const withDigits = lines.filter((line) => /\d/.test(line));
  // Titles and notes come first, so the later lines are the better witnesses.
  const sample = withDigits.slice(Math.floor(withDigits.length / 4));
  if (sample.length === 0) return ",";
  const candidates = [...UNMISTAKABLE, ",", BLANKS];
  const scores = candidates.map((separator) => score(sample, separator));
  // Blanks also occur inside dates and names, so they count only when nothing else divides the lines.
  if (scores.slice(0, UNMISTAKABLE.length).some((value) => value > 0.3)) scores.pop();
  const best = Math.max(...scores);
  const separator = candidates[scores.indexOf(best)];
  const unsplit = score(sample, NO_SEPARATOR);
  // A footer's digits may tip the balance, so a split must win clearly.
  if (best > unsplit + 0.2 || (best > 0 && unsplit === 0)) return separator;
  return best > 0 && holdsTwoFields(lines, separator) ? separator : NO_SEPARATOR;
}
