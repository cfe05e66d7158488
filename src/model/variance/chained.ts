// Coordinates for parameters whose bounds depend on each other. They are taken in order, and each free one is
// searched as its share, from 0 to 1, of the interval that those before it and the fixed ones leave.
import type { Params } from "../../input/parameters.js";
import type { Terms } from "../../kernel/index.js";
import { constant, larger, minus, plus, times, ZERO, type Jet } from "../../numeric/jet.js";
import type { Coordinates, Parameter } from "./family.js";

export interface Link {
  parameter: Parameter;
  /** `of` gives a parameter that comes earlier or is fixed, and zero for any other. */
  interval(of: (parameter: Parameter) => Jet): [lower: Jet, upper: Jet];
  /** What it means that the estimate is at the top of that interval. */
  atTop: string;
}

export function chainedCoordinates(
  links: readonly Link[],
  fixed: Params,
  boundsOf: Coordinates["boundsOf"],
  toTerms: (terms: Terms) => void,
): Coordinates {
  const free = links.filter(({ parameter }) => !(parameter.name in fixed));
  function intervalOf(terms: Terms, at: number): [lower: Jet, width: Jet] {
    const isKnown = (own: Parameter): boolean => free.findIndex(({ parameter }) => parameter === own) < at;
    const [lower, upper] = free[at].interval((own) => (isKnown(own) ? terms[own.group][own.index] : ZERO));
    return [lower, larger(ZERO, minus(upper, lower))];
  }
  function toParameters(terms: Terms): void {
    free.forEach(({ parameter: { group, index } }, at) => {
      const [lower, width] = intervalOf(terms, at);
      terms[group][index] = plus(lower, times(terms[group][index], width));
    });
  }
  return {
    boundsOf(parameter) {
      const link = free.find((own) => own.parameter === parameter);
      if (!link) return boundsOf(parameter);
      return { lower: 0, upper: 1, describe: (_, atLower) => (atLower ? undefined : link.atTop) };
    },
    toParameters,
    toTerms(terms) {
      toParameters(terms);
      toTerms(terms);
    },
    fromParameters(terms) {
      for (let at = free.length - 1; at >= 0; at--) {
        const [{ group, index }, [lower, width]] = [free[at].parameter, intervalOf(terms, at)];
        terms[group][index] = constant(
          width.value > 0 ? (terms[group][index].value - lower.value) / width.value : 0.5,
        );
      }
    },
  };
}
