import type { OtherCode, WarningCode } from "./warning-codes.js";

/** The kinds of bad input that a {@link GarchError} reports. */
export type GarchErrorCode =
  | "invalid-data"
  | "constant-series"
  | "too-few-observations"
  | "too-many-observations"
  | "invalid-option"
  | "invalid-parameter"
  | "invalid-regressor"
  | "unsupported-combination"
  | "unreadable-file"
  | "ambiguous-file"
  | "file-too-large"
  | "invalid-saved-fit"
  | "invalid-update"
  | "invalid-study"
  | "invalid-checkpoint"
  | "queue-unavailable"
  | "unsupported-runtime"
  | "out-of-memory";

// Each entry point and module format may hold its own copy of the class; the brand unites them.
const BRAND = Symbol.for("garch-wasm.error");

/**
 * Thrown for bad input. The message names the value, its place and the remedy; `code` is for programs.
 * @example
 * try { fit([1, NaN]); } catch (error) { if (error instanceof GarchError) console.log(error.code); }
 */
export class GarchError extends Error {
  override readonly name = "GarchError";
  readonly code: GarchErrorCode;

  constructor(code: GarchErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
    Object.defineProperty(this, BRAND, { value: true });
  }

  static override [Symbol.hasInstance](value: unknown): boolean {
    return typeof value === "object" && value !== null && BRAND in value;
  }
}

/** For choices that are each valid, but have no meaning together. */
export function refuseCombination(message: string): never {
  throw new GarchError("unsupported-combination", message);
}

/** The result of `work`, or of `otherwise` if it throws a GarchError. Any other error is a bug, and passes. */
export function unlessRefused<T, U>(work: () => T, otherwise: (error: GarchError) => U): T | U {
  try {
    return work();
  } catch (error) {
    if (error instanceof GarchError) return otherwise(error);
    throw error;
  }
}

/** Something doubtful about a result that was still computed. */
export interface Warning {
  /** A stable name for programs, such as `"short-series"`. */
  code: WarningCode | OtherCode;
  /** What is doubtful and why, in plain words. */
  message: string;
}

/** A warning with any code, such as one of your own. A result's are of the type `ResultWarning`, which fits this one. */
export interface AnyWarning {
  /** A stable name for programs. */
  code: string;
  /** What is doubtful and why, in plain words. */
  message: string;
}

/** Copies of both lists. A later warning takes the place of an earlier one with its code. */
export function mergeWarnings(earlier: readonly Warning[] = [], later: readonly Warning[] = []): Warning[] {
  const kept = earlier.filter(({ code }) => !later.some((warning) => warning.code === code));
  return [...kept, ...later].map((warning) => ({ ...warning }));
}
