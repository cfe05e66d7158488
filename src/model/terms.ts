// A model's coefficients as the kernel takes them, by slot. They are jets, so that estimation gets its
// chain rule from the same formulas that everything else evaluates with constants.
import { absoluteMoments, type AbsoluteMoments } from "../distribution/absolute-moments.js";
import { uploadDensity } from "../distribution/upload.js";
import { layout, setInput, setParameter, setSetting, setStructure } from "../kernel/model.js";
import { constant, minus, ONE, plus, sum, times, ZERO, type Jet } from "../numeric/jet.js";
import { groupOf, isExponential, type Specification } from "./specification.js";

export type Terms = Jet[];

/** δ, the power of the news. */
export function powerOf({ family, slots }: Specification, terms: Terms): Jet {
  return family.power === "estimated" ? terms[slots[layout.DELTA]] : constant(family.power);
}

export function newsMoments(spec: Specification, terms: Terms): AbsoluteMoments {
  return absoluteMoments(spec.errors, groupOf(spec, terms, layout.SHAPE), powerOf(spec, terms));
}

export function totalOf({ slots }: Specification, terms: Terms, group: number): Jet {
  let total = ZERO;
  for (let slot = slots[group]; slot < slots[group + 1]; slot++)
    total = total === ZERO ? terms[slot] : plus(total, terms[slot]);
  return total;
}

/** Σβ for EGARCH; otherwise Σα·E|z|^δ + Σγ·E[|z|^δ·1[z < 0]] + Σβ. */
export function persistenceOf(spec: Specification, terms: Terms, moments?: AbsoluteMoments): Jet {
  const memory = totalOf(spec, terms, layout.BETA);
  if (isExponential(spec)) return memory;
  const alpha = totalOf(spec, terms, layout.ALPHA);
  if (spec.family.power === 2 && !spec.family.gamma) return plus(alpha, memory);
  const { size, sign } = moments ?? newsMoments(spec, terms);
  if (size.value === Infinity) return size;
  return plus(plus(times(alpha, size), times(totalOf(spec, terms, layout.GAMMA), sign)), memory);
}

/** Converts one lag's alpha and gamma, in place, between the family's form and the kernel's. */
export function convertNews(
  spec: Specification,
  terms: Terms,
  lag: number,
  direction: "toKernel" | "fromKernel",
): void {
  const [alpha, gamma] = [spec.slots[layout.ALPHA] + lag, spec.slots[layout.GAMMA] + lag];
  if (spec.family.news)
    [terms[alpha], terms[gamma]] = spec.family.news[direction](
      terms[alpha],
      terms[gamma],
      powerOf(spec, terms),
    );
}

/** Fills in the terms that follow from the others: EGARCH's E|z|, and IGARCH's last beta. */
export function deriveTerms(spec: Specification, terms: Terms): void {
  if (isExponential(spec)) terms[spec.slots[layout.CENTRE]] = newsMoments(spec, terms).size;
  if (spec.family.integrated) {
    const last = spec.slots[layout.BETA + 1] - 1;
    const rest = minus(ONE, sum(terms.slice(spec.slots[layout.ALPHA], last)));
    terms[last] = Math.abs(rest.value) < 1e-12 ? { ...rest, value: 0 } : rest;
  }
}

const PRESAMPLE_CODES = {
  sample: layout.FROM_SAMPLE,
  first: layout.FROM_FIRST,
  backcast: layout.FROM_BACKCAST,
};

export function uploadStructure({ slots, family, errors, presample }: Specification): void {
  setStructure({ slots, recursion: family.recursion, base: errors.base.code });
  setSetting(layout.PRESAMPLE, PRESAMPLE_CODES[presample]);
  if (errors.parameters.length === 0) uploadDensity(errors, [], false);
}

export function uploadTerms(spec: Specification, terms: Terms, withDerivatives: boolean): void {
  for (let slot = 0; slot < terms.length; slot++) setParameter(slot, terms[slot].value);
  setInput(layout.POWER, powerOf(spec, terms).value);
  if (spec.errors.parameters.length > 0)
    uploadDensity(spec.errors, valuesOf(spec, terms, layout.SHAPE), withDerivatives);
}

export function valuesOf(spec: Specification, terms: Terms, group: number): number[] {
  return groupOf(spec, terms, group).map(({ value }) => value);
}
