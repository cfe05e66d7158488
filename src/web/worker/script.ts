// The library calls behind a result, as a program for Node that runs beside the data.
import type { FitOptions } from "../../estimate/options.js";
import { isRecord } from "../../input/options.js";
import { OPTION_OF } from "../../model/regressors.js";
import { cycleOf } from "../../result/calendar.js";
import { asJavaScript, Expression } from "../literal.js";

const ENTRIES = {
  "node:fs": "readFileSync writeFileSync",
  "garch-wasm": "backtest compare deserialize fit forecast rollingForecast summary valueAtRisk",
  "garch-wasm/io": "readAllSeries readPanel readSeries updateFromFile withSource",
  "garch-wasm/multivariate":
    "deserializeMultivariate fitMultivariate portfolioRisk rollingPortfolio updateMultivariate",
  "garch-wasm/report": "forecastReport",
};

/** Without what is undefined or empty. */
function pruned(value: unknown): unknown {
  if (value instanceof Expression || typeof value !== "object" || value === null) return value ?? undefined;
  if (Array.isArray(value) || ArrayBuffer.isView(value))
    return Array.from(value as unknown[], (item) => pruned(item) ?? {});
  const entries = Object.entries(value)
    .map(([key, item]) => [key, pruned(item)])
    .filter(([, item]) => item !== undefined && !(Array.isArray(item) && item.length === 0));
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

export const code = (text: string): Expression => new Expression(text);

export function source(value: unknown): string {
  return asJavaScript(pruned(value) ?? {});
}

/** Options that say nothing are left out at its end. */
export function call(name: string, ...values: unknown[]): string {
  const count = values.findLastIndex((value) => pruned(value) !== undefined) + 1;
  return `${name}(${values.slice(0, count).map(source).join(", ")})`;
}

export const bytesOf = (file: string): Expression => code(call("readFileSync", file));

function columnCode(name: string): Expression {
  const cycle = cycleOf(name);
  const value = JSON.stringify(name.split(":")[1]);
  if (!cycle) return code(`series.regressors[${JSON.stringify(name)}]`);
  const part =
    cycle === "hour" ? "date.slice(11, 13)" : "new Date(date.slice(0, 10)).toUTCString().slice(0, 3)";
  return code(`series.dates.map((date) => Number(${part} === ${value}))`);
}

/** The options of `fit` as one would write them, with the columns of a variable `series`. */
export function writtenOptions({ intervals, realized, ...options }: FitOptions): Record<string, unknown> {
  const variance = pruned(options.variance);
  const columns = Object.values(OPTION_OF).map((option) => [
    option,
    Object.fromEntries(Object.keys(options[option] ?? {}).map((name) => [name, columnCode(name)])),
  ]);
  return {
    ...options,
    ...Object.fromEntries(columns),
    variance: isRecord(variance) && Object.keys(variance).join() === "type" ? variance.type : variance,
    intervals: typeof intervals === "object" ? { ...intervals, onProgress: undefined } : intervals,
    realized: realized && code("series.realized"),
  };
}

/** The lines under the imports that they need. */
export function program(lines: readonly (string | false)[]): string {
  const body = lines.filter((line) => line !== false).join("\n");
  const calls = new Set(body.replace(/"(?:[^"\\]|\\.)*"/g, "").match(/\w+(?=\()/g));
  const imports = Object.entries(ENTRIES).flatMap(([entry, names]) => {
    const used = names.split(" ").filter((name) => calls.has(name));
    return used.length > 0 ? `import { ${used.join(", ")} } from "${entry}";` : [];
  });
  return `${imports.join("\n")}\n\n${body}`;
}
