import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { filter, fit, forecast, signBias } from "../../src/index.js";
import { dem2gbp, dow } from "../support/data.js";
import { valuesLike, worstError } from "../support/models.js";

// Fiorentini, Calzolari and Panattoni (1996), as McCullough and Renfro (1998) give them to six digits.
describe("the Fiorentini benchmark", () => {
  const params = { mu: -0.00619041, omega: 0.0107613, alpha1: 0.153134, beta1: 0.805974 };
  it.each([
    ["hessian", [0.00846212, 0.00285271, 0.0265228, 0.0335527]],
    ["opg", [0.00843359, 0.00132298, 0.0139737, 0.0165604]],
    ["sandwich", [0.00918935, 0.00649319, 0.0535317, 0.0724614]],
  ])("with %s standard errors", (covariance, errors) => {
    const result = fit(dem2gbp, { covariance });
    expect(worstError(valuesLike(result.params, params), Object.values(params))).toBeLessThan(1e-5);
    expect(worstError(valuesLike(result.standardErrors, params), errors)).toBeLessThan(1e-5);
    expect(result).toMatchObject({ status: "converged", warnings: [] });
  });
});

// Fits by rugarch 1.5-6 and arch 8.0.0.
const peerFits = JSON.parse(readFileSync(new URL("../fixtures/peer-fits.json", import.meta.url), "utf8"));

it.each(peerFits.map((peer) => [`${peer.source} on ${peer.data}, ${JSON.stringify(peer.options)}`, peer]))(
  "matches %s",
  (_, peer) => {
    const returns = { dem2gbp, dow }[peer.data];
    const { mean, variance, distribution, presample } = peer.options;
    const filtered = filter(returns, { mean, variance, distribution, presample, params: peer.params });
    expect(filtered.logLikelihood).toBeCloseTo(peer.logLikelihood, 5);
    expect(fit(returns, peer.options).logLikelihood).toBeGreaterThan(peer.logLikelihood - 5e-3);
    if (!peer.forecast) return;
    const ahead = forecast(filtered, { horizon: peer.forecast.mean.length });
    expect(
      worstError([...ahead.mean, ...ahead.variance], [...peer.forecast.mean, ...peer.forecast.variance]),
    ).toBeLessThan(1e-6);
    const statistics = Object.values(signBias(filtered)).map(({ statistic }) => Math.abs(statistic));
    expect(worstError(statistics, peer.signBias, 0.01)).toBeLessThan(1e-4);
  },
);

// By the same peers, with the component model's figures restated for a start at s².
const furtherFits = JSON.parse(
  readFileSync(new URL("../fixtures/further-peer-fits.json", import.meta.url), "utf8"),
);

it.each(furtherFits.map((peer) => [`${peer.source} on dow, ${JSON.stringify(peer.options)}`, peer]))(
  "matches %s",
  (_, peer) => {
    const filtered = filter(dow, { ...peer.options, params: peer.params });
    expect(filtered.logLikelihood).toBeCloseTo(peer.logLikelihood, 4);
    expect(
      worstError(forecast(filtered, { horizon: peer.forecast.length }).variance, peer.forecast),
    ).toBeLessThan(1e-5);
    expect(fit(dow, peer.options).logLikelihood).toBeGreaterThan(peer.logLikelihood - 5e-3);
  },
);
