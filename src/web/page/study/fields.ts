// The fields of a study's form. Each reads and writes one place in the design.
import { isRecord } from "../../../input/options.js";
import { named, type Choice } from "../../controls/control.js";
import { field, fillSelect, make } from "../dom.js";

export const MEANS = named(["constant", "zero"]);

/** The first choice is the default. A value that the menu lacks, such as a model with lags, is offered as it is written. */
export function choiceField<T>(
  id: string,
  label: string,
  choices: readonly Choice[],
  value: T | undefined,
  set: (value: T) => void,
): HTMLElement {
  const text = value === undefined ? choices[0][0] : isRecord(value) ? JSON.stringify(value) : String(value);
  const isListed = choices.some(([own]) => own === text);
  const menu = fillSelect(
    make("select", { id }),
    isListed ? choices : [...choices, [text, text.replace(/[{}"]/g, "").replace(/[:,]/g, "$& ")]],
  );
  menu.value = text;
  menu.onchange = () => set(menu.value === text && !isListed ? value! : (menu.value as T));
  return field(label, menu);
}

/** `set` may throw, and the input is then invalid for that reason. */
export function textField(
  id: string,
  label: string,
  value: string,
  set: (text: string) => void,
): HTMLElement {
  const input = make("input", { id, value, spellcheck: false, autocomplete: "off" });
  input.onchange = () => {
    try {
      set(input.value.trim());
      input.setCustomValidity("");
    } catch (error) {
      input.setCustomValidity(`“${label}”: ${(error as Error).message}`);
    }
  };
  return field(label, input);
}

export function part(legend: string, ...children: (Node | string)[]): HTMLElement {
  return make("fieldset", {}, make("legend", {}, legend), ...children);
}

export const row = (...fields: HTMLElement[]): HTMLElement => make("div", { className: "row" }, ...fields);
export const hint = (text: string): HTMLElement => make("p", { className: "hint" }, text);
