import { expect, test } from "vitest";
import { squaredBridgeTail } from "../../src/diagnostics/brownian-bridge.js";
import { alphaPValue, tauPValue } from "../../src/diagnostics/mackinnon.js";
import { expectNear } from "./support.js";

test.each([
  [0.02, 0.9969993856983981],
  [0.05, 0.876280931041351],
  [0.16, 0.36049341877637786],
  [0.17, 0.33399528183110827],
  [0.461, 0.05010712720175847],
  [2, 1.2780736265760595e-5],
])("one bridge at %d has SciPy's Cramér–von Mises tail", (x, tail) => {
  expectNear(squaredBridgeTail(x, 1), tail, 2e-6);
});

test.each([0.05, 0.3, 1 / 3, 1, 10, 100])(
  "two bridges at %d have the tail 2Σ(−1)^(j+1)·exp(−π²j²x/2)",
  (x) => {
    let tail = 0;
    for (let j = 1; j < 50; j++) tail -= 2 * (-1) ** j * Math.exp((-((Math.PI * j) ** 2) * x) / 2);
    expectNear(squaredBridgeTail(x, 2), tail, 2e-6);
  },
);

// Imhof's integral in NumPy, on the closed-form determinant 12(2 − √λ·sin √λ − 2cos √λ)/λ².
test.each([
  [0.03, 0.871871756801105],
  [0.07, 0.34656579667377085],
  [0.146, 0.05230204453601239],
  [0.3, 0.0016428631791716164],
])("the second-level bridge at %d", (x, tail) => {
  expectNear(squaredBridgeTail(x, 1, "linear"), tail, 1e-5);
});

// Hansen's simulated 5% points, as rugarch prints them.
test.each([
  [3, 1.01],
  [5, 1.47],
  [10, 2.54],
  [20, 4.52],
])("%d bridges exceed %d about 5% of the time", (dimensions, point) => {
  expect(squaredBridgeTail(point, dimensions)).toBeCloseTo(0.05, 2);
});

test.each([1, 4, 60])("the tail of %d bridges falls from 1 to 0 and integrates to the mean, m/6", (m) => {
  const step = (3 + m / 3) / 600;
  const tails = Array.from({ length: 600 }, (_, i) => squaredBridgeTail((i + 0.5) * step, m));
  expect(tails).toEqual(tails.toSorted((a, b) => b - a));
  expectNear(step * tails.reduce((sum, tail) => sum + tail), m / 6, 1e-4);
  expect([0, 1e6].map((x) => squaredBridgeTail(x, m))).toEqual([1, 0]);
});

// The asymptotic 1%, 5% and 10% points tabulated in arch.
test.each([
  ["constant", [-20.6245, -14.0931, -11.2501]],
  ["linear", [-29.3532, -21.71, -18.244]],
])("the %s alpha surface passes through the critical values", (trend, points) => {
  [0.01, 0.05, 0.1].forEach((level, i) => expectNear(alphaPValue(points[i], trend), level, 0.01));
});

test.each(["constant", "linear"])("the %s unit-root p-values rise from 0 to 1", (trend) => {
  for (const pValue of [tauPValue, alphaPValue]) {
    const values = Array.from({ length: 400 }, (_, i) => pValue((i - 300) / 5, trend));
    expect(values).toEqual(values.toSorted((a, b) => a - b));
    expect([pValue(-1e7, trend), pValue(1e3, trend)]).toEqual([0, 1]);
  }
});
