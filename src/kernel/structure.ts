// The kernel holds one model at a time. A handle claims it, and is refused once another has.
import * as layout from "../../assembly/layout.js";
import type { Jet } from "../numeric/jet.js";
import { Jacobian } from "./jacobian.js";
import { bySlot, GROUPS, type Group, type Terms } from "./terms.js";
import { heap, indexOf, integerHeap, kernel } from "./wasm.js";

const BASES = {
  normal: layout.NORMAL,
  student: layout.STUDENT,
  ged: layout.GED,
  "generalized-t": layout.GENERALIZED_T,
  "johnson-su": layout.JOHNSON_SU,
  nig: layout.NIG,
};
const RISKS = {
  volatility: layout.OF_VOLATILITY,
  variance: layout.OF_VARIANCE,
  "log-variance": layout.OF_LOG_VARIANCE,
};
const PRESAMPLES = { sample: layout.FROM_SAMPLE, first: layout.FROM_FIRST, backcast: layout.FROM_BACKCAST };

export interface Structure {
  sizes: Partial<Record<Group, number>>;
  /** Its name in assembly/variance/index.ts. */
  recursion: `${string}Recursion`;
  presample: keyof typeof PRESAMPLES;
  /** The function of the variance that lambda multiplies in the mean. */
  inMean?: keyof typeof RISKS;
  /** How many lags a recursion with long memory reaches back. */
  truncation?: number;
  /** The density's base, how many shapes that has, and whether a skew follows them. */
  errors: { base: keyof typeof BASES; shapes: number; skewed: boolean };
}

/** log f(z) = logConstant + g(x), where x = exp(logSlope)·(z − mode) on each side. The jets are in the shapes. */
export interface Density {
  logConstant: Jet;
  mode: Jet;
  logSlopeLeft: Jet;
  logSlopeRight: Jet;
  /** E[g″], where g″ is unbounded at the mode. */
  kinkCurvature?: number;
  /** For sampling only: with probability `weight`, a draw is moved by `gap`. */
  mixture?: { weight: number; gap: number };
}

export interface Coefficients {
  terms: Terms;
  /** The power of the residuals in the news. */
  power: number;
  density: Density;
}

/** The last values before a series or a path starts, oldest first. */
export interface Past {
  deviations: readonly number[];
  residuals: readonly number[];
  /** These two are net of the scale regressors. */
  scaledResiduals: readonly number[];
  variances: readonly number[];
  /** Whatever else the recursion remembers. */
  own?: readonly number[];
}

/** The least and the most that a variance may be, net of the scale regressors. */
export type VarianceBounds = [floor: number, ceiling: number];

let fixedArrays: { settings: number; inputs: number; outputs: number; parameters: number } | undefined;

function arrays(): NonNullable<typeof fixedArrays> {
  return (fixedArrays ??= {
    settings: 2 * locate(layout.SETTINGS_ARRAY),
    inputs: locate(layout.INPUTS_ARRAY),
    outputs: locate(layout.OUTPUTS_ARRAY),
    parameters: locate(layout.PARAMETERS_ARRAY),
  });
}

/** Where one of the kernel's arrays starts in {@link heap}. */
export function locate(array: number, index = 0): number {
  return indexOf(kernel().addressOf(array, index));
}

export function setSetting(name: number, value: number | boolean): void {
  integerHeap()[arrays().settings + name] = Number(value);
}

export function setInput(name: number, value: number): void {
  heap()[arrays().inputs + name] = value;
}

export function output(name: number): number {
  return heap()[arrays().outputs + name];
}

function setLags(name: number, values: readonly number[]): void {
  for (let lag = 1; lag <= layout.MAX_LAG; lag++) setInput(name + layout.MAX_LAG - lag, values.at(-lag) ?? 0);
}

export function setPast({ deviations, residuals, scaledResiduals, variances, own = [] }: Past): void {
  heap().set(own, arrays().inputs + layout.PAST_OWN_END - own.length);
  setLags(layout.PAST_DEVIATIONS, deviations);
  setLags(layout.PAST_RESIDUALS, residuals);
  setLags(layout.PAST_SCALED_RESIDUALS, scaledResiduals);
  setLags(layout.PAST_VARIANCES, variances);
}

export function setBounds(bounds: VarianceBounds | undefined): void {
  setSetting(layout.BOUNDED, bounds !== undefined);
  setInput(layout.VARIANCE_FLOOR, bounds?.[0] ?? 0);
  setInput(layout.VARIANCE_CEILING, bounds?.[1] ?? Infinity);
}

function setJet(name: number, { value, slopes, curves }: Jet, size: number): void {
  setInput(name, value);
  for (let i = 0; i < size; i++) {
    setInput(name + 1 + i, slopes === null ? 0 : slopes[i]);
    for (let j = 0; j < size; j++)
      setInput(name + 1 + (1 + i) * layout.MAX_SHAPES + j, curves === null ? 0 : curves[i * size + j]);
  }
}

let claims = 0;

export abstract class Handle {
  private readonly claim = ++claims;
  private density: Density | undefined;
  private terms: Terms | undefined;
  private jacobian = new Jacobian([]);

  /** Every setting that the structure does not name starts at zero. */
  constructor({ sizes, recursion, presample, inMean, truncation, errors }: Structure) {
    integerHeap().fill(0, arrays().settings, arrays().settings + layout.SETTING_COUNT);
    let slot = 0;
    for (let group = 0; group < layout.SHAPE; group++)
      setSetting(group + 1, (slot += sizes[GROUPS[group]] ?? 0));
    setSetting(layout.SKEW, slot + errors.shapes);
    setSetting(layout.SLOT_COUNT, slot + errors.shapes + Number(errors.skewed));
    setSetting(layout.BASE, BASES[errors.base]);
    setSetting(layout.PRESAMPLE, PRESAMPLES[presample]);
    if (inMean) setSetting(layout.IN_MEAN, RISKS[inMean]);
    if (truncation) setSetting(layout.TRUNCATION, truncation);
    kernel()[recursion]();
  }

  get isCurrent(): boolean {
    return this.claim === claims;
  }

  protected check(): void {
    if (!this.isCurrent)
      throw new Error("The kernel has loaded another series or simulation since this one.");
  }

  /** Terms that come again may have new values, but the same jets. */
  protected upload({ terms, power, density }: Coefficients): Jacobian {
    this.check();
    if (terms !== this.terms) this.jacobian = new Jacobian(bySlot((this.terms = terms)));
    const { slots } = this.jacobian;
    const memory = heap();
    const at = arrays().parameters;
    for (let slot = 0; slot < slots.length; slot++) memory[at + slot] = slots[slot].value;
    setInput(layout.POWER, power);
    if (density === this.density) return this.jacobian;
    this.density = density;
    setJet(layout.LOG_CONSTANT, density.logConstant, terms.shape.length);
    setJet(layout.MODE, density.mode, terms.shape.length);
    setJet(layout.LOG_SLOPE_LEFT, density.logSlopeLeft, terms.shape.length);
    setJet(layout.LOG_SLOPE_RIGHT, density.logSlopeRight, terms.shape.length);
    setInput(layout.KINK_CURVATURE, density.kinkCurvature ?? 0);
    setInput(layout.MIXTURE_WEIGHT, density.mixture?.weight ?? 0);
    setInput(layout.MIXTURE_GAP, density.mixture?.gap ?? 0);
    return this.jacobian;
  }
}
