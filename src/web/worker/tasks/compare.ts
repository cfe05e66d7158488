// Ranks models, as `garch compare` does.
import { compare, type Comparison } from "../../../estimate/compare/compare.js";
import { comparisonContents } from "../../../report/contents/comparison.js";
import { badFlag } from "../../../request/errors.js";
import { candidatesOf, type ListFlags } from "../../../request/lists.js";
import type { Fit } from "../../../result/fit.js";
import { TICKED, type Values } from "../../controls/control.js";
import { flagsOf } from "../../controls/flags.js";
import { call, code, source, writtenOptions } from "../script.js";
import { aboutData, type Outcome, type Work } from "../work.js";

/** As a grid where they are every combination of their values, and otherwise as the list that they are. */
function briefly(candidates: Record<string, unknown>[]): unknown {
  const keys = [...new Set(candidates.flatMap(Object.keys))];
  const axes = keys.map((key) => [
    ...new Map(candidates.map((own) => [source([own[key]]), own[key]])).values(),
  ]);
  const isGrid = axes.reduce((count, values) => count * values.length, 1) === candidates.length;
  if (!isGrid || axes.some((values) => values.length > 1 && values.includes(undefined))) return candidates;
  return Object.fromEntries(keys.map((key, i) => [key, axes[i].length > 1 ? axes[i] : axes[i][0]]));
}

function controlsOf({ model: { mean, variance, distribution }, method, targeting }: Fit): Values {
  const { ar, ma, constant, inMean = "none" } = mean;
  const { type, arch, garch } = variance;
  const chosen = {
    mean: constant ? "constant" : "zero",
    ar,
    ma,
    inMean,
    variance: type,
    arch,
    garch,
    distribution,
    method,
  };
  return {
    ...Object.fromEntries(Object.entries(chosen).map(([id, value]) => [id, [String(value)]])),
    targeting: targeting === false ? [] : [TICKED],
    sideBySide: [],
  };
}

export function compareModels(work: Work<"series">): Outcome {
  const { series } = work.opened;
  const flags = flagsOf<ListFlags & Partial<Pick<Comparison, "criterion">>>(work.scene);
  const [candidates, options] = [candidatesOf(flags, series), { criterion: flags.criterion }];
  const comparison = compare(series.returns, candidates, options);
  const [{ rank, fit, error }] = comparison.candidates;
  if (comparison.candidates.every((own) => own.fit === null)) throw badFlag(error!.message);
  return {
    contents: comparisonContents(comparison, aboutData(work)),
    downloads: [],
    command: ["compare"],
    script: [
      `const { candidates } = ${call("compare", code("series.returns"), briefly(candidates.map(writtenOptions)), options)};`,
      'console.table(candidates, ["name", "rank", "difference"]);',
    ],
    best: rank === null ? undefined : controlsOf(fit!),
  };
}
