// Loads the embedded WebAssembly module, once and on first use, and keeps views of its memory.
import { instantiateSync } from "@assemblyscript/loader";
import { GarchError } from "../input/error.js";
import { KERNEL_HEX } from "./binary.generated.js";

/** The exports of assembly/index.ts. Booleans come back as 0 or 1. */
export type Exports = {
  [recursion: `${string}Recursion`]: () => void;
  memory: WebAssembly.Memory;
  addressOf(array: number, index: number): number;
  openWorkspace(withScores: boolean): number;
  scanReturns(): void;
  scaleReturns(factor: number): void;
  pass(wanted: number): number;
  summariseResiduals(): void;
  restoreUnits(unit: number): void;
  trialsAddress(): number;
  prepareTrials(power: number, asymmetric: boolean): number;
  evaluateTrials(count: number, degrees: number): void;
  prepareRoots(degrees: number): void;
  evaluateRoot(root: number): number;
  pathAddress(array: number): number;
  openPaths(length: number, poolSize: number, totals: number, kept: number): number;
  seedInnovations(seed: number, stream: number): void;
  setOrigin(): void;
  setRestingOrigin(level: number, size: number, sign: number): void;
  returnToOrigin(): void;
  advancePath(length: number, withEffects: boolean): void;
  summarisePaths(paths: number, length: number, kept: number, keepsTotals: boolean): void;
  replayPool(): void;
  drawErrors(length: number): void;
  nextWord(): bigint;
  exp(x: number): number;
  log(x: number): number;
  pow(x: number, y: number): number;
  logScaledBessel(logY: number): number;
  studentMoments(nu: number, mode: number, left: number, right: number, delta: number): number;
};

const NEEDED_RUNTIME =
  "garch-wasm needs WebAssembly with SIMD, which this runtime lacks or has switched off. " +
  "Use Node 20, Chrome or Edge 115, Firefox 115, Safari 16.4, or a later version.";

let loaded: Exports | undefined;
let doubles: Float64Array = new Float64Array(0);
let integers: Int32Array = new Int32Array(0);

function decode(hex: string): Uint8Array {
  // Node's decoder saves milliseconds of start-up.
  if ("Buffer" in globalThis) return globalThis.Buffer.from(hex, "hex");
  return new Uint8Array(hex.length / 2).map((_, i) => parseInt(hex.slice(2 * i, 2 * i + 2), 16));
}

function loadFailure(cause: Error): GarchError {
  const { name, message } = cause;
  if (name === "RangeError" || /out of memory/i.test(message))
    return new GarchError(
      "out-of-memory",
      "WebAssembly could not reserve its memory, for which it takes 10 GB of addresses. Raise the limit of ulimit -v, or start Node with --disable-wasm-trap-handler.",
      { cause },
    );
  const reason = /unsafe-eval|Content.Security|CSP|disallowed/i.test(message)
    ? "WebAssembly may not be compiled here. Add 'wasm-unsafe-eval' to script-src in the Content-Security-Policy."
    : name === "CompileError" || !("WebAssembly" in globalThis)
      ? NEEDED_RUNTIME
      : `The WebAssembly kernel could not be loaded: ${message}`;
  return new GarchError("unsupported-runtime", reason, { cause });
}

export function instantiate<T>(hex: string): T {
  const bytes = decode(hex) as Uint8Array<ArrayBuffer>;
  try {
    return { ...instantiateSync(bytes).instance.exports } as T;
  } catch (cause) {
    throw loadFailure(cause as Error);
  }
}

export function kernel(): Exports {
  return (loaded ??= instantiate<Exports>(KERNEL_HEX));
}

/** The whole memory as doubles. Growth empties a view, so never keep one across a call that may grow it. */
export function heap(): Float64Array {
  if (doubles.length === 0) doubles = new Float64Array(kernel().memory.buffer);
  return doubles;
}

export function integerHeap(): Int32Array {
  if (integers.length === 0) integers = new Int32Array(kernel().memory.buffer);
  return integers;
}

/** The index in {@link heap} of an address, which WebAssembly hands over as a signed number. */
export function indexOf(address: number): number {
  return address >>> 3;
}

export function requireMemory(granted: number): void {
  if (!granted)
    throw new GarchError(
      "out-of-memory",
      "The work does not fit in WebAssembly's memory. Use fewer observations, regressors or paths.",
    );
}

/** Unlike Math's, these give the same bits in every engine. */
export const elementary: () => Pick<Exports, "exp" | "log" | "pow" | "logScaledBessel"> = kernel;
