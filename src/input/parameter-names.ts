// The parameters' names, for an editor to offer. To the compiler these types still admit any name.
/* eslint-disable @typescript-eslint/no-namespace, @typescript-eslint/no-unused-vars -- they exist for their types */

declare const anyRecord: Record<string, never>;
/** `undefined` under noUncheckedIndexedAccess and otherwise `never`, since a model has only some of the names. */
type Absent = typeof anyRecord.anyName;
type Present = NonNullable<unknown> | null | Absent;

/**
 * Each name is optional, so that `{ shape: 8, ...params }` compiles, and yet reads as T, as from a record. That takes
 * the variables of a namespace: like required fields they remove `undefined`, but they leave the name optional.
 */
type Optional<T, Names> = { [Name in keyof Names]?: T } & Names;

/** The first member accepts every record, and the second supplies the names. */
type Offering<T, Names> = Record<string, T> | (Record<string, T> & Optional<T, Names>);

declare namespace ShapeNames {
  /** Of the errors' tails: the degrees of freedom of a t, or the power of a GED. */
  let shape: Present;
  /** Of a skewed distribution; 0 is symmetric. */
  let skew: Present;
  /** The power of the generalized t. */
  let p: Present;
  /** Of the generalized t, whose tail index is p·q. */
  let q: Present;
  /** The probability of a GED mixture's second component. */
  let weight: Present;
  /** The centre of that component. */
  let shift: Present;
}

declare namespace EquationNames {
  /** The mean of the returns, not the intercept. */
  let mu: Present;
  /** The first autoregressive coefficient; `ar2` and so on follow. */
  let ar1: Present;
  /** The first moving-average coefficient; `ma2` and so on follow. */
  let ma1: Present;
  /** The coefficient of the variance in the mean. */
  let lambda: Present;
  /** The constant of the variance equation. */
  let omega: Present;
  /** The weight of the last shock; `alpha2` and so on follow. */
  let alpha1: Present;
  /** The asymmetry of the last shock's effect; `gamma2` and so on follow. */
  let gamma1: Present;
  /** The weight of the last variance; `beta2` and so on follow. */
  let beta1: Present;
  /** APARCH's power of the volatility. */
  let delta: Present;
  /** The persistence of the component model's long-run part. */
  let rho: Present;
  /** The weight of news in that part, FIGARCH's short memory, or the slope of a realized measure in log h. */
  let phi: Present;
  /** FIGARCH's order of fractional integration. */
  let d: Present;
  /** The constant of realized GARCH's measurement equation. */
  let xi: Present;
  /** The coefficient of z in that equation. */
  let tau1: Present;
  /** The coefficient of z² − 1 in that equation. */
  let tau2: Present;
  /** The standard deviation of that equation's error. */
  let sigmaU: Present;
}

declare namespace TargetNames {
  /** The moment that variance targeting matches. */
  let target: Present;
}

declare namespace LongRunNames {
  /** The share of a variance shock that is left after one period. */
  let persistence: Present;
  /** The long-run variance. */
  let unconditionalVariance: Present;
}

declare namespace JointNames {
  /** The weight of the last shocks in the correlations. */
  let a: Present;
  /** The weight of the last correlations. */
  let b: Present;
  /** The further weight of joint falls, in the asymmetric DCC. */
  let g: Present;
  /** The degrees of freedom of the joint t. */
  let shape: Present;
}

type ParameterNames = typeof EquationNames & typeof ShapeNames;

/** Values by the name of a model's parameter. Regressors' are `mean.NAME`, `variance.NAME` and `scale.NAME`. */
export type ByParameter<T = number> = Offering<T, ParameterNames>;
/** Values by parameter, and for `target` under variance targeting. */
export type ByEstimate<T = number> = Offering<T, ParameterNames & typeof TargetNames>;
/** Values by parameter, and for `persistence` and `unconditionalVariance`. */
export type ByQuantity<T = number> = Offering<T, ParameterNames & typeof LongRunNames>;
/** Values by the name of an error distribution's parameter. */
export type ByShape<T = number> = Offering<T, typeof ShapeNames>;
/** Values by the name of a multivariate model's own parameter. */
export type ByJointParameter<T = number> = Offering<T, typeof JointNames>;
