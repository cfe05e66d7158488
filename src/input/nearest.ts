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

/** The choice that a mistyped word most likely meant. A shared word counts for more than spelling. */
export function nearest(word: string, choices: readonly string[]): string {
  const typed = word.toLowerCase().slice(0, 60);
  const cost = (choice: string): number => {
    const known = choice.toLowerCase();
    const related = known.startsWith(typed) || typed.split(/[^a-z0-9]+/).includes(known);
    return editDistance(typed, known) / Math.max(typed.length, known.length) - (related ? 0.5 : 0);
  };
  return choices.reduce((best, choice) => (cost(choice) < cost(best) ? choice : best));
}

/** The remedy for an unknown name: the nearest valid one, then the whole list. */
export function suggest(word: string, choices: readonly string[]): string {
  if (choices.length === 0) return "None is accepted here.";
  const listed = choices.length > 24 ? [...choices.slice(0, 24), "…"] : choices;
  return `Did you mean "${nearest(word, choices)}"? The choices are ${listed.join(", ")}.`;
}
