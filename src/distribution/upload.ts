// Hands an error distribution's constants to the kernel.
import { layout, setInput } from "../kernel/model.js";
import { affine, constant, variables, type Jet } from "../numeric/jet.js";
import { ln } from "../numeric/special.js";
import { mixture } from "./mixture.js";
import type { ErrorFamily } from "./registry.js";
import { place } from "./skew.js";

function setJet(name: number, { value, slopes, curves }: Jet, size: number): void {
  setInput(name, value);
  for (let i = 0; i < size; i++) {
    setInput(name + 1 + i, slopes === null ? 0 : slopes[i]);
    for (let j = 0; j < size; j++)
      setInput(name + 1 + (1 + i) * layout.MAX_SHAPES + j, curves === null ? 0 : curves[i * size + j]);
  }
}

/** `values` follows the family's parameters. Derivatives in them are needed only to differentiate. */
export function uploadDensity(
  errors: ErrorFamily,
  values: readonly number[],
  withDerivatives: boolean,
): void {
  const { base, form } = errors;
  const count = base.parameters.length;
  const jets = withDerivatives ? variables(values) : values.map(constant);
  let placement = place(base, jets.slice(0, count), form === "skewed" ? jets[count] : undefined);
  setInput(layout.MIXTURE_WEIGHT, 0);
  if (form === "mixture") {
    const { weight, deviation, centre, gap } = mixture(values[count], values[count + 1]);
    placement = {
      ...placement,
      mode: constant(centre),
      logSlopeRight: affine(ln(deviation), 1, placement.logSlopeRight),
    };
    setInput(layout.MIXTURE_WEIGHT, weight);
    setInput(layout.MIXTURE_GAP, gap);
  }
  setJet(layout.LOG_CONSTANT, placement.logConstant, values.length);
  setJet(layout.MODE, placement.mode, values.length);
  setJet(layout.LOG_SLOPE_LEFT, placement.logSlopeLeft, values.length);
  setJet(layout.LOG_SLOPE_RIGHT, placement.logSlopeRight, values.length);
  const kinked = base.peak !== undefined && base.peak.exponent(values) < 2;
  setInput(layout.KINK_CURVATURE, kinked ? base.peak!.expectedCurvature(values) : 0);
}
