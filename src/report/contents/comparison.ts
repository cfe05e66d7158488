import type { Comparison } from "../../estimate/compare/compare.js";
import { decimals } from "../../display/numbers.js";
import { volatilityFigure, type Shown } from "../figures/history.js";
import { rankingFigure } from "../figures/ranking.js";
import { quantileFigure } from "../figures/residuals.js";
import { timelineOf } from "../figures/timeline.js";
import { completedFor, type ReportOptions } from "../options.js";
import { comparisonWarnings, leadersOf, leaderTables } from "../tables/comparison.js";
import { likelihoodRatioTables, rankedOf, rankingTable } from "../tables/comparison.js";
import { diagnose } from "../../diagnostics/diagnose.js";
import { fitVerdict, rankingLead } from "../verdicts.js";
import { opening, type Contents, type Section } from "./contents.js";
import { newsImpactFigures } from "./fit.js";

function leaderSection(comparison: Comparison, given: ReportOptions): Section {
  const leaders = leadersOf(comparison);
  const options = completedFor(leaders[0].fit, given);
  const labels = leaders.map(({ name }) => name);
  const shown: Shown = {
    results: leaders.map(({ fit }) => fit),
    labels,
    unit: options.unit,
    periodsPerYear: options.periodsPerYear,
  };
  return {
    title: "Leading models",
    tables: leaderTables(comparison, ({ name }) => name),
    figures: [
      volatilityFigure(shown, timelineOf(options.dates)),
      quantileFigure(shown),
      ...newsImpactFigures(shown),
    ],
  };
}

export function comparisonContents(comparison: Comparison, options: ReportOptions): Contents {
  const ranked = rankedOf(comparison);
  const criterion = comparison.criterion.toUpperCase();
  const [best, second] = ranked;
  const ranking: Section = { title: "Ranking", tables: [rankingTable(comparison)], figures: [] };
  const common = {
    kind: "Model comparison",
    ...opening(options, `Models ranked by ${criterion}`, [], comparisonWarnings(comparison)),
  };
  if (!best)
    return {
      ...common,
      verdict: { tone: "failure", text: "No candidate could be fitted." },
      headlines: [],
      sections: [ranking],
    };
  const tests: Section = {
    title: "Nested models",
    note: "A small p value favours the general model. It is approximate where the restriction lies on the edge of the parameter space.",
    tables: likelihoodRatioTables(comparison),
    figures: [],
  };
  return {
    ...common,
    verdict: fitVerdict(rankingLead(ranked, criterion), best.fit, diagnose(best.fit)),
    headlines: [
      ["Candidates ranked", `${ranked.length} of ${comparison.candidates.length}`],
      [`Best ${criterion}`, decimals(best.fit[comparison.criterion], 2)],
      ["Lead over the second", decimals(second?.difference, 2)],
      ["Returns", String(best.fit.observations)],
    ],
    sections: [
      { ...ranking, figures: [rankingFigure(ranked, criterion)] },
      leaderSection(comparison, options),
      ...(tests.tables.length > 0 ? [tests] : []),
    ],
  };
}
