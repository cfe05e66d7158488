// How numbers are written in every table.

export const ABSENT = "-";

function unusual(value: number | null | undefined): string | undefined {
  if (value === null || value === undefined || Number.isNaN(value)) return ABSENT;
  return Number.isFinite(value) ? undefined : value > 0 ? "infinite" : "-infinite";
}

/** Significant digits, so that any units read well. */
export function significant(value: number | null | undefined, digits = 6): string {
  const word = unusual(value);
  if (word !== undefined || value === 0) return word ?? "0";
  const size = Math.abs(value!);
  if (size < 1e-4 || size >= 1e9) return value!.toExponential(digits - 1);
  return size >= 10 ** digits - 1 ? value!.toFixed(0) : value!.toPrecision(digits);
}

export function decimals(value: number | null | undefined, places: number): string {
  return (
    unusual(value) ??
    (Math.abs(value!) < 1e9 ? value!.toFixed(places).replace(/^-(?=[0.]+$)/, "") : significant(value, 4))
  );
}

export function pValueText(p: number | null | undefined): string {
  return typeof p === "number" && p < 1e-4 ? "<0.0001" : decimals(p, 4);
}

/** A share such as 0.025, as "2.5%". */
export function percent(share: number, digits = 3): string {
  return unusual(share) ?? `${Number((100 * share).toPrecision(digits))}%`;
}

/** An amount of money, with commas between the thousands, and cents only where they matter. */
export function money(value: number): string {
  const places = Math.abs(value) < 1000 ? 2 : 0;
  if (unusual(value) || Math.abs(value) < 0.1) return significant(value, 3);
  return value.toLocaleString("en-US", { minimumFractionDigits: places, maximumFractionDigits: places });
}

/** A tail probability as it was given: as a confidence, if it is the complement of one of `given`. */
export function levelText(level: number, given: readonly number[] = []): string {
  return percent(given.find((own) => Math.abs(own + level - 1) < 1e-12) ?? level, 6);
}

/** For an axis: plain digits wherever they fit the margin, so that fractions and basis points both read well. */
export function tickText(value: number): string {
  const size = Math.abs(value);
  const rounded = Number(value.toPrecision(8));
  const text = size === 0 || (size >= 1e-4 && size < 1e6) ? String(rounded) : rounded.toExponential();
  return text.replaceAll("-", "−").replace("+", "");
}
