import { EigenvalueDecomposition, Matrix } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { distribution } from "../../src/index.js";
import { crossProducts, eigen, PanelLikelihood } from "../../src/kernel/multivariate/index.js";
import { coefficientsOf, densityConstant, DYNAMICS } from "../../src/multivariate/dynamics.js";
import { fromEigen, rowsOf } from "../../src/multivariate/square.js";
import { sumOf } from "../../src/numeric/matrix.js";
import { twin } from "./support.js";

function noise(n, length) {
  const draw = (stream) => distribution("t", { shape: 6 }).sample(length, { seed: 3, stream });
  const common = draw(n);
  return Array.from({ length: n }, (_, i) => draw(i).map((own, t) => 0.8 * own + 0.6 * common[t]));
}

const CASES = ["dcc", "cdcc", "adcc", "bekk"].flatMap((dynamics) =>
  [0, 7].flatMap((shape) => [false, true].map((composite) => ({ dynamics, shape, composite }))),
);

// 18 series span two logarithms and several stretches, and 203 dates end within a group.
describe.each([
  ...CASES.map((own) => ({ ...own, n: 4 })),
  { dynamics: "adcc", shape: 7, composite: false, n: 18 },
])("$dynamics of $n series, shape $shape, composite $composite", ({ dynamics, shape, composite, n }) => {
  const z = noise(n, 203);
  const point = coefficientsOf({ a: 0.04, b: 0.88, g: dynamics === "adcc" ? 0.02 : 0, shape });
  const evaluate = (columns, at, wanted) =>
    PanelLikelihood.over(columns, { ...DYNAMICS[dynamics], composite }, (own) => own.evaluate(at, wanted));
  const valueAt = (columns, at) => sumOf(evaluate(columns, at, "value").byDate);
  const slope = (along) => (along(1e-6) - along(-1e-6)) / 2e-6;

  it("has the twin's likelihood", () => {
    const blocks = composite ? z.slice(1).map((column, i) => [z[i], column]) : [z];
    const constant = 203 * blocks.length * densityConstant(blocks[0].length, shape)[0];
    const expected = sumOf(blocks.map((block) => twin(block, dynamics, point).value));
    for (const wanted of ["value", "gradient"])
      expect(sumOf(evaluate(z, point, wanted).byDate) + constant).toBeCloseTo(expected, 8);
  });

  it("has the numerical slopes, in the parameters and in the data", () => {
    const { gradient, dataSlopes } = evaluate(z, point, "influence");
    for (const name of Object.keys(point).filter((own) => point[own] > 0))
      expect(gradient[name]).toBeCloseTo(
        slope((step) => valueAt(z, { ...point, [name]: point[name] + step })),
        4,
      );
    for (const [i, t] of [
      [0, 0],
      [1, 77],
      [2, 78],
      [3, 202],
    ])
      expect(dataSlopes[i][t]).toBeCloseTo(
        slope((step) => valueAt(z.with(i, z[i].with(t, z[i][t] + step)), point)),
        5,
      );
  });
});

it.each([
  [1, 5],
  [2, 9],
  [17, 60],
  [40, 12],
])("finds the eigenvalues and vectors of %i series of %i dates", (n, length) => {
  const matrix = crossProducts(noise(n, length), 1 / length);
  const { values, vectors } = eigen(matrix);
  const expected = new EigenvalueDecomposition(new Matrix(rowsOf(matrix))).realEigenvalues;
  expect([...values.toSorted()]).toEqual(expected.map((value) => expect.closeTo(value, 10)));
  expect([...fromEigen(values.map(Math.abs), vectors)]).toEqual(
    [...matrix].map((value) => expect.closeTo(value, 10)),
  );
});
