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
