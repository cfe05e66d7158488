// One cell as a date. Whether the day or the month comes first is a question for the whole column.
import { plainLetters } from "./words.js";

export type FieldOrder = "day-first" | "month-first" | "year-first";

export interface Moment {
  /** Milliseconds since 1970 on the clock that the file shows. */
  clock: number;
  /** Milliseconds by which that clock is ahead of UTC, where the file says so. */
  offset?: number;
}

export const DAY = 86_400_000;
const HOUR = 3_600_000;

// The openings of each month's name in English, German, French, Spanish, Italian, Dutch,
// Portuguese, Polish and the Nordic languages.
const MONTHS = [
  /^(jan|ene|gen|sty)/,
  /^(feb|fev|lut)/,
  /^(mar|mrz|mrt|maa|mae)/,
  /^(apr|avr|abr|kwi)/,
  /^(ma[yijg]|mei)/,
  /^(jun|juin|giu|cze)/,
  /^(jul|juil|lug|lip)/,
  /^(aug|aou|ago|sie)/,
  /^(se[pt]|wrz)/,
  /^(o[ckut]t|paz)/,
  /^(nov|lis)/,
  /^(de[czs]|dic|gru)/,
];

// Zones matter only to put times in order, so these are the ones that a change of clocks mixes.
const ZONE_HOURS = new Map(
  Object.entries({
    ...{ Z: 0, UTC: 0, GMT: 0, BST: 1, WET: 0, WEST: 1, CET: 1, CEST: 2, MEZ: 1, MESZ: 2, EET: 2, EEST: 3 },
    ...{ EST: -5, EDT: -4, CST: -6, CDT: -5, MST: -7, MDT: -6, PST: -8, PDT: -7, AEST: 10, AEDT: 11 },
  }),
);

const ISO_DAY = /^(\d{4})-(\d\d)-(\d\d)$/;
const TIME =
  /(?:^|[T _,-]+)(\d\d?)[:h](\d\d)(?::(\d\d)(?:[.,:](\d+))?)?(?: ?([AaPp])\.? ?[Mm]\.?)?(?: Uhr)?(?: ?([A-Z][A-Za-z]+\/\w+|[A-Z]{1,4}\b))?(?: ?([-+])(\d\d?):?(\d\d)?)?(?: [A-Z]{3,4}\b| ?\(.*\)|\[.*\])?/;
const COMPACT_TIME = /^(\d{8})[T _-](\d\d)(\d\d)(\d\d)/;
// Italian and Nordic spreadsheets write 17.30.00. Without the seconds it could be a price after a date.
const DOTTED_TIME = /(?<=\d[-/.]\d{1,4}),? (?:kl[o.] )?(\d\d?)\.(\d\d)\.(\d\d)$/;

/** Midnight on a date of the calendar; NaN if there is no such day. */
export function calendarDay(year: number, month: number, day: number): number {
  if (!(year >= 1000 && year <= 2999 && month >= 1 && month <= 12 && day >= 1)) return NaN;
  const time = Date.UTC(year, month - 1, day);
  return day <= 28 || time < Date.UTC(year, month, 1) ? time : NaN;
}

function fullYear(digits: string, firstYear: number): number {
  if (digits.length === 4) return Number(digits);
  return digits.length === 2 ? firstYear + ((Number(digits) - (firstYear % 100) + 100) % 100) : NaN;
}

function dayWithMonthName(text: string, order: FieldOrder, firstYear: number): number {
  const plain = plainLetters(text).replace(/(?<=\d)(st|nd|rd|th|er)\b|\b(del?|of|feira)\b/g, " ");
  const words = plain.match(/[a-z]+/g) ?? [];
  const numbers = plain.match(/\d+/g) ?? [];
  if (words.length > 2 || numbers.length > 2 || /[^a-z\d ,./'-]/.test(plain)) return NaN;
  // An earlier word is the weekday.
  const month = MONTHS.findIndex((name) => name.test(words.at(-1) ?? "")) + 1;
  const [first = "", second] = numbers;
  if (second === undefined)
    return words.length === 1 ? calendarDay(fullYear(first, firstYear), month, 1) : NaN;
  const [year, day] = first.length === 4 || order === "year-first" ? [first, second] : [second, first];
  return calendarDay(fullYear(year, firstYear), month, Number(day));
}

function parseDay(text: string, order: FieldOrder, firstYear: number): number {
  const fields = /^(?:\p{L}{2,10}\.?,? )?(\d{1,4})[-/.年년] ?(\d\d?)[-/.月월] ?(\d{1,4})[.日일]?$/u.exec(
    text,
  );
  if (fields) {
    const [, a, b, c] = fields;
    const [year, month, day] =
      a.length === 4 || order === "year-first" ? [a, b, c] : order === "day-first" ? [c, b, a] : [c, a, b];
    return calendarDay(fullYear(year, firstYear), Number(month), Number(day));
  }
  const [, year, month] = /^(\d{4})(?:[-/:]|-?[Mm])(\d\d?)$/.exec(text) ?? [];
  if (year) return calendarDay(Number(year), Number(month), 1);
  if (/^\d\d?[-/]\d{4}$/.test(text)) return calendarDay(Number(text.slice(-4)), parseInt(text), 1);
  const quarter = /^(\d{4})[- :]?Q([1-4])$/i.exec(text.replace(/^(Q\d)[- /](\d{4})$/i, "$2$1"));
  if (quarter) return calendarDay(Number(quarter[1]), 3 * Number(quarter[2]) - 2, 1);
  return /\p{L}{3}/u.test(text) ? dayWithMonthName(text, order, firstYear) : NaN;
}

function timeOf(match: RegExpExecArray): Moment {
  const [, hours, minutes, seconds = 0, fraction = 0, half, zone, sign, zoneHours, zoneMinutes = 0] = match;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const valid = Number(hours) <= 24 && Number(minutes) < 60 && Number(seconds) <= 60;
  const clock = hour * HOUR + Number(minutes) * 60_000 + Number(`${seconds}.${fraction}`) * 1000;
  const ahead = sign
    ? Number(`${sign}1`) * (Number(zoneHours) + Number(zoneMinutes) / 60)
    : ZONE_HOURS.get(zone);
  return { clock: valid ? clock : NaN, offset: ahead === undefined ? undefined : ahead * HOUR };
}

/** A time of day on its own, such as "9:30 PM" or "21:30:00+01:00". */
export function parseTime(cell: string): Moment | undefined {
  const match = cell.length <= 40 ? TIME.exec(cell) : null;
  return match?.[0] === cell ? timeOf(match) : undefined;
}

/**
 * A date in any spelling but a bare number, with its time and zone if it has them.
 * A two-digit year falls in the hundred years from `firstYear`.
 */
export function parseDate(cell: string, order: FieldOrder, firstYear = 1950): Moment | undefined {
  if (cell.length > 80) return undefined;
  const iso = ISO_DAY.exec(cell);
  let moment: Moment;
  if (iso) {
    moment = { clock: calendarDay(Number(iso[1]), Number(iso[2]), Number(iso[3])) };
  } else {
    const text = cell
      .replace(/^="(.*)"$|^'(.*?)'?$/, "$1$2")
      .replace(/[^\S ]| {2,}/g, " ")
      .replace(COMPACT_TIME, "$1 $2:$3:$4")
      .replace(DOTTED_TIME, " $1:$2:$3");
    const time = TIME.exec(text);
    const day = time ? text.replace(time[0], "").replace(/^(\d{4})(\d\d)(\d\d)$/, "$1-$2-$3") : text;
    moment = time ? timeOf(time) : { clock: 0 };
    moment.clock += parseDay(day.trim(), order, firstYear);
  }
  return Number.isNaN(moment.clock) ? undefined : moment;
}

export function looksLikeDate(cell: string): boolean {
  if (/^[-+]?\d*[.,]?\d*$/.test(cell.slice(0, 80))) return false;
  return (
    (parseDate(cell, "day-first") ?? parseDate(cell, "month-first") ?? parseDate(cell, "year-first")) !==
    undefined
  );
}

/** The number of two digits at this place; NaN unless both are digits. */
function pairAt(cell: string, at: number): number {
  const tens = cell.charCodeAt(at) - 48;
  const ones = cell.charCodeAt(at + 1) - 48;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? 10 * tens + ones : NaN;
}

/** Reads 2024-01-31, with a time of 09:30 or 09:30:00, without a pattern. It gives NaN for any other cell. */
export function isoClockReader(): (cell: string) => number {
  let [latestDay, midnight] = [NaN, NaN];
  return (cell) => {
    const { length } = cell;
    if ((length !== 10 && length !== 16 && length !== 19) || cell[4] !== "-" || cell[7] !== "-") return NaN;
    const year = 100 * pairAt(cell, 0) + pairAt(cell, 2);
    const day = 10_000 * year + 100 * pairAt(cell, 5) + pairAt(cell, 8);
    if (day !== latestDay) [latestDay, midnight] = [day, calendarDay(year, pairAt(cell, 5), pairAt(cell, 8))];
    if (length === 10) return midnight;
    if ((cell[10] !== "T" && cell[10] !== " ") || cell[13] !== ":" || (length === 19 && cell[16] !== ":"))
      return NaN;
    const hours = pairAt(cell, 11);
    const minutes = pairAt(cell, 14);
    const seconds = length === 19 ? pairAt(cell, 17) : 0;
    return hours < 24 && minutes < 60 && seconds < 60
      ? midnight + hours * HOUR + 60_000 * minutes + 1000 * seconds
      : NaN;
  };
}
