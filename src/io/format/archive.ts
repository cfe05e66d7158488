import { unzipSync, type Unzipped } from "fflate";
import { checkSize, unreadable } from "../errors.js";
import { listed } from "../wording.js";

function unzip(
  bytes: Uint8Array,
  filter: (file: { name: string; originalSize: number }) => boolean,
): Unzipped {
  try {
    return unzipSync(bytes, { filter });
  } catch (cause) {
    throw unreadable("The workbook or archive is damaged or incomplete. Save or download it again.", cause);
  }
}

/** The XML parts of a workbook, or the one file of any other zip archive. */
export function unpack(bytes: Uint8Array): { workbook: Unzipped } | { file: Uint8Array } {
  const entries: { name: string; originalSize: number }[] = [];
  unzip(bytes, (entry) => {
    entries.push(entry);
    return false;
  });
  const isWorkbook = entries.some(({ name }) => name === "xl/workbook.xml");
  const isWanted = ({ name }: { name: string }): boolean =>
    isWorkbook ? /\.(xml|rels)$/.test(name) : !/\/$|^__MACOSX\//.test(name);
  const wanted = entries.filter(isWanted);

  // Each part unpacks into a buffer of its declared size, so this bounds memory even if a size is false.
  const size = wanted.reduce((sum, entry) => sum + entry.originalSize, 0);
  checkSize(size, `The ${isWorkbook ? "workbook" : "archive"} unpacks to`);
  if (isWorkbook) return { workbook: unzip(bytes, isWanted) };
  if (wanted.length === 1) return { file: unzip(bytes, isWanted)[wanted[0].name] };
  throw unreadable(
    `The file is a zip archive of ${listed(wanted.map(({ name }) => name)) || "nothing"}, not an xlsx ` +
      "workbook. Unpack the file you need, or save the spreadsheet as xlsx or CSV.",
  );
}
