import type { Comparison } from "../../estimate/compare/compare.js";
import { decimals } from "../../display/numbers.js";
import { volatilityFigure, type Shown } from "../figures/history.js";
import { rankingFigure } from "../figures/ranking.js";
import { quantileFigure } from "../figures/residuals.js";
import { timelineOf } from "../figures/timeline.js";
import { checkDates, type ReportOptions } from "../options.js";
import { comparisonWarnings, leadersOf, leaderTables } from "../tables/comparison.js";
import { likelihoodRatioTables, rankedOf, rankingTable } from "../tables/comparison.js";
import { opening, type Contents, type Section } from "./contents.js";
import { newsImpactFigures } from "./fit.js";

function leaderSection(comparison: Comparison, options: ReportOptions): Section {
  const leaders = leadersOf(comparison);
  checkDates(options, leaders[0].fit.observations);
  const labels = leaders.map(({ rank }) => `Rank ${rank}`);
  const shown: Shown = { results: leaders.map(({ fit }) => fit), labels, unit: options.unit };
  return {
    title: "Leading models",
    note: leaders.map(({ name }, i) => `${labels[i]}: ${name}.`).join(" "),
    tables: leaderTables(comparison),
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
    return { ...common, failure: "No candidate could be fitted.", headlines: [], sections: [ranking] };
  const tests: Section = {
    title: "Nested models",
    note: "A small p value favours the general model. It is approximate where the restriction lies on the edge of the parameter space.",
    tables: likelihoodRatioTables(comparison),
    figures: [],
  };
  return {
    ...common,
    subtitles: [`The best is ${best.name}.`, ...common.subtitles],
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
