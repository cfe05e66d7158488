import { OTHER_NAMES } from "./other-names.js";

const LONGEST_WORD = 60;
/** A slip of the fingers changes at most this share of a word. */
const MOST_MISSPELLING = 1 / 3;

/** The fewest insertions, deletions, substitutions and swaps of neighbours that turn `a` into `b`. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(
        rows[i - 1][j] + 1,
        row[j - 1] + 1,
        rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1),
      );
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1])
        row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
  }
  return rows[a.length][b.length];
}

/** A name without its case and punctuation. */
function bare(name: string): string {
  return name
    .slice(0, LONGEST_WORD)
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

function wordsOf(name: string): string[] {
  return name
    .split(/[^\p{L}\p{N}]+|(?<=\p{Ll})(?=\p{Lu})/u, LONGEST_WORD)
    .map(bare)
    .filter(Boolean);
}

/** The share of the longer name that must change to give the other. */
function misspelling(word: string, choice: string): number {
  const [typed, known] = [bare(word), bare(choice)];
  return editDistance(typed, known) / Math.max(1, typed.length, known.length);
}

/** Whether `word` is the start or the end of `choice`, or has it as one of its words. */
function overlaps(word: string, choice: string): boolean {
  const [typed, known] = [bare(word), bare(choice)];
  return (
    (typed.length >= 2 && known.startsWith(typed)) ||
    (typed.length >= 3 && known.endsWith(typed)) ||
    wordsOf(word).includes(known)
  );
}

/** The choice most like a word, however unlike that is. A shared part counts for more than spelling. */
export function nearest(word: string, choices: readonly string[]): string {
  const cost = (choice: string): number => misspelling(word, choice) - (overlaps(word, choice) ? 0.5 : 0);
  return choices.reduce((best, choice) => (cost(choice) < cost(best) ? choice : best));
}

/** The choice that an unknown word most likely meant, if any is near. */
function intended(word: string, choices: readonly string[]): string | undefined {
  const typed = bare(word);
  if (typed === "") return undefined;
  const translations = Object.keys(OTHER_NAMES).filter((ours) =>
    OTHER_NAMES[ours].some((theirs) => bare(theirs) === typed),
  );
  for (const name of [typed, ...translations.map(bare)]) {
    const match = choices.find((choice) => bare(choice) === name);
    if (match !== undefined) return match;
  }
  // Another package's name is no slip: csGARCH is one letter from tsgarch, but a different model.
  const mayBeSlip = translations.length === 0;
  const near = choices.filter((choice) =>
    mayBeSlip
      ? overlaps(word, choice) || misspelling(word, choice) <= MOST_MISSPELLING
      : typed.length >= 3 && bare(choice).startsWith(typed),
  );
  return near.length === 0 ? undefined : nearest(word, near);
}

/** The remedy for an unknown name: the valid one that it likely meant, if any, then the whole list. */
export function suggest(word: string, choices: readonly string[]): string {
  if (choices.length === 0) return "None is accepted here.";
  const listed = choices.length > 24 ? [...choices.slice(0, 24), "…"] : choices;
  const meant = intended(word, choices);
  return `${meant === undefined ? "" : `Did you mean "${meant}"? `}The choices are ${listed.join(", ")}.`;
}
