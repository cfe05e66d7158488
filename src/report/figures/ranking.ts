import * as Plot from "@observablehq/plot";
import { decimals } from "../../display/numbers.js";
import { colour, seriesColour } from "../styles.js";
import type { Ranked } from "../tables/comparison.js";
import { labelledRows } from "./rows.js";
import type { Figure } from "./figure.js";

const MOST_SHOWN = 20;

export function rankingFigure(ranked: readonly Ranked[], criterion: string): Figure {
  const shown = ranked.slice(0, MOST_SHOWN);
  const cut = ranked.length > shown.length ? ` The best ${MOST_SHOWN} of ${ranked.length} are shown.` : "";
  const place = { x: shown.map(({ difference }) => difference), y: shown.map((_, row) => row) };
  return {
    name: "ranking",
    title: `${criterion} above the best model`,
    caption: `Lower is better. A gap below 2 is slight, and one above 10 is decisive.${cut}`,
    size: "full",
    legend: [],
    plot: (width) => {
      const { marks, ...frame } = labelledRows(
        shown.map(({ name }) => name),
        22,
        width,
      );
      return {
        ...frame,
        marginRight: 56,
        x: { label: `${criterion} difference`, grid: true, domain: [0, Math.max(2, ...place.x)] },
        marks: [
          ...marks,
          Plot.ruleY(shown, { y: place.y, x1: 0, x2: place.x, stroke: seriesColour(0), strokeOpacity: 0.4 }),
          Plot.dot(shown, { ...place, fill: seriesColour(0), r: 4 }),
          Plot.text(shown, {
            ...place,
            text: place.x.map((gap) => decimals(gap, 1)),
            dx: 9,
            textAnchor: "start",
            fill: colour("text"),
          }),
        ],
      };
    },
  };
}
