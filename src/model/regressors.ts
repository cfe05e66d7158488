// Regressor columns: their checks, and their way into the kernel.
import * as v from "valibot";
import { GarchError } from "../input/error.js";
import { suggest } from "../input/nearest.js";
import { expected, isRecord } from "../input/options.js";
import { readSeries } from "../input/series.js";
import type { Jet } from "../numeric/jet.js";
import { cholesky, meanOf, submatrix } from "../numeric/matrix.js";
import { sumOfProducts } from "../numeric/sample-moments.js";

/** Columns by name, each with one value per observation. */
export type Columns = Record<string, ArrayLike<number>>;

/** Regressors enter on the row they are given in, so lag them yourself where they are not known in advance. */
export interface RegressorOptions {
  /** Their coefficients are named `mean.NAME`. */
  meanRegressors?: Columns;
  /** Their coefficients are named `variance.NAME`. */
  varianceRegressors?: Columns;
  /** They multiply the variance by exp(c′x), which keeps it positive. Their coefficients are named `scale.NAME`. */
  scaleRegressors?: Columns;
}

/** The columns that go with the returns. */
export interface ColumnOptions extends RegressorOptions {
  /** For realized GARCH: a measure of each period's variance, known at its end. It may be in any units. */
  realized?: ArrayLike<number>;
}

/** Checked copies of the columns. */
export interface Regressors {
  mean: Record<string, Float64Array>;
  variance: Record<string, Float64Array>;
  /** Absent if there are none. */
  scale?: Record<string, Float64Array>;
  /** The measure of a realized GARCH. */
  realized?: Float64Array;
}

const MOST_REGRESSORS = 50;

export const EQUATIONS = ["mean", "variance", "scale"] as const;
export type Equation = (typeof EQUATIONS)[number];
export type RegressorNames = Record<Equation, readonly string[]>;

export const OPTION_OF = {
  mean: "meanRegressors",
  variance: "varianceRegressors",
  scale: "scaleRegressors",
} as const;

export function byEquation<T>(valueOf: (equation: Equation) => T): Record<Equation, T> {
  return { mean: valueOf("mean"), variance: valueOf("variance"), scale: valueOf("scale") };
}

const columnsSchema = v.optional(
  v.custom<Columns>(
    (value) => isRecord(value) && !ArrayBuffer.isView(value),
    expected("an object of columns by name"),
  ),
);
export const regressorFields = {
  meanRegressors: columnsSchema,
  varianceRegressors: columnsSchema,
  scaleRegressors: columnsSchema,
};

export const columnFields = {
  ...regressorFields,
  realized: v.optional(v.custom<ArrayLike<number>>(() => true)),
};

function invalid(message: string): never {
  throw new GarchError("invalid-regressor", message);
}

export function checkRegressorCount(names: RegressorNames): void {
  for (const equation of EQUATIONS)
    if (names[equation].length > MOST_REGRESSORS)
      invalid(
        `There are ${names[equation].length} ${equation} regressors, but the limit is ${MOST_REGRESSORS}.`,
      );
}

/** The regressors that have a coefficient among these parameters. */
export function regressorsIn(parameters: readonly string[]): RegressorNames {
  return byEquation((equation) =>
    parameters.flatMap((key) => (key.startsWith(`${equation}.`) ? key.slice(equation.length + 1) : [])),
  );
}

export function hasRegressors({ mean, variance, scale }: RegressorNames): boolean {
  return mean.length + variance.length + scale.length > 0;
}

/** The same regressors, each with another column. `change` is also given the same column of `others`. */
export function mapColumns(
  regressors: Regressors,
  change: (column: Float64Array, other: Float64Array) => Float64Array,
  others = regressors,
): Regressors {
  const { scale, ...always } = byEquation((equation) => {
    const columns = Object.entries(regressors[equation] ?? {});
    return Object.fromEntries(
      columns.map(([name, column]) => [name, change(column, others[equation]![name])]),
    );
  });
  const realized = regressors.realized && { realized: change(regressors.realized, others.realized!) };
  return { ...always, ...(regressors.scale && { scale }), ...realized };
}

export function asOptions({
  mean,
  variance,
  scale,
  realized,
}: Partial<Record<Equation, Columns>> & Pick<ColumnOptions, "realized">): ColumnOptions {
  return {
    meanRegressors: mean,
    varianceRegressors: variance,
    scaleRegressors: scale,
    ...(realized && { realized }),
  };
}

function readColumns(
  columns: Columns | undefined,
  option: string,
  length: number,
  names?: readonly string[],
): Record<string, Float64Array> {
  if (columns === undefined && !names?.length) return {};
  const given = Object.keys(columns ?? {});
  const unknown = names && given.find((name) => !names.includes(name));
  if (unknown !== undefined)
    invalid(`${option}.${unknown} is not a regressor of this model. ${suggest(unknown, names ?? [])}`);
  return Object.fromEntries(
    (names ?? given).map((name) => {
      if (!given.includes(name))
        invalid(`The model has the regressor "${name}". Give its ${length} values as ${option}.${name}.`);
      const column = readSeries(columns![name], `${option}.${name}`, 0);
      if (column.length !== length)
        invalid(
          `${option}.${name} has ${column.length} values, but ${length} are needed, one per observation.`,
        );
      return [name, column];
    }),
  );
}

/** With `names`, exactly those columns must be given. */
export function readRegressors(
  options: RegressorOptions,
  length: number,
  names?: RegressorNames,
): Regressors {
  const mean = readColumns(options.meanRegressors, OPTION_OF.mean, length, names?.mean);
  const variance = readColumns(options.varianceRegressors, OPTION_OF.variance, length, names?.variance);
  const scale = readColumns(options.scaleRegressors, OPTION_OF.scale, length, names?.scale);
  return Object.keys(scale).length > 0 ? { mean, variance, scale } : { mean, variance };
}

/** Σ coefficient·column, or null without columns. */
export function effectOf(
  columns: Record<string, Float64Array> | undefined,
  coefficients: readonly Jet[],
): Float64Array | null {
  const list = Object.values(columns ?? {});
  if (list.length === 0) return null;
  return list[0].map((_, t) => list.reduce((sum, column, j) => sum + coefficients[j].value * column[t], 0));
}

/** A column whose effect cannot be estimated, and why. */
export interface Redundancy {
  equation: Equation;
  name: string;
  reason: string;
}

/** The columns that the constant and the columns before them already explain. */
export function redundantColumns(
  columns: Record<string, Float64Array>,
  equation: Equation,
  withConstant: boolean,
): Redundancy[] {
  const names = Object.keys(columns);
  const centred = Object.values(columns).map((column) => {
    const mean = withConstant ? meanOf(column) : 0;
    return column.map((value) => value - mean);
  });
  const gram = centred.flatMap((a) => centred.map((b) => sumOfProducts(a, b)));
  const kept: number[] = [];
  return names.flatMap((name, j) => {
    if (gram[j * names.length + j] <= 1e-24 * sumOfProducts(columns[name], columns[name]))
      return { equation, name, reason: "is constant, so its effect cannot be estimated. Remove it." };
    if (cholesky(submatrix(gram, names.length, [...kept, j]), kept.length + 1, 1e-10) === null) {
      const earlier = kept.map((i) => names[i]).join(", ");
      const reason = `is collinear with the columns before it (${earlier}). Remove one of them.`;
      return { equation, name, reason };
    }
    kept.push(j);
    return [];
  });
}

export function refuseRedundancy({ equation, name, reason }: Redundancy): never {
  return invalid(`${OPTION_OF[equation]}.${name} ${reason}`);
}
