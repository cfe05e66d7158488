// The registry of variance recursions. src/kernel chooses one by calling the export that a family names.
export { use as exponentialRecursion } from "./exponential";
export { use as nagarchRecursion } from "./nagarch";
export { use as powerRecursion } from "./power";
