// What the page remembers between visits: choices, never data. A browser may refuse to store, which costs only that.
import { isRecord } from "../../input/options.js";

/** The number is the format's version. */
const PREFIX = "garch-wasm/workbench/1/";

export function remember(name: string, values: object): void {
  try {
    localStorage.setItem(PREFIX + name, JSON.stringify(values));
  } catch {
    // The choices then last until the page is closed.
  }
}

/** Its fields may be anything, so the caller checks each. */
export function recall(name: string): Record<string, unknown> {
  try {
    const stored: unknown = JSON.parse(localStorage.getItem(PREFIX + name) ?? "{}");
    return isRecord(stored) ? stored : {};
  } catch {
    return {};
  }
}
