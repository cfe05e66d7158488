// One cell as a number. Which decimal mark applies is a question for the whole column.
export type DecimalMark = "." | ",";

const MISSING_WORD =
  /^(|\.{1,3}|[-–—−]{1,3}|\?|:|\\n|<na>|n[./]? ?[adcv]\.?|k\. ?a\.?|s\/d|-?nan|nat|null|none|nil|missing|undefined|no data|not available|(bank )?holiday)$/i;
// Spreadsheet errors in several languages, and Bloomberg's "#N/A N/A".
const SPREADSHEET_ERROR = /^#(n\/[ad]\b.*|n[av]|n\.b\.?|div\/0!|[¡¿]?\p{L}+[!?])$/iu;

const PLAIN = /^[-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?$/i;
const CURRENCY_CODES =
  "USD|EUR|GBP|GBp|GBX|CHF|JPY|CNY|RMB|HKD|SGD|KRW|INR|CAD|AUD|NZD|SEK|NOK|DKK|PLN|CZK|HUF|RON|RUB|TRY|" +
  "BRL|MXN|ZAR|MYR|IDR|THB|NGN|RM|S?Fr\\.?|Rs\\.?|kr\\.?|zł|Kč|Ft|円|元|원|Rp\\.?";
const CURRENCY = `(?:(?:US|CA|AU|NZ|HK|[ACRS])?\\p{Sc}|${CURRENCY_CODES})`;
const DECORATED = new RegExp(
  `^([-+]?) ?(?:${CURRENCY} ?)?([-+]?) ?([\\d.,](?:[\\d.,' ]*[\\d.,])?)(?:[eED]([-+]?\\d+))?(-?) ?(?:%|${CURRENCY})?$`,
  "u",
);
// Groups are of three digits, or of two before the last as in India.
const DIGITS = {
  ".": /^(\d*|[1-9]\d{0,2}(?:[, ']\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?$/,
  ",": /^(\d*|[1-9]\d{0,2}(?:[. ']\d{3})+)(?:,(\d+))?$/,
};
const MAX_LENGTH = 80;

export function isMissing(cell: string): boolean {
  // Most cells start with a digit, which settles it sooner.
  if (cell >= "0" && cell < ":") return false;
  return MISSING_WORD.test(cell) || SPREADSHEET_ERROR.test(cell);
}

const [MINUS, POINT, COMMA, ZERO] = [..."-.,0"].map((mark) => mark.charCodeAt(0));
/** So many digits and their power of ten are both exact, and so their ratio is the nearest double. */
const EXACT_DIGITS = 15;
const POWERS = Array.from({ length: EXACT_DIGITS + 1 }, (_, power) => Number(`1e${power}`));

/** The usual cell, such as -1,234.56, without a pattern. NaN for any other, which may still be a number. */
function usualNumber(cell: string, mark: DecimalMark): number {
  const decimal = mark === "." ? POINT : COMMA;
  const group = mark === "." ? COMMA : POINT;
  const start = cell.charCodeAt(0) === MINUS ? 1 : 0;
  let whole = 0;
  let digits = 0;
  let run = 0;
  let grouped = false;
  let marked = false;
  for (let at = start; at < cell.length; at++) {
    const code = cell.charCodeAt(at);
    if (code >= ZERO && code <= ZERO + 9) {
      whole = 10 * whole + (code - ZERO);
      digits++;
      run++;
      continue;
    }
    if (marked || run === 0 || (grouped && run !== 3)) return NaN;
    if (code === decimal) marked = true;
    else if (code === group && run <= 3 && cell.charCodeAt(start) !== ZERO) grouped = true;
    else return NaN;
    run = 0;
  }
  if (run === 0 || digits > EXACT_DIGITS || (grouped && !marked && run !== 3)) return NaN;
  return (start > 0 ? -whole : whole) / POWERS[marked ? run : 0];
}

/** The value of a cell such as "−1.234,5 €", "(0.8)" or "1.25%" (which is 1.25); NaN if it has none. */
export function parseNumber(cell: string, mark: DecimalMark): number {
  if (cell === "" || cell.length > MAX_LENGTH) return NaN;
  const usual = usualNumber(cell, mark);
  if (!Number.isNaN(usual)) return usual;
  if (PLAIN.test(cell) && (mark === "." || !cell.includes("."))) return Number(cell);
  if (mark === "," && /^-?\d+,\d+$/.test(cell)) return Number(cell.replace(",", "."));
  const text = cell
    .replace(/^="(.*)"$|^'(.*?)'?$/, "$1$2")
    .replace(/[−–—‐‑‒]/g, "-")
    .replace(/\s+/g, " ")
    .replace(/[’‘´ʼ]/g, "'")
    .replace(/^(\p{Sc}? ?)\((.*)\)( ?[%\p{Sc}]?)$/u, "-$1$2$3");
  const [, outerSign, innerSign, digits = "", exponent = "0", trailingSign] = DECORATED.exec(text) ?? [];
  const [, whole = "", fraction = ""] = DIGITS[mark].exec(digits) ?? [];
  const sign = outerSign + innerSign + trailingSign;
  if (whole + fraction === "" || sign.length > 1) return NaN;
  return Number(`${sign}0${whole.replace(/\D/g, "")}.${fraction}e${exponent}`);
}

export function isNumber(cell: string): boolean {
  return /\d/.test(cell) && !(Number.isNaN(parseNumber(cell, ".")) && Number.isNaN(parseNumber(cell, ",")));
}

/**
 * Whether a cell was meant as a number or date, even if mistyped. Such a cell at either end of a
 * table must be refused rather than pass for a header or footer. Tickers such as 0700.HK are not.
 */
export function isMeantAsValue(cell: string): boolean {
  if (/^([-+]?(inf|infinity|∞)|(\p{Ll}+\.? )?-?\d+[.,]\d+( \p{Ll}+\.?)?)$/u.test(cell.replace("Inf", "inf")))
    return true;
  // A formula is text.
  if (/^=\w+[-+*/(]/.test(cell)) return false;
  const digits = cell.replace(/\D/g, "").length;
  const letters = cell.replace(/\P{L}/gu, "").length;
  return digits > letters && letters <= 2 && !/^\d+[. ][A-Z]+$|^[A-Z^#&]+ ?\d+$/.test(cell);
}
