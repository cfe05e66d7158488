// Special functions. These are pure JavaScript, so unlike Math.exp, Math.log and Math.pow they give the
// same bits in every engine: whatever feeds a seeded simulation is computed with them.
export { default as betainc } from "@stdlib/math-base-special-betainc";
export { default as digamma } from "@stdlib/math-base-special-digamma";
export { default as erfc } from "@stdlib/math-base-special-erfc";
export { default as exp } from "@stdlib/math-base-special-exp";
export { default as gammainc } from "@stdlib/math-base-special-gammainc";
export { default as gammaln } from "@stdlib/math-base-special-gammaln";
export { default as ln } from "@stdlib/math-base-special-ln";
export { default as pow } from "@stdlib/math-base-special-pow";
export { default as trigamma } from "@stdlib/math-base-special-trigamma";
