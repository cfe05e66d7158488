// The memory of a pass over several series, for both languages.
//
// A panel holds one column for each series, padded with zeros to whole groups of dates. The panels lie one after another.

/** Dates in a group. Their matrices are factored side by side, one date in each lane. */
export const LANES = 8;

/** The standardised returns z. */
export const DATA = 0;
/** x, whose outer product moves Q. */
export const NEWS = 1;
/** n = min(z, 0) */
export const FALLS = 2;
/** The slope of the log-likelihood in z, with Q held. */
export const DATA_SLOPE = 3;
/** Λ[t+1]·x[t] and Λ[t+1]·n[t], where Λ[t] is the slope in Q[t], through all later dates. */
export const NEWS_PULL = 4;
export const FALL_PULL = 5;
export const PANELS = 6;

/** Sums over the dates: Λ[t+1]:Q[t], and the slope in the shape. */
export const MEMORY_SUM = 0;
export const SHAPE_SUM = 1;
export const SUMS = 2;
