// Small helpers over the document. Text only ever enters as text.
import type { Choice } from "../controls/control.js";

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  const found = document.getElementById(id);
  if (!found) throw new Error(`The page has no element "${id}".`);
  return found as T;
}

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

/** For attributes that have no property in every browser, such as ARIA's. */
export function withAttributes<T extends Element>(
  element: T,
  attributes: Record<string, string | number | boolean>,
): T {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  return element;
}

export function button(
  label: string,
  onclick: () => void,
  properties: Partial<HTMLButtonElement> = {},
): HTMLButtonElement {
  return make("button", { type: "button", onclick, ...properties }, label);
}

/** A box to tick, before its label. */
export function tickBox(label: string, box: HTMLInputElement): HTMLElement {
  box.type = "checkbox";
  return make("label", { className: "tick" }, box, make("span", {}, label));
}

export function fillSelect(select: HTMLSelectElement, choices: readonly Choice[]): HTMLSelectElement {
  select.replaceChildren(...choices.map(([value, label]) => new Option(label, value)));
  return select;
}

/** A control under its label. */
export function field(label: string, control: HTMLElement): HTMLElement {
  return make("div", { className: "field" }, make("label", { htmlFor: control.id }, label), control);
}

/** Undefined if the input is empty. */
export function numberIn(input: HTMLInputElement): number | undefined {
  return input.value === "" ? undefined : input.valueAsNumber;
}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
