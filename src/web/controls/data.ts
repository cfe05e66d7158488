// The controls that correct the reader's guesses.
import { KINDS } from "../../result/source.js";
import { number } from "../../request/values.js";
import { about, check, many, named, rare, select, text } from "./control.js";
import type { Choice, Control, Group } from "./control.js";

export const GUESS = "Automatic";
/** No column has these names, since names are trimmed. */
export const [TOGETHER, EACH] = [" together", " each"];

const guessed = (id: string, label: string, choices: Choice[], extras?: Partial<Control>): Control =>
  select(id, label, [["", GUESS], ...choices], extras);

const isOneFile = about("series", "each", "own", "saved");

const controls: Control[] = [
  guessed(
    "column",
    "Column",
    [
      [TOGETHER, "All, as a portfolio"],
      [EACH, "Each on its own"],
    ],
    { listsColumns: true },
  ),
  guessed("kind", "Kind", named(KINDS)),
  text("from", "From", "The first date"),
  text("to", "To", "The last date"),
  ...rare(
    many("columns", "Only these series", [], { listsColumns: true, shown: about("portfolio") }),
    guessed(
      "unit",
      "Unit of returns",
      [
        ["percent", "Percent"],
        ["fraction", "Fractions"],
        ["bp", "Basis points"],
      ],
      {
        shown: ({ reads, task, subject }) => reads || (subject === "saved" && task === "forecast"),
      },
    ),
    text("ticker", "Ticker", GUESS, { shown: (scene) => scene.reads && isOneFile(scene) }),
    text("tickerColumn", "Ticker column", GUESS),
    text("dateColumn", "Date column", GUESS),
    guessed("dateOrder", "Date order", named(["day-first", "month-first"])),
    guessed("decimal", "Decimal mark", [
      [".", "Point"],
      [",", "Comma"],
    ]),
    text("separator", "Separator", GUESS),
    text("encoding", "Encoding", GUESS),
    text("sheet", "Sheet", GUESS),
    text("skipRows", "Skip rows", "0", { parse: number }),
    guessed("order", "Row order", named(["oldest-first", "newest-first"])),
    check("accept", "Accept a gap or a revised past", {
      shown: ({ reads, subject }) => reads && subject === "saved",
    }),
  ),
];

export const DATA: Group = {
  id: "data",
  legend: () => "Data",
  more: "More reading options",
  controls: controls.map((control) => ({ shown: ({ reads }) => reads, ...control, ofFile: true })),
  shown: () => true,
};
