// Vendors nest their series in many ways. Every list in the document is gathered as a column,
// and the longest ones make the table.
import { isRecord } from "../../input/options.js";
import { looksLikeDate } from "../cell/date.js";
import { isNumber } from "../cell/number.js";
import { ambiguous, unreadable } from "../errors.js";
import { cellText, columnGrid, type Grid } from "./grid.js";
import { checkRows } from "./limits.js";

const MAX_DEPTH = 12;
const MAX_FIELDS = 20_000;

interface List {
  name: string;
  /** The name of the object that holds the list, which tells apart lists of the same name. */
  owner: string;
  values: unknown[];
  /** The date or row number of each value, where an object is used as a list. */
  keys?: string[];
}

function parseDocument(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    // Python writes NaN for a missing value, and JSON Lines holds one document a line.
    const strict = text.replace(/([:,[]\s*)NaN(?=\s*[,\]}])/g, "$1null");
    const lines = strict.split("\n").filter((line) => line.trim() !== "");
    for (const repaired of [strict, `[${lines.join(",")}]`]) {
      try {
        return JSON.parse(repaired);
      } catch {
        continue;
      }
    }
    throw unreadable(`The file is not valid JSON: ${(cause as Error).message.replace(/\s+/g, " ")}.`, cause);
  }
}

function isScalar(value: unknown): boolean {
  return typeof value !== "object" || value === null;
}

function holdsLongList(value: unknown, longerThan: number, depth = 0): boolean {
  if (isScalar(value) || depth > MAX_DEPTH) return false;
  if (Array.isArray(value) && value.length > longerThan) return true;
  return Object.values(value as object).some((child) => holdsLongList(child, longerThan, depth + 1));
}

/** One list per field of the rows, which are objects or arrays. */
function fieldsOf(rows: unknown[], owner: string): List[] {
  const fields = new Map<string, unknown[]>();
  const visit = (value: unknown, name: string, row: number, depth: number): void => {
    if (isScalar(value)) {
      if (!fields.has(name)) fields.set(name, []);
      if (fields.size > MAX_FIELDS) throw unreadable("The JSON records do not share their field names.");
      fields.get(name)![row] = value;
    } else if (depth < MAX_DEPTH) {
      for (const [key, child] of Object.entries(value as object))
        visit(child, name ? `${name}.${key}` : key, row, depth + 1);
    }
  };
  rows.forEach((value, row) => value !== null && visit(value, "", row, 0));
  return Array.from(fields, ([name, values]) => {
    values.length = rows.length;
    return { name, owner, values };
  });
}

function fromArray(items: unknown[], name: string, owner: string, header?: string[]): List[] {
  if (items.every(isScalar)) return [{ name, owner, values: items }];
  const fields = fieldsOf(items, name);
  if (!items.some(Array.isArray)) return fields;
  // A list of [time, value] pairs is named after the value.
  const names = header?.length === fields.length ? header : fields.length === 2 ? ["", name] : [];
  return fields.map((field, index) => ({ ...field, name: names[index] ?? "" }));
}

const isRowKey = (key: string): boolean => /^-?\d+$/.test(key) || looksLikeDate(key);

/** Named values and no list, as a file of one day has. */
function isOneRecord(node: unknown): boolean {
  return isRecord(node) && Object.entries(node).every(([key, value]) => isScalar(value) && !isRowKey(key));
}

function gather(node: unknown, name: string, owner: string, depth: number, header?: string[]): List[] {
  if (isScalar(node) || depth > MAX_DEPTH) return [];
  if (Array.isArray(node)) {
    const wraps =
      !isScalar(node[0]) &&
      ((node.length === 1 && !isOneRecord(node[0])) || (isRecord(node[0]) && holdsLongList(node[0], 20)));
    if (!wraps) return fromArray(node, name, owner, header);
    return node.flatMap((item, index) => {
      const label = isRecord(item)
        ? Object.values(item).find((value) => typeof value === "string")
        : undefined;
      return gather(item, node.length === 1 ? name : (label ?? `${name} ${index + 1}`), owner, depth + 1);
    });
  }
  const record = node as Record<string, unknown>;
  const keys = Object.keys(record);
  if (
    (keys.length > 1 || looksLikeDate(keys[0] ?? "")) &&
    keys.slice(0, 20).every(isRowKey) &&
    !holdsLongList(record[keys[0]], 20)
  )
    return fromArray(Object.values(record), name, owner).map((list) => ({ ...list, keys }));

  const headerKey = keys.find((key) => /^(columns|column_?names|fields|headers?)$/i.test(key));
  const listedNames = record[headerKey ?? ""];
  const names =
    Array.isArray(listedNames) && listedNames.every(isScalar) ? listedNames.map(String) : undefined;
  const seriesName = typeof record.name === "string" ? record.name : "data";
  return keys
    .filter((key) => !names || key !== headerKey)
    .flatMap((key) => gather(record[key], key === "data" ? seriesName : key, name, depth + 1, names));
}

/** Lines up keyed lists by key, with the keys as a first column. */
function joinByKey(lists: List[]): List[] {
  const keys = [...new Set([...new Set(lists.map((list) => list.keys ?? []))].flat())];
  const rowOf = new Map(keys.map((key, row) => [key, row]));
  const aligned = lists.map((list) => {
    const values = new Array<unknown>(keys.length);
    list.keys?.forEach((key, index) => (values[rowOf.get(key)!] = list.values[index]));
    return { ...list, values };
  });
  return [{ name: "index", owner: "", values: keys }, ...aligned];
}

function mainTable(lists: List[]): List[] {
  const numeric = lists.filter((list) => list.values.some((value) => isNumber(cellText(value))));
  if (numeric.length === 0) throw unreadable("The JSON file holds no list of numbers.");
  const longest = numeric.reduce((best, list) => (list.values.length > best.values.length ? list : best));
  if (longest.keys) return joinByKey(lists.filter((list) => list.keys));
  const { length } = longest.values;
  const uneven = lists.find(
    (list) => list.values.length !== length && list.values.length > 0.5 * length + 10,
  );
  if (uneven)
    throw ambiguous(
      `The JSON lists "${longest.name}" and "${uneven.name}" have ${length} and ${uneven.values.length} ` +
        "entries, so they cannot be lined up. Keep one series in the file.",
    );
  return lists.filter((list) => list.values.length === length);
}

export function readJson(text: string, skipRows = 0): Grid {
  const document = parseDocument(text);
  const isOneDay =
    isOneRecord(document) &&
    Object.values(document as object).some((value) => looksLikeDate(cellText(value)));
  const lists = mainTable(gather(isOneDay ? [document] : document, "", "", 0));
  const uses = new Map<string, number>();
  for (const { name } of lists) uses.set(name, (uses.get(name) ?? 0) + 1);
  const names = lists.map(({ name, owner }) =>
    name && uses.get(name)! > 1 ? `${owner} ${name}`.trim() : name,
  );
  checkRows(lists[0].values.length);
  return columnGrid(
    { unit: "Record", names: names.some(Boolean) ? names : undefined },
    lists.map(({ values }) => values),
    skipRows,
  );
}
