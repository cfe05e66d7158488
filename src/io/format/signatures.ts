// Formats that are not read, by their first bytes, so that a refusal can name them.
const EXPORT = "Export the data as CSV, xlsx or Parquet";
const UNPACK = "Unpack it first";

/* eslint-disable no-control-regex */
const FORMATS: [signature: RegExp, name: string, remedy: string][] = [
  [/^\xd0\xcf\x11\xe0/, "an old xls workbook or one with a password", "Save it as xlsx or CSV"],
  [/^<stata_dta>|^[\x66-\x73][\x01\x02]\x01\0/, "a Stata data set", "Write it as CSV with: export delimited"],
  [/^\0{12}\xc2\xea\x81\x60|^HEADER RECORD\*{7}/, "a SAS data set", EXPORT],
  [/^\$FL[23]@/, "an SPSS data set", EXPORT],
  [
    /^RD[AXB][23]\n|^X\n\0\0\0[\x02\x03]|^A\n[23]\n\d{6}\n(131840|197888)\n/,
    "an R data file",
    "Write it as CSV with write.csv",
  ],
  [/^MATLAB \d/, "a MATLAB file", EXPORT],
  [/^New MicroTSP|^EViews File/, "an EViews workfile", EXPORT],
  [/^\x89HDF/, "an HDF5 file", EXPORT],
  [/^ARROW1|^FEA1/, "an Arrow or Feather file", EXPORT],
  [/^\x93NUMPY/, "a NumPy array", EXPORT],
  [/^\x80[\x02-\x05]/, "a Python pickle", EXPORT],
  [/^SQLite format 3/, "an SQLite database", EXPORT],
  [/^%PDF/, "a PDF document", EXPORT],
  [/^PK\x03\x04.{26}mimetypeapplication\/vnd\.oasis/s, "an OpenDocument file", "Save it as xlsx or CSV"],
  [/^BZh\d1AY/, "compressed with bzip2", UNPACK],
  [/^\xfd7zXZ/, "compressed with xz", UNPACK],
  [/^\x28\xb5\x2f\xfd/, "compressed with Zstandard", UNPACK],
  [/^7z\xbc\xaf/, "a 7-Zip archive", UNPACK],
  [/^Rar!\x1a/, "a RAR archive", UNPACK],
  [/^.{257}ustar/s, "a tar archive", UNPACK],
  [/^\xff\xfe\0\0/, "in UTF-32", "Save it as UTF-8"],
];

/** `opening` holds a character for each of the first 300 bytes. */
export function otherFormatOf(opening: string): string | undefined {
  const found = FORMATS.find(([signature]) => signature.test(opening));
  return found && `The file is ${found[1]}, which garch-wasm does not read. ${found[2]}.`;
}
