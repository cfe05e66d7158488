import { expect, test } from "vitest";
import { dieboldMariano, mseLoss, qlikeLoss } from "../../src/risk/forecast-loss.js";
import {
  autoregress,
  expectNominalSize,
  expectPower,
  expectRefusal,
  expectResult,
} from "../diagnostics/support.js";
import { dem2gbp } from "../support/data.js";

const lossA = dem2gbp.slice(1, 201).map(Math.abs);
const lossB = dem2gbp.slice(201, 401).map(Math.abs);

test("the losses follow their formulas, also at a zero return", () => {
  expect(Array.from(qlikeLoss([0, -2], [3, 8]))).toEqual([Math.log(3), Math.log(8) + 0.5]);
  expect(Array.from(mseLoss([0, -2], [3, 8]))).toEqual([9, 16]);
});

test("without lags Diebold–Mariano is SciPy's paired t test", () => {
  expectResult(dieboldMariano(lossA, lossB, { lags: 0 }), -1.580079097969414, 0.11567690083335047);
});

test.each([1, 1e-200, 1e200])(
  "it matches statsmodels' HAC t with Harvey's factor, in units of %d",
  (unit) => {
    const [a, b] = [lossA, lossB].map((losses) => losses.map((loss) => loss * unit));
    expectResult(dieboldMariano(a, b), -1.348684625707044, 0.17897109786116086);
    expectResult(dieboldMariano(b, a), 1.348684625707044, 0.17897109786116086);
  },
);

test("identical losses give no evidence, and the verdict names the smaller loss", () => {
  expect(dieboldMariano(lossA, lossA)).toMatchObject({ statistic: 0, pValue: 1 });
  expect(
    dieboldMariano(
      lossA,
      lossA.map((loss) => 2 * loss),
    ).verdict,
  ).toContain("first");
});

test("it has its nominal size on autocorrelated losses, and prefers the true variance", () => {
  expectNominalSize((random) => dieboldMariano(autoregress(random.normals(500), 0.3), random.normals(500)));
  expectPower((random) => {
    const errors = random.normals(500);
    return dieboldMariano(...[1, 2].map((h) => qlikeLoss(errors, Array(500).fill(h))));
  });
});

test("bad input is refused", () => {
  expectRefusal(() => qlikeLoss([1, 1], [1, 0]), "invalid-data", "variances[1] is 0");
  expectRefusal(() => dieboldMariano(lossA, [1, 2]), "invalid-data", "lossB has 2");
  expectRefusal(() => dieboldMariano([1, 2, 3], [2, 3, 4]), "constant-series", "always -1");
});
