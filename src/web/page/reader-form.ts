// What was read from the file, and the controls that correct the reader's guesses.
import type { ReadOptions } from "../../io/options.js";
import type { RangeMeasure } from "../../io/series/range.js";
import { READER_LABELS, type ReaderOption } from "../reader-controls.js";
import type { Reading, Summary } from "../worker/reading.js";
import { byId, field, fillSelect, make, type Choice } from "./dom.js";

const GUESS = "Automatic";
/** No column has this name, since names are trimmed. */
const TOGETHER: Choice = [" all", "All, as a portfolio"];
const RANGES: Record<RangeMeasure, string> = {
  parkinson: "Parkinson's range",
  "garman-klass": "Garman–Klass range",
};

const asChoices = (values: readonly string[]): Choice[] => values.map((value) => [value, value]);

function select(...choices: Choice[]): HTMLSelectElement {
  return fillSelect(make("select"), [["", GUESS], ...choices]);
}

function input(properties: Partial<HTMLInputElement> = {}): HTMLInputElement {
  return make("input", { placeholder: GUESS, spellcheck: false, autocapitalize: "off", ...properties });
}

const controls = {
  column: select(),
  kind: select(["prices", "Prices"], ["returns", "Returns"], ["differences", "Differences"]),
  realized: select(),
  from: input({ placeholder: "2008-01-31" }),
  to: input({ placeholder: "2012-12" }),
  unit: select(["percent", "Percent"], ["fraction", "Fractions"], ["bp", "Basis points"]),
  ticker: input(),
  tickerColumn: input(),
  dateColumn: input(),
  dateOrder: select(["day-first", "Day first"], ["month-first", "Month first"]),
  decimal: select([".", "Point"], [",", "Comma"]),
  separator: input(),
  encoding: input(),
  sheet: input(),
  skipRows: input({ type: "number", min: "0", placeholder: "0" }),
  order: select(["oldest-first", "Oldest first"], ["newest-first", "Newest first"]),
} satisfies Record<ReaderOption, HTMLElement>;

const entries = Object.entries(controls) as [ReaderOption, HTMLInputElement | HTMLSelectElement][];
const isCommon = (name: ReaderOption): boolean =>
  [controls.column, controls.kind, controls.realized].some((own) => own === controls[name]);

export function buildReaderForm(onChange: () => void): void {
  for (const [name, control] of entries) {
    control.id = `read-${name}`;
    control.addEventListener("change", onChange);
    byId(isCommon(name) ? "reader-common" : "reader-rare").append(field(READER_LABELS[name], control));
  }
}

/** Corrections that suited one file would mislead the reader about the next. */
export function resetReaderForm(name: string): void {
  for (const [, control] of entries) control.value = "";
  byId("data-name").textContent = name;
  showReading({ columns: [], problem: "" });
}

export function isTogether(): boolean {
  return controls.column.value === TOGETHER[0];
}

export function readerOptions(): ReadOptions {
  const given = entries.filter(([, { value }]) => value !== "" && value !== TOGETHER[0]);
  return Object.fromEntries(given.map(([name, { value }]) => [name, name === "skipRows" ? +value : value]));
}

function preview({ kind, ends: [first, last] }: Summary): HTMLElement {
  const row = (tag: "th" | "td", cells: string[]): HTMLElement =>
    make("tr", {}, ...cells.map((cell) => make(tag, {}, cell)));
  const head = row("th", [
    "First and last",
    { prices: "Log return (%)", returns: "Return", differences: "Difference" }[kind],
  ]);
  return make("table", {}, head, ...[...first, ...last].map((cells) => row("td", cells)));
}

export function showReading(reading: Reading): void {
  const summary = "summary" in reading ? reading.summary : undefined;
  const { column, kind, realized } = controls;
  const chosen = column.value;
  const names = new Set([...reading.columns, ...(chosen && !isTogether() ? [chosen] : [])]);
  const together = names.size > 1 || isTogether() ? [TOGETHER] : [];
  fillSelect(column, [["", GUESS], ...asChoices([...names]), ...together]).value = chosen;
  const measure = realized.value;
  const measures = new Set([...reading.columns, ...(measure && !(measure in RANGES) ? [measure] : [])]);
  fillSelect(realized, [["", "None"], ...Object.entries(RANGES), ...asChoices([...measures])]).value =
    measure;
  for (const [control, guess] of [
    [column, "portfolio" in reading ? "all" : summary?.column],
    [kind, summary?.kind],
  ] as const)
    control.options[0].text = guess && control.value === "" ? `Auto: ${guess}` : GUESS;
  byId("reading").replaceChildren(
    ...(summary
      ? [make("p", {}, summary.description), preview(summary)]
      : "portfolio" in reading
        ? [make("p", {}, reading.portfolio)]
        : []),
  );
  const isRemedy = ([name]: (typeof entries)[number]): boolean =>
    !isCommon(name) && "problem" in reading && reading.problem.includes(`“${READER_LABELS[name]}”`);
  if (entries.some(isRemedy)) byId<HTMLDetailsElement>("reader-more").open = true;
}
