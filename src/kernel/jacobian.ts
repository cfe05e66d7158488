// The chain rule from the kernel's slots to the n variables of the terms. Most slots move with one variable, or with
// none, so only the slopes that are not zero are kept.
import type { Jet } from "../numeric/jet.js";
import { zeros, type Matrix } from "../numeric/matrix.js";

/** Where an array by slot starts, in the kernel's memory or in a copy. */
export interface Place {
  memory: Float64Array;
  at: number;
}

export class Jacobian {
  private readonly entries: { slot: number; variable: number; slope: number }[] = [];

  constructor(readonly slots: readonly Jet[]) {
    for (let slot = 0; slot < slots.length; slot++) {
      const { slopes } = slots[slot];
      for (let variable = 0; slopes !== null && variable < slopes.length; variable++)
        if (slopes[variable] !== 0) this.entries.push({ slot, variable, slope: slopes[variable] });
    }
  }

  /** J′·g */
  carrySlopes({ memory, at }: Place, n: number): number[] {
    const { entries } = this;
    const result = zeros(n);
    for (let k = 0; k < entries.length; k++) {
      const { slot, variable, slope } = entries[k];
      result[variable] += memory[at + slot] * slope;
    }
    return result;
  }

  /** factor·J′·M·J */
  carryMatrix({ memory, at }: Place, n: number, factor: number): Matrix {
    const { entries, slots } = this;
    const result = zeros(n * n);
    for (let k = 0; k < entries.length; k++) {
      const weight = factor * entries[k].slope;
      const from = at + entries[k].slot * slots.length;
      const to = entries[k].variable * n;
      for (let m = 0; m < entries.length; m++) {
        const { slot, variable, slope } = entries[m];
        result[to + variable] += weight * memory[from + slot] * slope;
      }
    }
    return result;
  }
}
