// Confidence intervals as a table.
import { percent, significant } from "../display/numbers.js";
import { columnsOf, type Table } from "../display/table.js";
import type { Params } from "../input/parameters.js";
import type { Filtered } from "./filtered.js";
import { isFit, type Bootstrap, type Fit } from "./fit.js";

const NAMES = { profile: "profile", bootstrap: "bootstrap", wald: "Wald" };
const LABELS: Record<string, string> = { unconditionalVariance: "long-run variance" };

export function refitsText({ replications, failed, seed }: Bootstrap): string {
  return `${replications} refits, ${failed} failed, seed ${seed}`;
}

/** Such as "95% profile intervals". */
function titleOf({ intervalLevel, intervalMethod, bootstrap }: Fit): string {
  const refits = bootstrap ? ` (${refitsText(bootstrap)})` : "";
  return `${percent(intervalLevel!, 4)} ${NAMES[intervalMethod!]} intervals${refits}`;
}

/** One table for each result that has intervals. `labels` tell several results apart. */
export function intervalTables(results: readonly Filtered[], labels: readonly string[]): Table[] {
  return results.flatMap((result, i) => {
    if (!isFit(result) || !result.intervals) return [];
    const { params, persistence, unconditionalVariance } = result;
    const estimates: Params = { ...params, persistence, unconditionalVariance };
    return {
      title: (results.length > 1 ? `${labels[i]}: ` : "") + titleOf(result),
      columns: columnsOf(["Quantity", "Estimate", "Lower", "Upper"]),
      rows: Object.entries(result.intervals).map(([name, ends]) => [
        Object.hasOwn(LABELS, name) ? LABELS[name] : name,
        ...[estimates[name], ...ends].map((value) => significant(value)),
      ]),
    };
  });
}
