// When one fit is a restricted case of another.
import { placeIn } from "../../model/nesting.js";
import { OPTION_OF } from "../../model/regressors.js";
import type { Plan } from "../options.js";

function hasColumnsOf(small: Plan, large: Plan): boolean {
  const sameMeasure = Array.from(small.realized ?? []).every((value, t) => value === large.realized?.[t]);
  return (
    sameMeasure &&
    Object.values(OPTION_OF).every((option) =>
      Object.entries(small[option] ?? {}).every(([name, column]) => {
        const other = large[option]?.[name];
        return other !== undefined && Array.from(column).every((value, t) => value === other[t]);
      }),
    )
  );
}

/** Whether `small` is `large` with restrictions, and if so whether any of them is on an edge. */
export function nesting(small: Plan, large: Plan): "inside" | "edge" | undefined {
  const likelihoods = small.method === "ml" && large.method === "ml";
  const freer =
    (small.targeting === large.targeting || large.targeting === false) &&
    (small.stationary || !large.stationary);
  const sameFixed = Object.entries(large.fixed).every(([name, value]) => small.fixed[name] === value);
  const place =
    likelihoods && freer && sameFixed && hasColumnsOf(small, large) && placeIn(small.spec, large.spec);
  const fixedOnEdge = small.spec.parameters.some(
    ({ name, range }) => !(name in large.fixed) && range.includes(small.fixed[name]),
  );
  return place ? (fixedOnEdge ? "edge" : place) : undefined;
}
