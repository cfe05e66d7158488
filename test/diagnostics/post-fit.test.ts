import { describe, expect, test } from "vitest";
import { archLM } from "../../src/diagnostics/arch-lm.js";
import { goodnessOfFit } from "../../src/diagnostics/goodness-of-fit.js";
import { ljungBoxOfSquares } from "../../src/diagnostics/ljung-box.js";
import { nyblomTest } from "../../src/diagnostics/nyblom.js";
import { signBiasTests } from "../../src/diagnostics/sign-bias.js";
import { normalTail } from "../../src/numeric/tail-probability.js";
import { dem2gbp } from "../support/data.js";
import {
  clustered,
  draws,
  expectNear,
  expectNominalSize,
  expectPower,
  expectRefusal,
  expectResult,
  expectUsable,
} from "./support.js";

const signBiasAtUnitVariance = (z) =>
  signBiasTests(
    z,
    z.map(() => 1),
  );
const meanAndVarianceScores = (z) => ({ mu: z, omega: z.map((value) => value * value - 1) });

describe("sign bias", () => {
  test.each([1, 1e-100, 1e100])("matches rugarch 1.5-6's GARCH(1,1) on DEM/GBP, in units of %d", (unit) => {
    const [mu, omega, alpha, beta] = [
      -0.00618496283203622, 0.0107602194237092, 0.153406878316145, 0.805879786116665,
    ];
    const e = dem2gbp.map((r) => r - mu);
    const h = [e.reduce((sum, value) => sum + value * value, 0) / e.length];
    for (let t = 1; t < e.length; t++) h[t] = omega + alpha * e[t - 1] ** 2 + beta * h[t - 1];
    const result = signBiasTests(
      e.map((value) => value * unit),
      h.map((value) => value * unit ** 2),
    );
    const expected = {
      sign: 1.319164524421,
      negative: 0.24341515056494,
      positive: 0.666004014557116,
      joint: 2.87734273393804,
    };
    for (const [name, value] of Object.entries(expected))
      expectNear(Math.abs(result[name].statistic), value, 1e-8);
  });

  test.each(["sign", "negative", "positive", "joint"])("%s has its nominal size", (name) => {
    expectNominalSize((random) => signBiasAtUnitVariance(random.normals(400))[name]);
  });

  test("finds an effect on either side", () => {
    expectPower((random) => signBiasAtUnitVariance(clustered(random.normals(500), 0.6, 0)).negative);
    expectPower((random) => signBiasAtUnitVariance(clustered(random.normals(500), 0, 0.6)).positive);
  });

  test("drops the terms that the data cannot separate", () => {
    const result = signBiasAtUnitVariance(dem2gbp.map((r) => (r < 0 ? -0.3 : r)));
    expect(result.sign.verdict).toMatch(/^Not testable/);
    expect(result.negative.verdict).toMatch(/^Not testable/);
    expect(result.positive.verdict).not.toMatch(/^Not testable/);
    expect(result.joint.degreesOfFreedom).toBe(2);
  });

  test("refuses a variance that is not positive", () => {
    expectRefusal(
      () =>
        signBiasTests(
          dem2gbp,
          dem2gbp.map(() => 0),
        ),
      "invalid-data",
      "must be positive",
    );
  });
});

describe("Nyblom", () => {
  test("matches statsmodels' breaks_hansen for an AR(1) on DEM/GBP", () => {
    const lagged = Float64Array.from(dem2gbp.slice(0, -1));
    const e = lagged.map((r, t) => dem2gbp[t + 1] + 0.016342088083684522 - 0.009372618441823025 * r);
    const { joint } = nyblomTest({
      ...meanAndVarianceScores(e),
      ar1: e.map((value, t) => value * lagged[t]),
    });
    expectNear(joint.statistic, 3.2059855559368544);
    expect(joint.degreesOfFreedom).toBe(3);
  });

  test("one parameter's statistic is ΣS²/(T·Σg²)", () => {
    const { parameters } = nyblomTest({ mu: Float64Array.of(1, 1, -1, -1) });
    expectNear(parameters.mu.statistic, (1 + 4 + 1) / (4 * 4));
  });

  test("collinear, constant, shifted and rescaled scores change nothing", () => {
    const { mu, omega } = meanAndVarianceScores(draws(1).normals(500));
    const plain = nyblomTest({ mu, omega });
    const awkward = nyblomTest({
      mu: mu.map((g) => 1e200 * (g + 3)),
      omega: omega.map((g) => 1e-200 * g),
      alpha1: mu.map((g, t) => g - 2 * omega[t]),
      beta1: mu.map(() => 0.1),
    });
    expectResult(awkward.joint, plain.joint.statistic, plain.joint.pValue);
    expectNear(awkward.parameters.mu.statistic, plain.parameters.mu.statistic);
    expect(awkward.parameters.beta1.verdict).toMatch(/^Not testable/);
    expectUsable(nyblomTest({}).joint);
  });

  test("has its nominal size, and finds a break in variance", () => {
    expectNominalSize((random) => nyblomTest(meanAndVarianceScores(random.normals(300))).joint);
    const broken = (z) => meanAndVarianceScores(z.map((value, t) => (t < 150 ? value : 1.5 * value)));
    expectPower((random) => nyblomTest(broken(random.normals(300))).parameters.omega);
  });
});

describe("goodness of fit", () => {
  test("matches SciPy's chisquare on 20 groups", () => {
    const uniforms = dem2gbp.map((r) => normalTail(-r / 0.47));
    expectResult(goodnessOfFit(uniforms, { fitted: 1 }), 216.78014184397162, 4.306724497115215e-36);
  });

  test("counts 0 and 1 in the end groups, and uses fewer groups on a short series", () => {
    const result = goodnessOfFit(Array.from({ length: 20 }, (_, t) => t % 2));
    expect(result).toMatchObject({ groups: 4, degreesOfFreedom: 3, statistic: (4 * 5 ** 2) / 5 });
    expectRefusal(() => goodnessOfFit([0.5, 1.5]), "invalid-data", "uniforms[1] is 1.5");
  });

  test("has its nominal size and power", () => {
    expectNominalSize((random) => goodnessOfFit(random.uniforms(300)));
    expectPower((random) => goodnessOfFit(random.normals(300).map((z) => normalTail(1.5 * z))));
  });
});

test.each([
  ["half the residuals equal", (z, t) => (t % 2 ? -0.01 : z)],
  ["a 50-sigma outlier", (z, t) => (t === 100 ? -50 : z)],
  ["a huge first residual", (z, t) => (t === 0 ? 1e9 : z)],
  ["no negative residual", Math.abs],
  ["residuals of one size", Math.sign],
])("%s gives usable answers", (_, distort) => {
  const z = draws(5).normals(300).map(distort);
  const { joint, parameters } = nyblomTest(meanAndVarianceScores(z));
  const others = [ljungBoxOfSquares(z), archLM(z), goodnessOfFit(z.map(normalTail))];
  [joint, ...Object.values(parameters), ...Object.values(signBiasAtUnitVariance(z)), ...others].forEach(
    expectUsable,
  );
});
