// Memory is handed out in order from the start of the heap and taken back all at once, so it stays flat
// however many fits are made. Pages that a model never touches cost the process nothing.
import { BLOCK, MAX_LAG } from "../layout";
import { bytes } from "./access";

/** The room on both sides of a series, for lags and leads. */
export const MARGIN = MAX_LAG + 6;
/** The distance between block columns, each with history in front and a spare element behind. */
export const STRIDE: usize = 8 * (MARGIN + BLOCK + 8);

let top: u64 = 0;

export function releaseAll(): void {
  top = ((__heap_base as u64) + 63) & ~63;
}

export function reserve(doubles: i32): usize {
  const address = top as usize;
  top += (((doubles as u64) << 3) + 63) & ~63;
  return address;
}

/** A full-length series with a margin on both sides. */
export function reserveSeries(length: i32): usize {
  return reserve(length + 2 * MARGIN) + bytes(MARGIN);
}

export function reserveColumns(count: i32): usize {
  return reserve(count * ((STRIDE >> 3) as i32)) + bytes(MARGIN);
}

/** Grows the memory to hold all that was reserved; false when it cannot. */
export function commit(): bool {
  const missing = (((top + 0xffff) >> 16) as i64) - (memory.size() as i64);
  return missing <= 0 || (missing < 0x10000 && memory.grow(missing as i32) >= 0);
}

export function column(columns: usize, index: i32): usize {
  return columns + (index as usize) * STRIDE;
}

/** Moves the last `lags` values of each finished block column into its history, for the next block. */
export function carry(columns: usize, count: i32, lags: i32): void {
  for (let at = columns; at < column(columns, count); at += STRIDE)
    for (let lag = bytes(lags); lag > 0; lag -= 8) store<f64>(at - lag, load<f64>(at + bytes(BLOCK) - lag));
}
