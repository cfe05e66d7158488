// Loads the kernel for several series, and hands out its memory as a stack.
import { instantiate, requireMemory } from "../wasm.js";
import { KERNEL_HEX } from "./binary.generated.js";

/** A place in the kernel's memory, in bytes. */
export type Address = number;

/** The exports of assembly/multivariate/index.ts. */
interface Exports {
  memory: WebAssembly.Memory;
  firstFree(): Address;
  dot(x: Address, y: Address, count: number): number;
  addScaled(out: Address, factor: number, x: Address, count: number): void;
  crossProducts(out: Address, factor: number, x: Address, n: number, length: number, stride: number): void;
  addProduct(out: Address, matrix: Address, x: Address, n: number, length: number, stride: number): void;
  solveLower(factor: Address, n: number, x: Address, count: number): void;
  cholesky(matrix: Address, n: number, tolerance: number): number;
  eigen(matrix: Address, n: number, values: Address, vectors: Address, work: Address): void;
  setModel(a: number, b: number, g: number, shape: number, scaled: boolean, asymmetric: boolean): void;
  correctNews(out: Address, z: Address, length: number): void;
  uncorrectSlopes(slopes: Address, z: Address, length: number, sums: Address, work: Address): void;
  placePass(at: Address, n: number, columnBytes: number, panelBytes: number): Address;
  startPass(target: Address, fallTarget: Address): void;
  runValues(z: Address, counts: Address, out: Address): void;
  runSlopes(z: Address, counts: Address, out: Address, sums: Address, first: Address, later: Address): void;
  placePaths(at: Address, n: number): Address;
  drawPath(
    seed: number,
    stream: number,
    out: Address,
    length: number,
    stride: number,
    corrected: boolean,
  ): void;
}

/** How Q moves and is used. */
export interface Form {
  /** Q is scaled to a unit diagonal. Otherwise it is the covariance itself. */
  scaled: boolean;
  /** The news is z·√q, as in Aielli's correction. */
  corrected: boolean;
  asymmetric: boolean;
}

/** A shape of 0 stands for normal errors. */
export type Coefficients = Record<"a" | "b" | "g" | "shape", number>;

const PAGE = 2 ** 16;
/** Addresses cross to JavaScript as signed numbers. */
const MOST_BYTES = 2 ** 31 - PAGE;
/** Memory never shrinks, so after work that took more than this the kernel is loaded anew. */
const MOST_KEPT = 2 ** 26;

let loaded: Exports | undefined;
let top = 0;

export function kernel(): Exports {
  return (loaded ??= instantiate<Exports>(KERNEL_HEX));
}

export function setModel({ a, b, g, shape }: Coefficients, { scaled, asymmetric }: Form): void {
  kernel().setModel(a, b, g, shape, scaled, asymmetric);
}

/** What `work` reserves is free again after it. */
export function scoped<T>(work: () => T): T {
  const before = top;
  top ||= Math.ceil(kernel().firstFree() / 64) * 64;
  try {
    return work();
  } finally {
    top = before;
    if (top === 0 && kernel().memory.buffer.byteLength > MOST_KEPT) loaded = undefined;
  }
}

/** Growth empties a view, so never keep one across a `reserve`. */
export function view(at: Address, count: number): Float64Array {
  return new Float64Array(kernel().memory.buffer, at, count);
}

/** So many doubles, all zero. */
export function reserve(count: number): Address {
  const [at, { memory }] = [top, kernel()];
  top += Math.ceil(count / 8) * 64;
  requireMemory(Number(top <= MOST_BYTES));
  try {
    if (top > memory.buffer.byteLength) memory.grow(Math.ceil((top - memory.buffer.byteLength) / PAGE));
  } catch {
    requireMemory(0);
  }
  view(at, count).fill(0);
  return at;
}

/** Room for work that the kernel lays out itself, from an address to the one that `place` returns. */
export function reserveFor(place: (at: Address) => Address): Address {
  return reserve((place(top) - top) / 8);
}

/** Copies of the columns, `room` doubles apart. */
export function store(columns: readonly ArrayLike<number>[], room = columns[0].length): Address {
  const at = reserve(columns.length * room);
  const all = view(at, columns.length * room);
  columns.forEach((column, i) => all.set(column, i * room));
  return at;
}

export function columnsAt(at: Address, n: number, length: number, room = length): Float64Array[] {
  return Array.from({ length: n }, (_, i) => view(at + 8 * i * room, length).slice());
}
