// Numbers that carry their first and second derivatives. The few scalar formulas between the search
// coordinates and the kernel are written once on jets, and the chain rule comes out exact.
import { unitVector, zeros, type Matrix } from "./matrix.js";
import * as special from "./special.js";

export interface Jet {
  readonly value: number;
  /** The gradient; null for a constant. */
  readonly slopes: readonly number[] | null;
  /** The Hessian; null for a constant or a linear function. */
  readonly curves: Readonly<Matrix> | null;
}

export function constant(value: number): Jet {
  return { value, slopes: null, curves: null };
}

export const ZERO = constant(0);
export const ONE = constant(1);

/** The independent variables, in order. */
export function variables(values: readonly number[]): Jet[] {
  return values.map((value, i) => ({ value, slopes: unitVector(values.length, i), curves: null }));
}

type Terms = readonly number[] | null;

function blend(p: number, a: Terms, q: number, b: Terms): number[] | null {
  if (a === null) return b === null ? null : blend(q, b, 0, null);
  const result = a.slice();
  for (let i = 0; i < a.length; i++) result[i] = b === null ? p * a[i] : p * a[i] + q * b[i];
  return result;
}

/** curves + weight·(a·b′ + b·a′), in place when there are curves already. */
function addSymmetric(curves: Matrix | null, weight: number, a: Terms, b: Terms): Matrix | null {
  if (a === null || b === null || weight === 0) return curves;
  const size = a.length;
  const result = curves ?? zeros(size * size);
  for (let i = 0; i < size; i++) {
    if (a[i] === 0) continue;
    for (let j = 0; j < size; j++) {
      const term = weight * a[i] * b[j];
      result[i * size + j] += term;
      result[j * size + i] += term;
    }
  }
  return result;
}

/** p·a + q·b */
export function linear(p: number, a: Jet, q: number, b: Jet): Jet {
  const value = p * a.value + q * b.value;
  return { value, slopes: blend(p, a.slopes, q, b.slopes), curves: blend(p, a.curves, q, b.curves) };
}

export function plus(a: Jet, b: Jet): Jet {
  return linear(1, a, 1, b);
}

export function minus(a: Jet, b: Jet): Jet {
  return linear(1, a, -1, b);
}

/** offset + factor·a */
export function affine(offset: number, factor: number, a: Jet): Jet {
  return linear(offset, ONE, factor, a);
}

export function larger(a: Jet, b: Jet): Jet {
  return a.value > b.value ? a : b;
}

export function sum(terms: readonly Jet[]): Jet {
  return terms.length === 0 ? ZERO : terms.reduce(plus);
}

export function times(a: Jet, b: Jet): Jet {
  const curves = addSymmetric(blend(b.value, a.curves, a.value, b.curves), 1, a.slopes, b.slopes);
  return { value: a.value * b.value, slopes: blend(b.value, a.slopes, a.value, b.slopes), curves };
}

/** f(a), from f's value and its two derivatives there. */
function apply(a: Jet, value: number, first: number, second: number): Jet {
  const curves = addSymmetric(blend(first, a.curves, 0, null), second / 2, a.slopes, a.slopes);
  return { value, slopes: blend(first, a.slopes, 0, null), curves };
}

export function inverse(a: Jet): Jet {
  const r = 1 / a.value;
  return apply(a, r, -r * r, 2 * r * r * r);
}

export function over(a: Jet, b: Jet): Jet {
  return times(a, inverse(b));
}

export function exp(a: Jet): Jet {
  const value = special.exp(a.value);
  return apply(a, value, value, value);
}

export function log(a: Jet): Jet {
  return apply(a, special.ln(a.value), 1 / a.value, -1 / (a.value * a.value));
}

/** a^b for a ≥ 0. Zero is a bound of every such a, so it counts as a constant. */
export function power(a: Jet, b: Jet): Jet {
  if (b.slopes === null && b.value === 1) return a;
  return a.value <= 0 ? ZERO : exp(times(b, log(a)));
}

export function logGamma(a: Jet): Jet {
  const value = special.gammaln(a.value);
  return a.slopes === null
    ? constant(value)
    : apply(a, value, special.digamma(a.value), special.trigamma(a.value));
}

/** A function of `args`, from its derivatives in them. */
function chain({ value, slopes: first, curves: second }: Jet, args: readonly Jet[]): Jet {
  let [slopes, curves]: (number[] | null)[] = [null, null];
  for (let i = 0; first !== null && i < args.length; i++) {
    if (args[i].slopes === null) continue;
    slopes = blend(1, slopes, first[i], args[i].slopes);
    if (args[i].curves !== null) curves = blend(1, curves, first[i], args[i].curves);
    for (let j = 0; second !== null && j <= i; j++)
      curves = addSymmetric(
        curves,
        second[i * args.length + j] / (j < i ? 1 : 2),
        args[i].slopes,
        args[j].slopes,
      );
  }
  return { value, slopes, curves };
}

/** f(args), differentiated in its own few arguments first, which is far cheaper than in all the variables. */
export function compose(f: (args: Jet[]) => Jet, args: readonly Jet[]): Jet {
  const own = variables(args.map(({ value }) => value));
  return chain(f(args.map((arg, i) => (arg.slopes === null ? arg : own[i]))), args);
}

/** Balances truncation against rounding in a second difference. */
const STEP = 1e-4;

/** Smooth functions without closed-form derivatives, by central differences in the arguments that vary. */
export function lift(f: (args: number[]) => number[], args: readonly Jet[]): Jet[] {
  const steps = args.map(({ value }) => STEP * Math.max(1, Math.abs(value)));
  const at = (sign: number, i: number, j = i): number[] =>
    f(args.map(({ value }, k) => (k === i || k === j ? value + sign * steps[k] : value)));
  const local = at(0, 0).map((value) => ({
    value,
    slopes: zeros(args.length),
    curves: zeros(args.length ** 2),
  }));
  const varying = [...args.keys()].filter((i) => args[i].slopes !== null);
  // Each pair comes after its two arguments alone, whose curvature is taken out of the diagonal move's.
  for (const i of varying)
    for (const j of varying.filter((other) => other <= i).reverse()) {
      const [up, down] = [at(1, i, j), at(-1, i, j)];
      local.forEach(({ value, slopes, curves }, k) => {
        const alone = (m: number): number => curves[m * args.length + m] * steps[m] ** 2;
        const bend = up[k] - 2 * value + down[k];
        if (i === j) slopes[i] = (up[k] - down[k]) / (2 * steps[i]);
        curves[i * args.length + j] =
          (i === j ? bend : (bend - alone(i) - alone(j)) / 2) / (steps[i] * steps[j]);
      });
    }
  return local.map((own) => chain(own, args));
}
