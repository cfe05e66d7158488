// Phrases for messages.

/** Names for a message, cut short when there are many. */
export function listed(names: readonly string[]): string {
  const shown = names.slice(0, 24).map((name) => JSON.stringify(name));
  return shown.join(", ") + (names.length > 24 ? ` and ${names.length - 24} more` : "");
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}
