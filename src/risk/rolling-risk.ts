// The forecast of one row of a rolling run: exact for the next return, and simulated for a sum of several.
import { lawOf } from "../model/terms.js";
import type { Regressors } from "../model/regressors.js";
import type { Fit } from "../result/fit.js";
import { historicalErrors } from "../simulate/resample.js";
import { expectationsOf } from "./forecast.js";
import { gainOf, gainsOf, lawLosses, sampleLosses, scaleLosses, type Losses, type Side } from "./losses.js";
import type { Position } from "./moving-fit.js";
import { expectedVariances, outlookWith, simulator } from "./outlook.js";

export interface RowForecast {
  mean: number;
  variance: number;
  /** One for each level. */
  losses: Losses[];
  cdf(realised: number): number;
}

interface Design {
  levels: readonly number[];
  side: Side;
  historical: boolean;
  horizon: number;
  paths: number;
  seed: number;
}

/** What a fit says about the errors. `past` is its residuals, if they stand in for the distribution. */
type Tails = Pick<RowForecast, "losses" | "cdf"> & { fit: Fit; past?: Float64Array };

function empirical(outcomes: Float64Array, { levels, side }: Design): Pick<RowForecast, "losses" | "cdf"> {
  const gains = gainsOf(side, outcomes);
  return {
    losses: levels.map((level) => sampleLosses(gains, level)),
    cdf(realised) {
      let below = 0;
      for (let i = 0; i < outcomes.length; i++) if (outcomes[i] <= realised) below++;
      return below / outcomes.length;
    },
  };
}

function tailsOf({ fit, model }: Position, design: Design): Tails {
  if (design.historical) {
    const past = historicalErrors(fit);
    return { fit, past, ...empirical(past, design) };
  }
  const law = lawOf(model);
  const losses = design.levels.map((level) => lawLosses(law, level, design.side));
  return { fit, losses, cdf: (z) => Math.min(law.cdf(z), 1) };
}

/** Each row simulates from a stream of its own, so that the errors of the simulation average out over the rows. */
export function rowForecaster(
  design: Design,
): (position: Position, row: number, future: () => Regressors) => RowForecast {
  const { side, historical, horizon, paths, seed } = design;
  let latest: Tails | undefined;
  return (position, row, future) => {
    const tails = (latest = latest?.fit === position.fit ? latest : tailsOf(position, design));
    const { carried, model, mean, variance } = position;
    if (horizon === 1) {
      const losses = tails.losses.map((own) => scaleLosses(own, gainOf(side, mean), variance));
      return {
        mean,
        variance,
        losses,
        cdf: (realised) => tails.cdf((realised - mean) / Math.sqrt(variance)),
      };
    }
    const outlook = { ...outlookWith(carried, model, future(), horizon), errors: tails.past };
    const simulated = simulator(outlook, { horizon, method: "simulation", historical, seed, stream: row })(
      paths,
    );
    const { cumulativeMean, cumulativeVariance } = expectationsOf(
      outlook,
      expectedVariances(outlook),
      simulated,
    );
    return {
      mean: cumulativeMean[horizon - 1],
      variance: cumulativeVariance[horizon - 1],
      ...empirical(simulated.totals, design),
    };
  };
}
