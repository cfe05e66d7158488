// The names of every offset and code that crosses the boundary. AssemblyScript and TypeScript both import
// this file, so it holds nothing but whole-number constants.

/** Observations per block: the stages hand each other columns of this length, which stay in cache. */
export const BLOCK = 256;
/** The longest lag, and so the history kept in front of every series and column. */
export const MAX_LAG = 50;
export const MAX_TRUNCATION = 10_000;

// Settings (i32). The first entries are the slots at which each group of kernel parameters starts;
// a group ends where the next one starts, and may be empty.
export const MU = 0;
export const MEAN_REGRESSOR = 1;
export const AR = 2;
export const MA = 3;
/** The weight of the variance in the mean. */
export const LAMBDA = 4;
export const SCALE_REGRESSOR = 5;
export const DELTA = 6;
export const OMEGA = 7;
export const ALPHA = 8;
export const GAMMA = 9;
export const BETA = 10;
export const VARIANCE_REGRESSOR = 11;
/** Any further terms of a recursion, such as the E|z| that centres EGARCH's news. */
export const OWN = 12;
export const SHAPE = 13;
export const SKEW = 14;
export const SLOT_COUNT = 15;
export const LENGTH = 16;
export const BASE = 17;
export const PRESAMPLE = 18;
export const CRITERION = 19;
/** 1 when the OMEGA slot holds the factor k of the intercept k·mean(|ε|^δ). */
export const TARGETED = 20;
/** 1 to keep the observed curvature at kinks, where its expectation is otherwise used. */
export const OBSERVED_KINKS = 21;
/** 1 to take the general stages even where a fused loop exists. */
export const STAGED_ONLY = 22;
/** 1 when the returns and the mean regressors have one known value per AR lag before their start. */
export const HELD_BACK = 23;
/** 1 to keep the variance between its two bounds. Such a pass has no derivatives. */
export const BOUNDED = 24;
/** 1 to penalise a filter that does not forget its start. */
export const PENALISED = 25;
export const IN_MEAN = 26;
/** How many lags a recursion with long memory reaches back; otherwise 0. */
export const TRUNCATION = 27;
/** Set by the kernel once it has the returns in single precision. */
export const SEGMENTED = 28;
export const SETTING_COUNT = 29;

// Values of BASE.
export const NORMAL = 0;
export const STUDENT = 1;
export const GED = 2;
export const GENERALIZED_T = 3;
// These bases are not symmetric, and count their skew among their shapes.
export const JOHNSON_SU = 4;
export const NIG = 5;

// Values of IN_MEAN: the function of h that enters the mean, if any does.
export const OF_VOLATILITY = 1;
export const OF_VARIANCE = 2;
export const OF_LOG_VARIANCE = 3;

// Values of PRESAMPLE.
export const FROM_SAMPLE = 0;
export const FROM_FIRST = 1;
export const FROM_BACKCAST = 2;
export const FROM_HISTORY = 3;

// Values of CRITERION.
export const LIKELIHOOD = 0;
export const MEAN_SQUARES = 1;
export const VARIANCE_SQUARES = 2;
export const TANGENT_LIKELIHOOD = 3;

// What a pass computes besides the criterion's value, as bits.
export const WITH_GRADIENT = 1;
export const WITH_HESSIAN = 2;
export const WITH_OUTER_PRODUCT = 4;
/** The expected Hessian in place of the observed one. */
export const WITH_EXPECTATION = 8;
export const WITH_SCORES = 16;
/** Single precision will do, and no series is wanted. It goes with the Hessian and no outer product. */
export const MAY_APPROXIMATE = 32;

/** Shape and skew parameters together never number more than this. */
export const MAX_SHAPES = 3;
/** A jet holds a value, its slopes in the shape parameters, then the matrix of its second derivatives. */
const JET = 1 + MAX_SHAPES + MAX_SHAPES * MAX_SHAPES;

// Inputs (f64).
export const POWER = 0;
export const BACKCAST = 1;
/** E[g″(x)] of a base whose g″ is unbounded at 0; otherwise 0. */
export const KINK_CURVATURE = 2;
/** Added to x² where it divides, so that a residual at a cusp has a finite score. */
export const SOFTENING = 3;
/** The target's influence is a combination of |ε|^δ, its part for ε < 0, and σ^δ. */
export const INFLUENCE_OF_SIZE = 4;
export const INFLUENCE_OF_SIGN = 5;
export const INFLUENCE_OF_LEVEL = 6;
export const MIXTURE_WEIGHT = 7;
export const MIXTURE_GAP = 8;
export const VARIANCE_FLOOR = 9;
export const VARIANCE_CEILING = 10;
/** The LOG_GROWTH beyond which the penalty starts. */
export const GROWTH_LIMIT = 11;
/** The log of the variance's unit, which the log variance in the mean includes. */
export const LOG_UNIT = 12;
// Four jets give log f(z) = LOG_CONSTANT + g(x), with x = exp(LOG_SLOPE)·(z − MODE) on each side.
export const LOG_CONSTANT = 13;
export const MODE = LOG_CONSTANT + JET;
export const LOG_SLOPE_LEFT = MODE + JET;
export const LOG_SLOPE_RIGHT = LOG_SLOPE_LEFT + JET;
// The last MAX_LAG values before the series starts, oldest first.
export const PAST_DEVIATIONS = LOG_SLOPE_RIGHT + JET;
export const PAST_RESIDUALS = PAST_DEVIATIONS + MAX_LAG;
/** These two are net of the scale regressors. */
export const PAST_SCALED_RESIDUALS = PAST_RESIDUALS + MAX_LAG;
export const PAST_VARIANCES = PAST_SCALED_RESIDUALS + MAX_LAG;
/** Whatever else a recursion remembers ends here, with the newest value last. */
export const PAST_OWN_END = PAST_VARIANCES + MAX_LAG + MAX_TRUNCATION;
export const INPUT_COUNT = PAST_OWN_END;

// Outputs (f64) of scanning a series.
export const SERIES_MEAN = 0;
export const SERIES_VARIANCE = 1;
export const SERIES_MINIMUM = 2;
export const SERIES_MAXIMUM = 3;
export const SERIES_ZEROS = 4;
export const SERIES_AUTOCORRELATION = 5;
// Of a pass.
export const MEAN_SQUARE = 6;
/** mean(|ε|^δ), the moment that targeting matches. */
export const MEAN_SIZE = 7;
export const MEAN_LOG_VARIANCE = 8;
/** The log of the factor by which an error in the first variance has grown by the last. */
export const LOG_GROWTH = 9;
/** What the criterion was lowered by for that growth. */
export const PENALTY = 10;
/** How many variances were held at a bound. */
export const BOUNDED_COUNT = 11;
// Of summarising the standardised residuals.
export const RESIDUAL_KURTOSIS = 12;
export const LARGEST_SQUARE = 13;
export const RESIDUAL_SQUARE = 14;
export const SMALLEST_VARIANCE = 15;
/** Of a pass: the part of the criterion that is the likelihood of a realized measure. */
export const MEASUREMENT = 16;
/** 1 if the pass was in single precision. */
export const APPROXIMATED = 17;
export const OUTPUT_COUNT = 18;

/** The penalty is this times the square of the growth beyond its limit. */
export const GROWTH_PENALTY = 2;
/** The ceiling of the variance rises to this times each squared residual. */
export const CEILING_PER_SQUARE = 4;

// The arrays whose addresses the kernel tells.
export const SETTINGS_ARRAY = 0;
export const INPUTS_ARRAY = 1;
export const OUTPUTS_ARRAY = 2;
export const PARAMETERS_ARRAY = 3;
export const GRADIENT_ARRAY = 4;
export const HESSIAN_ARRAY = 5;
/** One row and column larger than the Hessian: the last is the target's influence. */
export const OUTER_PRODUCT_ARRAY = 6;
/** The slopes of mean(|ε|^δ). */
export const SIZE_SLOPES_ARRAY = 7;
export const RETURNS_ARRAY = 8;
export const DEVIATIONS_ARRAY = 9;
export const RESIDUALS_ARRAY = 10;
export const VARIANCES_ARRAY = 11;
/** Least-squares weights, or the intercepts of the tangents. */
export const WEIGHTS_ARRAY = 12;
export const TANGENT_SLOPES_ARRAY = 13;
/** Numbered: mean regressors, then variance regressors, then scale regressors, then the log of a realized measure. */
export const REGRESSOR_ARRAY = 14;
/** Numbered by slot. */
export const SCORE_ARRAY = 15;

/**
 * Under polynomial tails, EGARCH's expected variance is strictly infinite, and a mean over paths is decided
 * by the one largest error. Forecasts and long-run moments therefore go no further than errors of this size.
 */
export const LARGEST_ERROR = 20;

// The arrays of a simulation.
export const PATH_RETURNS = 0;
export const PATH_VARIANCES = 1;
export const PATH_MEAN_EFFECTS = 2;
export const PATH_LEVEL_EFFECTS = 3;
export const PATH_SCALE_EFFECTS = 4;
export const PATH_POOL = 5;
export const PATH_GENERATOR = 6;
// Of many paths: the sums of h and of h² by step, each path's total return, and the h of the first few paths.
export const PATH_VARIANCE_SUMS = 7;
export const PATH_VARIANCE_SQUARES = 8;
export const PATH_TOTALS = 9;
export const PATH_KEPT = 10;
// By step, the sum of the variance's effect on the mean, and of what it has so far added to the total's variance.
export const PATH_PREMIUM_SUMS = 11;
export const PATH_PREMIUM_SPREADS = 12;
/** Of one path: the realized measure. */
export const PATH_MEASURES = 13;
export const PATH_ARRAY_COUNT = 14;

// A row of the screen: its four coefficients, then its value, its three slopes, and the information's lower triangle.
export const TRIAL_OMEGA = 0;
export const TRIAL_GOOD = 1;
export const TRIAL_BAD = 2;
export const TRIAL_BETA = 3;
export const TRIAL_VALUE = 4;
export const TRIAL_SLOPES = 5;
export const TRIAL_INFORMATION = 8;
export const TRIAL_SIZE = 14;
/** A multiple of the four that one vector holds. */
export const MOST_TRIALS = 32;
