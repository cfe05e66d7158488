// The registry of variance recursions. src/kernel chooses one by calling the export that a family names.
export { use as componentRecursion } from "./component";
export { use as exponentialRecursion } from "./exponential";
export { use as figarchRecursion } from "./figarch";
export { use as nagarchRecursion } from "./nagarch";
export { use as powerRecursion } from "./power";
export { use as realizedRecursion } from "./realized";
