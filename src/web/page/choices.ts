// The values of the side panel's controls, which outlast a file and a visit unless they name a part of the file.
import type { Control, Values } from "../controls/control.js";
import { DATA } from "../controls/data.js";
import { CONTROLS, initialValues } from "../controls/panel.js";
import { recall, remember } from "./memory.js";

function isPossible({ choices }: Control, texts: unknown): texts is string[] {
  const isChoice = (text: unknown): boolean =>
    choices?.some(([value]) => value === text) ?? typeof text === "string";
  return Array.isArray(texts) && texts.every(isChoice);
}

/** Corrections that suited one file would mislead the reader about the next. */
export function forNewFile(values: Values): Values {
  return Object.fromEntries(CONTROLS.filter(({ ofFile }) => !ofFile).map(({ id }) => [id, values[id]]));
}

export function withInitialModel(values: Values): Values {
  return { ...initialValues(), ...Object.fromEntries(DATA.controls.map(({ id }) => [id, values[id]])) };
}

export function rememberValues(values: Values): void {
  remember("controls", forNewFile(values));
}

export function recalledValues(): Values {
  const stored = recall("controls");
  const known = CONTROLS.filter((control) => isPossible(control, stored[control.id]));
  return forNewFile({
    ...initialValues(),
    ...Object.fromEntries(known.map(({ id }) => [id, stored[id] as string[]])),
  });
}
