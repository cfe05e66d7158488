/** Levenshtein distance: the fewest insertions, deletions and substitutions that turn `a` into `b`. */
function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 1; i <= a.length; i++) {
    const next = [i];
    for (let j = 1; j <= b.length; j++)
      next[j] = Math.min(row[j] + 1, next[j - 1] + 1, row[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
    row = next;
  }
  return row[b.length];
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
