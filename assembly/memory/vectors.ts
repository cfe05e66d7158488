// Tables with one vector to an entry, whose four lanes are singles or 32-bit integers.
import { PAIR, read, write } from "./access";

export function vector(table: usize, index: i32): v128 {
  return read(table + (index as usize) * PAIR);
}

export function setVector(table: usize, index: i32, x: v128): void {
  write(table + (index as usize) * PAIR, x);
}

export function laneAddress(table: usize, index: i32, lane: i32): usize {
  return table + ((4 * (4 * index + lane)) as usize);
}

export function singleAt(table: usize, index: i32, lane: i32): f64 {
  return load<f32>(laneAddress(table, index, lane)) as f64;
}

export function integerAt(table: usize, index: i32, lane: i32): f64 {
  return load<u32>(laneAddress(table, index, lane)) as f64;
}
