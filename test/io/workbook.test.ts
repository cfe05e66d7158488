import { strToU8, zipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { MAX_FILE_BYTES } from "../../src/io/errors.js";
import { readSeries } from "../../src/io/index.js";
import { bars, expectRefusal, expectSample } from "./support.js";

/** A workbook whose cells are text, numbers, `{ date }` in milliseconds or `{ percent }` as a fraction. */
function workbook(sheets, padding = "", edit = (xml) => xml, level = 6) {
  const cell = (value, place) => {
    if (typeof value === "string") return `<c r="${place}" t="inlineStr"><is><t>${value}</t></is></c>`;
    const [style, number] = value.date
      ? [1, value.date / 864e5 + 25569]
      : "percent" in Object(value)
        ? [2, value.percent]
        : [0, value];
    return `<c r="${place}" s="${style}"><v>${number}</v></c>`;
  };
  const row = (cells, r) =>
    `<row r="${r + 1}">${cells.map((value, c) => cell(value, "ABC"[c] + (r + 1))).join("")}</row>`;
  const each = (write) => Object.keys(sheets).map(write).join("");
  const type = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
  const parts = {
    "xl/workbook.xml": `<workbook xmlns:r="${type}"><sheets>${each((name, i) => `<sheet name="${name}" r:id="s${i}"/>`)}</sheets></workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each((_, i) => `<Relationship Id="s${i}" Type="${type}/worksheet" Target="worksheets/${i}.xml"/>`)}<Relationship Id="f" Type="${type}/styles" Target="styles.xml"/></Relationships>`,
    "xl/styles.xml":
      '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/><xf numFmtId="10"/></cellXfs></styleSheet>',
  };
  Object.values(sheets).forEach((rows, i) => {
    parts[`xl/worksheets/${i}.xml`] =
      `<worksheet><sheetData>${rows.map(row).join("")}${padding}</sheetData></worksheet>`;
  });
  return Buffer.from(
    zipSync(Object.fromEntries(Object.entries(parts).map(([name, xml]) => [name, strToU8(edit(xml))])), {
      level,
    }),
  );
}

describe("workbooks", () => {
  const prices = [["Prices in 2021"], [], ["Date", "Close"], ...bars.map((b) => [{ date: b.ms }, b.c])];

  it("finds the sheet with the data", async () => {
    const series = await expectSample(workbook({ Notes: [["Version", 2]], Daily: prices }));
    expect(series.description).toContain('sheet "Daily"');
  });

  it("asks which of several sheets to read", async () => {
    const bytes = workbook({ One: bars.map((b) => [b.v]), Two: prices });
    await expectRefusal(bytes, "ambiguous-file", /"One", "Two".*--sheet/);
    await expectRefusal(bytes, "invalid-option", /Did you mean "Two"/, { sheet: "Twoo" });
    await expectSample(bytes, { sheet: "two" });
    await expectSample(bytes, { sheet: "2" });
  });

  it("reads percentages as they are shown", async () => {
    const rows = [0.0125, -0.007, 0, 0.01234].map((percent) => [{ percent }]);
    expect([...(await readSeries(workbook({ Returns: rows }))).returns]).toEqual([1.25, -0.7, 0, 1.234]);
  });

  it("names the row of a fault", () =>
    expectRefusal(
      workbook({ Daily: prices.with(9, [prices[9][0], "oops"]) }),
      "unreadable-file",
      /^Row 10 has "oops"/,
    ));

  it("refuses a workbook that unpacks to too much, or to more than it declares", async () => {
    // Deflate shrinks by about 1,000 at most, so a believable size needs a part that does not shrink.
    const noise = Array.from({ length: 100_000 }, (_, t) => Math.sin(t).toString(36).slice(4, 11)).join("");
    const bytes = workbook({ Daily: prices }, `<!--${noise}-->`);
    const sizeOfLastPart = bytes.lastIndexOf("PK\x01\x02") + 24;
    bytes.writeUInt32LE(MAX_FILE_BYTES, sizeOfLastPart);
    await expectRefusal(bytes, "file-too-large", /unpacks to 257 MB/);
    bytes.writeUInt32LE(5000, sizeOfLastPart);
    await expectRefusal(bytes, "unreadable-file", /cut short|damaged/);
  });

  it("minds no far-off cell, in the data's sheet or in another", () => {
    const farCell = '<row r="1000000"><c r="XFD1000000"><v>1</v></c></row>';
    return expectSample(workbook({ Daily: prices, Notes: [] }, farCell));
  });

  it.each(["1", "true"])('counts days from 1904 under date1904="%s"', (flag) => {
    const shifted = [["Date", "Close"], ...bars.map((b) => [{ date: b.ms - 1462 * 864e5 }, b.c])];
    return expectSample(
      workbook({ Daily: shifted }, "", (xml) =>
        xml.replace("<sheets>", `<workbookPr date1904="${flag}"/><sheets>`),
      ),
    );
  });

  it.each([
    ["prefixes", (xml) => xml.replace(/<(\/?)(?!Relation)(\w)/g, "<$1x:$2")],
    ["no places", (xml) => xml.replace(/ r="[A-Z]*\d+"/g, "")],
    [
      "a format of its own",
      (xml) =>
        xml
          .replace('"14"', '"164"')
          .replace(
            "<cellXfs>",
            '<numFmts><numFmt numFmtId="164" formatCode="[$-407]dd\\.mm\\.yyyy;@"/></numFmts><cellXfs>',
          ),
    ],
    [
      "a currency that holds a d",
      (xml) =>
        xml
          .replace('"0"/>', '"165"/>')
          .replace(
            "<cellXfs>",
            '<numFmts><numFmt numFmtId="165" formatCode="[>5]0.00&quot; days&quot;;[Red]0"/></numFmts><cellXfs>',
          ),
    ],
    ["formulas", (xml) => xml.replaceAll('s="0"><v>', 's="0"><f>A1*2</f><v>')],
    [
      "rich text",
      (xml) => xml.replace("<t>Close</t>", "<r><t>Cl</t></r><r><t>&#111;se</t></r><rPh><t>x</t></rPh>"),
    ],
  ])("reads a sheet with %s", async (_, edit) => {
    expect((await expectSample(workbook({ Daily: prices }, "", edit))).column).toBe("Close");
  });

  it("notices one flipped bit in a price", () => {
    const bytes = workbook({ Daily: prices }, "", undefined, 0);
    bytes[bytes.indexOf(`<v>${bars[50].c}<`) + 4] ^= 1;
    return expectRefusal(bytes, "unreadable-file", /damaged/);
  });
});
