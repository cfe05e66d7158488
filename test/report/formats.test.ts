import { expect, test } from "vitest";
import { formatTable, formatTables } from "../../src/report/tables/formats.js";
import { columnsOf } from "../../src/display/table.js";

const tableOf = (name, value = "-1.5e-7") => ({
  title: name,
  columns: columnsOf([name, "Value"]),
  rows: [[name, value]],
});

test.each([
  ["csv", "=1+1", `"'=1+1",-1.5e-7`],
  ["csv", "-2+3", `"'-2+3",-1.5e-7`],
  ["csv", " @SUM(A1)", `"' @SUM(A1)",-1.5e-7`],
  ["csv", 'a,"b"\nc', '"a,""b"" c",-1.5e-7'],
  ["markdown", "<script>", "| &lt;script&gt; | -1.5e-7 |"],
  ["markdown", "a_b%|[c](d)*", "| a\\_b%\\|\\[c\\](d)\\* | -1.5e-7 |"],
  ["latex", "a_b%", "a\\_b\\% & $-$1.5e-7 \\\\"],
  ["latex", "[\\input{x}$&", "{[}\\textbackslash{}input\\{x\\}\\$\\& & $-$1.5e-7 \\\\"],
  ["latex", "<script>", "\\textless{}script\\textgreater{} & $-$1.5e-7 \\\\"],
])("in %s, %j stays text and a negative number stays a number", (format, name, row) => {
  const text = formatTable(tableOf(name), format);
  expect(text.split("\n")).toContain(row);
  // The title and the heading hold the name too, and must not hold it raw.
  if (format !== "csv") expect(text).not.toContain(name);
});

test("CSV leaves an absent value empty, and titles its tables only when there are several", () => {
  expect(formatTables([tableOf("a", "-")], "csv")).toBe("a,Value\na,");
  expect(formatTables([tableOf("a", "1"), tableOf("=b", "-2%")], "csv")).toBe(
    `a\na,Value\na,1\n\n"'=b"\n"'=b",Value\n"'=b",-2%`,
  );
});

test("a test that rejects is marked in every format but CSV", () => {
  const table = { ...tableOf("a", "0.01"), marks: [[false, true]] };
  const marked = { text: "0.01*", markdown: "**0.01**", latex: "\\textbf{0.01}", csv: "a,0.01" };
  for (const [format, cell] of Object.entries(marked)) expect(formatTable(table, format)).toContain(cell);
});

test("LaTeX spreads a wide and long table over several, and loses no cell", () => {
  const rows = Array.from({ length: 100 }, (_, r) => [
    `row${r}`,
    ...Array.from({ length: 20 }, (_, c) => `${r}.000${c}`),
  ]);
  const tables = formatTable(
    { title: "Wide", columns: columnsOf(rows[0].map((_, c) => `c${c}`)), rows },
    "latex",
  ).split("\n\n");
  const bodies = tables.map((own) => own.split("\n").filter((line) => line.startsWith("row")));
  // A page holds 81 digits across and 48 lines in this size.
  expect(Math.max(...bodies.flat().map((line) => line.replace(/ & | \\\\/g, "").length))).toBeLessThan(81);
  expect(Math.max(...bodies.map(({ length }) => length))).toBeLessThan(48);
  expect(
    bodies
      .flat()
      .join(" ")
      .match(/\d+\.\d+/g)
      .sort(),
  ).toEqual(rows.flatMap((row) => row.slice(1)).sort());
});
