// Tells the kernel which model to run. The kernel holds one model at a time.
import * as layout from "../../assembly/layout.js";
import { heap, indexOf, integerHeap, kernel } from "./wasm.js";

export { layout };

export interface Structure {
  /** The first slot of each group of parameters, then the number of slots. */
  slots: readonly number[];
  recursion: number;
  base: number;
}

/** The last values before a series or a path starts, oldest first. */
export interface History {
  deviations: ArrayLike<number>;
  residuals: ArrayLike<number>;
  /** These two are net of the scale regressors. */
  scaledResiduals: ArrayLike<number>;
  variances: ArrayLike<number>;
}

/** The least and the most that a variance may be, net of the scale regressors. */
export type VarianceBounds = [floor: number, ceiling: number];

/** Keeps 0/0 out of the score of a residual that is exactly zero, and changes nothing else. */
export const LEAST_SOFTENING = 1e-30;

let fixedArrays: { settings: number; inputs: number; outputs: number; parameters: number } | undefined;

function arrays(): NonNullable<typeof fixedArrays> {
  return (fixedArrays ??= {
    settings: kernel().addressOf(layout.SETTINGS_ARRAY, 0) >>> 2,
    inputs: indexOf(kernel().addressOf(layout.INPUTS_ARRAY, 0)),
    outputs: indexOf(kernel().addressOf(layout.OUTPUTS_ARRAY, 0)),
    parameters: indexOf(kernel().addressOf(layout.PARAMETERS_ARRAY, 0)),
  });
}

export function setSetting(name: number, value: number): void {
  integerHeap()[arrays().settings + name] = value;
}

export function setInput(name: number, value: number): void {
  heap()[arrays().inputs + name] = value;
}

export function setParameter(slot: number, value: number): void {
  heap()[arrays().parameters + slot] = value;
}

export function output(name: number): number {
  return heap()[arrays().outputs + name];
}

/** Starts a new model, with every other setting at its default. */
export function setStructure({ slots, recursion, base }: Structure): void {
  for (let name = 0; name < layout.SETTING_COUNT; name++)
    setSetting(name, name < slots.length ? slots[name] : 0);
  setSetting(layout.RECURSION, recursion);
  setSetting(layout.BASE, base);
  setInput(layout.SOFTENING, LEAST_SOFTENING);
}

function setPast(name: number, values: ArrayLike<number>): void {
  for (let lag = 1; lag <= layout.MAX_LAG; lag++)
    setInput(name + layout.MAX_LAG - lag, lag <= values.length ? values[values.length - lag] : 0);
}

export function setHistory({ deviations, residuals, scaledResiduals, variances }: History): void {
  setPast(layout.PAST_DEVIATIONS, deviations);
  setPast(layout.PAST_RESIDUALS, residuals);
  setPast(layout.PAST_SCALED_RESIDUALS, scaledResiduals);
  setPast(layout.PAST_VARIANCES, variances);
}

export function setBounds(bounds: VarianceBounds | undefined): void {
  setSetting(layout.BOUNDED, Number(bounds !== undefined));
  setInput(layout.VARIANCE_FLOOR, bounds?.[0] ?? 0);
  setInput(layout.VARIANCE_CEILING, bounds?.[1] ?? Infinity);
}
