// Plain data as source text, in which a short list or object keeps to one line.

const LINE_LENGTH = 88;

/** Code that stands in place of a value. */
export class Expression {
  constructor(readonly code: string) {}
}

function written(value: unknown, keyOf: (key: string) => string, indent: string): string {
  if (value instanceof Expression) return value.code;
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const isList = Array.isArray(value);
  const items = Object.entries(value)
    .filter(([, item]) => item !== undefined)
    .map(([key, item]) => (isList ? "" : `${keyOf(key)}: `) + written(item, keyOf, `${indent}  `));
  const line = items.join(", ");
  if (indent.length + line.length <= LINE_LENGTH && !line.includes("\n"))
    return isList ? `[${line}]` : line ? `{ ${line} }` : "{}";
  const [open, close] = isList ? "[]" : "{}";
  return `${open}\n${items.map((item) => `${indent}  ${item}`).join(",\n")}\n${indent}${close}`;
}

export function asJson(value: unknown): string {
  return written(value, (key) => JSON.stringify(key), "");
}

export function asJavaScript(value: unknown): string {
  return written(value, (key) => (/^[a-z]\w*$/i.test(key) ? key : JSON.stringify(key)), "");
}
