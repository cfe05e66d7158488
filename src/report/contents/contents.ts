// What a report says, apart from how it is shown. Every string is plain text.
import { significant } from "../../display/numbers.js";
import type { Table } from "../../display/table.js";
import type { Figure } from "../figures/figure.js";
import type { ReportOptions } from "../options.js";
import type { Verdict } from "../verdicts.js";

export interface Section {
  title: string;
  note?: string;
  tables: Table[];
  figures: Figure[];
  /** What its tables and figures are about, for their titles when they stand alone. */
  scope?: string;
  /** Shows only the title until it is opened. */
  folded?: boolean;
}

export interface Contents {
  /** Such as "Volatility model". */
  kind: string;
  title: string;
  subtitles: string[];
  verdict: Verdict;
  headlines: [label: string, value: string][];
  warnings: string[];
  sections: Section[];
  /** Set more tightly, to print on one page. */
  brief?: boolean;
}

/** A section that is worked out when it is first read, so that a page can show the earlier ones meanwhile. */
export function deferred(
  title: string,
  workOut: () => Pick<Section, "note" | "tables" | "figures">,
): Section {
  const body = once(workOut);
  return {
    title,
    get note() {
      return body().note;
    },
    get tables() {
      return body().tables;
    },
    get figures() {
      return body().figures;
    },
  };
}

export function once<T extends object>(workOut: () => T): () => T {
  let result: T | undefined;
  return () => (result ??= workOut());
}

/** The opening of a report on a series: its name, where it came from, and the doubts about it. */
export function opening(
  { title, name, description, warnings = [] }: ReportOptions,
  topic: string,
  subtitles: readonly string[],
  ownWarnings: readonly string[],
): Pick<Contents, "title" | "subtitles" | "warnings"> {
  const own = name ? `${name}: ${topic}` : topic;
  return {
    title: title ?? own,
    subtitles: [...(title === undefined ? [] : [own]), ...subtitles, ...(description ? [description] : [])],
    warnings: [...warnings.map(({ message }) => message), ...ownWarnings],
  };
}

/** Such as "1.25%" or "125 bp". */
export function withUnit(value: number, unit: string | null | undefined): string {
  if (!Number.isFinite(value)) return significant(value);
  return significant(value, 3) + (!unit || unit === "fraction" ? "" : unit === "%" ? unit : ` ${unit}`);
}

/** Tables or figures with titles that make sense outside their section. */
export function titledAlone<T extends { title: string }>(items: T[], scope: string | undefined): T[] {
  return scope ? items.map((item) => ({ ...item, title: `${item.title} (${scope})` })) : items;
}

/** Gives each item a name that is safe for a file and differs from the others. */
export function byName<T>(items: readonly T[], titleOf: (item: T) => string): [name: string, item: T][] {
  const named = new Map<string, T>();
  for (const item of items) {
    const words = titleOf(item)
      .replace("VaR", "Var")
      .replace(/([a-z])([A-Z])/g, "$1 $2")
      .toLowerCase()
      .match(/[a-z0-9]+(\.\d+)?/g) ?? ["untitled"];
    const stem = words.join("-");
    let name = stem;
    for (let copy = 2; named.has(name); copy++) name = `${stem}-${copy}`;
    named.set(name, item);
  }
  return [...named];
}
