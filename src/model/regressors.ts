// Regressor columns: their checks, and their way into the kernel.
import * as v from "valibot";
import { GarchError } from "../input/error.js";
import { suggest } from "../input/nearest.js";
import { expected, isRecord } from "../input/options.js";
import { readSeries } from "../input/series.js";
import { cholesky, meanOf, submatrix } from "../numeric/matrix.js";
import type { RegressorNames } from "./specification.js";

/** Columns by name, each with one value per observation. */
export type Columns = Record<string, ArrayLike<number>>;

/** Regressors enter on the row they are given in, so lag them yourself where they are not known in advance. */
export interface RegressorOptions {
  /** Their coefficients are named `mean.NAME`. */
  meanRegressors?: Columns;
  /** Their coefficients are named `variance.NAME`. */
  varianceRegressors?: Columns;
}

/** Checked copies of the columns. */
export interface Regressors {
  mean: Record<string, Float64Array>;
  variance: Record<string, Float64Array>;
}

const MOST_REGRESSORS = 50;
const EQUATIONS = ["mean", "variance"] as const;

const columnsSchema = v.optional(
  v.custom<Columns>(
    (value) => isRecord(value) && !ArrayBuffer.isView(value),
    expected("an object of columns by name"),
  ),
);
export const regressorFields = { meanRegressors: columnsSchema, varianceRegressors: columnsSchema };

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

export function namesOf({ mean, variance }: Regressors): RegressorNames {
  return { mean: Object.keys(mean), variance: Object.keys(variance) };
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
  return {
    mean: readColumns(options.meanRegressors, "meanRegressors", length, names?.mean),
    variance: readColumns(options.varianceRegressors, "varianceRegressors", length, names?.variance),
  };
}

/** Σ coefficient·column, or null without columns. */
export function effectOf(
  columns: Record<string, Float64Array>,
  coefficients: readonly number[],
): Float64Array | null {
  const list = Object.values(columns);
  if (list.length === 0) return null;
  return list[0].map((_, t) => list.reduce((sum, column, j) => sum + coefficients[j] * column[t], 0));
}

/** Throws at the first column that the constant and the columns before it already explain. */
export function checkIndependence(
  columns: Record<string, Float64Array>,
  option: string,
  withConstant: boolean,
): void {
  const names = Object.keys(columns);
  const centred = Object.values(columns).map((column) => {
    const mean = withConstant ? meanOf(column) : 0;
    return column.map((value) => value - mean);
  });
  const product = (a: Float64Array, b: Float64Array): number =>
    a.reduce((sum, value, t) => sum + value * b[t], 0);
  const gram = centred.flatMap((a) => centred.map((b) => product(a, b)));
  names.forEach((name, j) => {
    if (gram[j * names.length + j] <= 1e-24 * product(columns[name], columns[name]))
      invalid(`${option}.${name} is constant, so its effect cannot be estimated. Remove it.`);
    const leading = submatrix(gram, names.length, [...names.keys()].slice(0, j + 1));
    if (cholesky(leading, j + 1, 1e-10) === null)
      invalid(
        `${option}.${name} is collinear with the columns before it (${names.slice(0, j).join(", ")}). Remove one of them.`,
      );
  });
}
