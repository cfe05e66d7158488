// A table as LaTeX that needs no package and fits the page of a default article. Text wraps first, then the type
// shrinks, and what is still too wide or too long goes on in further tables.
import type { Mark, Table } from "../../display/table.js";
import { oneLine } from "../text.js";

/** In points: the article's text width, and the space on each side of a column. */
const PAGE_WIDTH = 345;
const PADDING = 3;
/** Each size with the width of its digits in points, and the lines that fit under a caption. */
const SIZES = [
  { name: "small", digit: 4.63, lines: 42 },
  { name: "footnotesize", digit: 4.25, lines: 48 },
  { name: "scriptsize", digit: 3.99, lines: 58 },
];
/** In digits. Text is wrapped to no less than the first, and a word is broken beyond the second. */
const [NARROWEST_TEXT, LONGEST_WORD] = [17, 24];

const WORDS: Record<string, string> = {
  "\\": "\\textbackslash{}",
  "~": "\\textasciitilde{}",
  "^": "\\textasciicircum{}",
  "<": "\\textless{}",
  ">": "\\textgreater{}",
  "|": "\\textbar{}",
  // At the start of a row, these two would be read as part of the \\ before them.
  "[": "{[}",
  "*": "{*}",
};

function escape(text: string): string {
  return oneLine(text).replace(/[\\~^<>|[*&%$#_{}]/g, (mark) => WORDS[mark] ?? `\\${mark}`);
}

/** The widths of Computer Modern's characters in digits, rounded up. A minus sign is as wide as a capital. */
const WIDTHS: [RegExp, number][] = [
  [/[ .,:;ijfltrs()]/, 0.8],
  [/[\dacegoz]/, 1],
  [/[bdhknpquvxy]/, 1.12],
  [/[MW]/, 2.1],
  [/./su, 1.7],
];

function widthOf(text: string): number {
  return [...text].reduce((sum, letter) => sum + WIDTHS.find(([kind]) => kind.test(letter))![1], 0);
}

/** The pieces between which a line may break. */
function wordsOf(text: string): string[] {
  return text.split(" ").flatMap((word) => (widthOf(word) > LONGEST_WORD ? [...word] : word));
}

/** A column, with the least and the most digits of width that it can use. */
interface Column {
  index: number;
  numeric: boolean;
  least: number;
  most: number;
}

function columnsOf({ columns, rows, marks }: Table): Column[] {
  const widest = (widths: number[]): number => widths.reduce((most, own) => Math.max(most, own), 1);
  return columns.map(({ heading, numeric }, index) => {
    const body = widest(rows.map((row, r) => widthOf(row[index]) * (marks?.[r][index] ? 1.16 : 1)));
    const words = widest(
      [heading, ...(numeric ? [] : rows.map((row) => row[index]))].flatMap(wordsOf).map(widthOf),
    );
    const most = Math.max(body, widthOf(heading));
    return { index, numeric, most, least: Math.max(words, numeric ? body : Math.min(body, NARROWEST_TEXT)) };
  });
}

/** The digits that are left when these columns are at their narrowest. */
function roomFor(columns: readonly Column[], digit: number): number {
  return columns.reduce((room, { least }) => room - least - (2 * PADDING) / digit, PAGE_WIDTH / digit);
}

/** Sets of columns that each fit. All start with the first column, which names the rows. */
function panelsOf([first, ...rest]: readonly Column[], digit: number): Column[][] {
  const panels = [[first]];
  for (const column of rest) {
    const last = panels[panels.length - 1];
    if (last.length === 1 || roomFor([...last, column], digit) >= 0) last.push(column);
    else panels.push([first, column]);
  }
  return panels;
}

function panelLines(
  table: Table,
  columns: readonly Column[],
  { digit, lines }: (typeof SIZES)[number],
): string[][] {
  const wanted = columns.reduce((sum, { least, most }) => sum + most - least, 0);
  const share = Math.min(Math.max(roomFor(columns, digit), 0) / wanted, 1);
  const widths = columns.map(({ least, most }) => (most > least ? least + share * (most - least) : most));
  const line = (cells: readonly string[], marks: readonly Mark[] = []): string => {
    const written = columns.map(({ index, numeric }, i) => {
      const plain = cells[index]
        .split(" ")
        .map((word) => wordsOf(word).map(escape).join("\\allowbreak{}"))
        .join(" ");
      const signed = numeric ? plain.replace(/(^| )-(?=\d)/g, "$1$$-$$") : plain;
      const text = marks[index] ? `\\textbf{${signed}}` : signed;
      if (widthOf(cells[index]) <= widths[i] + 1e-9) return text;
      return `\\parbox[t]{${(widths[i] * digit).toFixed(1)}pt}{\\ragged${numeric ? "left" : "right"} ${text}\\strut}`;
    });
    return `${written.join(" & ")} \\\\`;
  };
  const heightOf = (cells: readonly string[]): number =>
    Math.max(
      ...columns.map(({ index }, i) =>
        widthOf(cells[index]) <= widths[i] + 1e-9 ? 1 : Math.ceil((1.15 * widthOf(cells[index])) / widths[i]),
      ),
    );
  const headings = table.columns.map(({ heading }) => heading);
  const pages: string[][] = [[]];
  let used = heightOf(headings);
  table.rows.forEach((row, r) => {
    used += heightOf(row);
    if (used > lines && r > 0) [pages[pages.length], used] = [[], heightOf(headings) + heightOf(row)];
    pages[pages.length - 1].push(line(row, table.marks?.[r]));
  });
  const opening = `\\begin{tabular}{${columns.map(({ numeric }) => (numeric ? "r" : "l")).join("")}}`;
  return pages.map((body) => [
    opening,
    "\\hline",
    line(headings),
    "\\hline",
    ...body,
    "\\hline",
    "\\end{tabular}",
  ]);
}

export function toLatex(table: Table): string {
  const columns = columnsOf(table);
  const size = SIZES.find(({ digit }) => roomFor(columns, digit) >= 0) ?? SIZES[1];
  return panelsOf(columns, size.digit)
    .flatMap((panel) => panelLines(table, panel, size))
    .map((lines, i) =>
      [
        "\\begin{table}[!htbp]",
        `\\centering\\${size.name}\\setlength{\\tabcolsep}{${PADDING}pt}`,
        ...(table.title ? [`\\caption{${escape(table.title)}${i > 0 ? " (continued)" : ""}}`] : []),
        ...lines,
        "\\end{table}",
      ].join("\n"),
    )
    .join("\n\n");
}
