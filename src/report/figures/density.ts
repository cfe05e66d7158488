// The standardised residuals' histogram, against the density that the model gives them.
import * as Plot from "@observablehq/plot";
import { ERROR_FAMILIES } from "../../distribution/registry.js";
import { counted } from "../../io/wording.js";
import { lawOf } from "../../model/terms.js";
import { resolveResult, standardisedResiduals } from "../../result/filtered.js";
import { colour, seriesColour } from "../styles.js";
import { DASHES, type Figure, type LegendEntry } from "./figure.js";
import { firstOnly, type Shown } from "./history.js";

/** In standard deviations. The QQ plot shows what lies beyond. */
const REACH = 5;
const CURVE_POINTS = 201;

export function densityFigure(shown: Shown): Figure {
  const [result] = shown.results;
  const model = resolveResult(result);
  const z = standardisedResiduals(result);
  // An odd count puts zero in the middle of a bin.
  const bins = 2 * Math.min(Math.max(Math.round(1.6 * Math.cbrt(z.length)), 8), 40) + 1;
  const binWidth = (2 * REACH) / bins;
  const heights = new Array<number>(bins).fill(0);
  const inside = z.filter((value) => Math.abs(value) < REACH);
  for (const value of inside) heights[Math.floor((value + REACH) / binWidth)] += 1 / (z.length * binWidth);
  const x = Array.from({ length: CURVE_POINTS }, (_, i) => REACH * ((2 * i) / (CURVE_POINTS - 1) - 1));
  const ceiling = 1.5 * Math.max(...heights, 0.4);
  const curve = (pdf: (at: number) => number, style: Plot.LineOptions): Plot.Line =>
    Plot.line(x, { x, y: x.map((at) => Math.min(pdf(at), ceiling)), ...style });
  const [fitted, normal] = [lawOf(model), ERROR_FAMILIES.normal.law([])];
  const { gaussian } = model.spec.errors;
  const own: LegendEntry = {
    label: `Fitted ${result.model.distribution}`,
    colour: seriesColour(0),
    mark: "line",
  };
  const beyond = z.length - inside.length;
  return {
    name: "residual-density",
    title: "Density of the residuals",
    caption: `${beyond > 0 ? `The axis leaves out ${counted(beyond, "residual")} beyond ±${REACH}.` : "Every residual is shown."}${firstOnly(shown)}`,
    size: "half",
    legend: [
      { label: "Residuals", colour: colour("data"), mark: "area", opacity: 0.45 },
      ...(gaussian ? [] : [own]),
      { label: "Normal", colour: colour("text"), mark: "dashes" },
    ],
    plot: () => ({
      x: { label: "Standardised residual (standard deviations)", domain: [-REACH, REACH] },
      y: { label: "Density" },
      marks: [
        Plot.rectY(heights, {
          x1: (_, i) => i * binWidth - REACH,
          x2: (_, i) => (i + 1) * binWidth - REACH,
          y: heights,
          fill: colour("data"),
          fillOpacity: 0.45,
        }),
        curve((at) => normal.pdf(at), { stroke: colour("text"), strokeDasharray: DASHES, strokeWidth: 1 }),
        gaussian ? null : curve((at) => fitted.pdf(at), { stroke: seriesColour(0), strokeWidth: 1.8 }),
      ],
    }),
  };
}
