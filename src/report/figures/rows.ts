import * as Plot from "@observablehq/plot";
import { colour } from "../styles.js";
import { LETTER_WIDTH, shortened } from "./figure.js";

const MARGINS = { marginTop: 6, marginBottom: 44 };
const LABEL_HEIGHT = 17;

/**
 * The frame of a figure with one named row at each y = 0, 1, 2, …, from the top. Names stand to the left,
 * or above their rows where they would take too much of the width.
 */
export function labelledRows(
  names: readonly string[],
  rowHeight: number,
  width: number,
): Plot.PlotOptions & { marks: Plot.Markish[] } {
  const needed = Math.max(...names.map(({ length }) => length)) * LETTER_WIDTH + 20;
  const beside = needed < 0.4 * width;
  const pitch = rowHeight + (beside ? 0 : LABEL_HEIGHT);
  const position: Plot.TextOptions = beside
    ? { textAnchor: "end", dx: -10 }
    : { textAnchor: "start", dx: 4, dy: -(rowHeight + LABEL_HEIGHT) / 2 + 3 };
  const text = names.map((name) => shortened(name, Math.floor(width / LETTER_WIDTH)));
  return {
    ...MARGINS,
    marginLeft: beside ? Math.max(needed, 20) : 16,
    height: names.length * pitch + MARGINS.marginTop + MARGINS.marginBottom,
    y: {
      axis: null,
      grid: false,
      nice: false,
      domain: [names.length - 1 + rowHeight / 2 / pitch, rowHeight / 2 / pitch - 1],
    },
    marks: [
      Plot.text(text, { y: (_, row) => row, text, frameAnchor: "left", fill: colour("text"), ...position }),
    ],
  };
}
