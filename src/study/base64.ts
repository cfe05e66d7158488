// Rows as text, bit for bit: the base 64 of their little-endian doubles.

export function encodeRows(rows: Float64Array): string {
  return Buffer.from(rows.buffer, rows.byteOffset, rows.byteLength).toString("base64");
}

export function decodeRows(text: string): Float64Array {
  const bytes = Buffer.from(text, "base64");
  const rows = new Float64Array(bytes.length >>> 3);
  bytes.copy(new Uint8Array(rows.buffer));
  return rows;
}
