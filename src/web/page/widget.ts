// A control as elements of the page.
import { TICKED, type Choice, type Control, type Scene } from "../controls/control.js";
import { textsOf } from "../controls/panel.js";
import { field, fillSelect, make, tickBox } from "./dom.js";

export interface Widget {
  element: HTMLElement;
  show(scene: Scene, choices: readonly Choice[]): void;
}

type Maker = (control: Control, onChange: (texts: string[]) => void) => Widget;

const isEnabled = (control: Control, scene: Scene): boolean => control.enabled?.(scene) ?? true;

/** Calls `act` only when the value differs from the last, so that what the user is typing or has open is left alone. */
function whenChanged<T>(act: (value: T) => void): (value: T) => void {
  let last: string | undefined;
  return (value) => {
    if (last !== (last = JSON.stringify(value))) act(value);
  };
}

const select: Maker = (control, onChange) => {
  const menu = make("select", { id: control.id, onchange: () => onChange(menu.value ? [menu.value] : []) });
  const fill = whenChanged((choices: readonly Choice[]) => fillSelect(menu, choices));
  return {
    element: field(control.label, menu),
    show(scene, choices) {
      fill(choices);
      for (const option of menu.options) option.disabled = control.offers?.(option.value, scene) === false;
      Object.assign(menu, { value: textsOf(control, scene)[0] ?? "", disabled: !isEnabled(control, scene) });
    },
  };
};

const text: Maker = (control, onChange) => {
  const { id, placeholder } = control;
  const input = make("input", {
    id,
    placeholder,
    spellcheck: false,
    autocapitalize: "off",
    autocomplete: "off",
  });
  input.onchange = () => onChange(input.value.trim() ? [input.value.trim()] : []);
  const write = whenChanged((value: string) => (input.value = value));
  return { element: field(control.label, input), show: ({ values }) => write(values[id]?.[0] ?? "") };
};

const check: Maker = (control, onChange) => {
  const box = make("input", { id: control.id, onchange: () => onChange(box.checked ? [TICKED] : []) });
  return {
    element: tickBox(control.label, box),
    show: (scene) =>
      Object.assign(box, {
        checked: textsOf(control, scene).length > 0,
        disabled: !isEnabled(control, scene),
      }),
  };
};

const many: Maker = (control, onChange) => {
  const list = make("div", { className: "ticks" });
  const boxes = (): HTMLInputElement[] => [...list.querySelectorAll("input")];
  const group = make(
    "fieldset",
    { id: control.id, className: "many" },
    make("legend", {}, control.label),
    list,
  );
  group.onchange = () => onChange(boxes().flatMap((box) => (box.checked ? box.value : [])));
  const fill = whenChanged((choices: readonly Choice[]) =>
    list.replaceChildren(...choices.map(([value, label]) => tickBox(label, make("input", { value })))),
  );
  return {
    element: group,
    show(scene, choices) {
      fill(choices);
      group.disabled = !isEnabled(control, scene);
      const ticked = new Set(textsOf(control, scene));
      for (const box of boxes()) box.checked = ticked.has(box.value);
    },
  };
};

export const widgetOf: Maker = (control, onChange) => {
  const widget = { select, text, check, many }[control.input](control, onChange);
  widget.element.style.gridColumn = `span ${control.span ?? 3}`;
  return widget;
};
