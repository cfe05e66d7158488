// The side panel: what was read from the file, and the controls that suit it and the view.
import type { Choice, Control, Group, Scene, Values } from "../controls/control.js";
import { DATA, GUESS } from "../controls/data.js";
import { GROUPS, shownControls, textsOf } from "../controls/panel.js";
import type { Reading } from "../worker/reading.js";
import { byId, make } from "./dom.js";
import { widgetOf, type Widget } from "./widget.js";

interface Part {
  group: Group;
  fieldset: HTMLElement;
  legend: HTMLElement;
  hint: HTMLElement;
  more: HTMLDetailsElement;
  summary: HTMLElement;
}

const RETURN_HEADINGS = { prices: "Log return (%)", returns: "Return", differences: "Difference" };

function previewOf({ kind, ends }: NonNullable<Reading["summary"]>): HTMLElement {
  const row = (tag: "th" | "td", cells: string[]): HTMLElement =>
    make("tr", {}, ...cells.map((cell) => make(tag, {}, cell)));
  return make(
    "table",
    {},
    row("th", ["First and last", RETURN_HEADINGS[kind]]),
    ...ends.map((cells) => row("td", cells)),
  );
}

/** A control's own choices, with the reader's guess named, and then the file's columns. */
function choicesOf(control: Control, { values }: Scene, { columns, summary, subject }: Reading): Choice[] {
  const { id, choices = [] } = control;
  const guess = { column: subject === "portfolio" ? "all" : summary?.column, kind: summary?.kind }[id];
  const own = choices.map(([value, label]): Choice => [
    value,
    label === GUESS && guess && !values[id]?.length ? `Auto: ${guess}` : label,
  ]);
  if (!control.listsColumns) return own;
  const isOwn = (value: string): boolean => choices.some((choice) => choice[0] === value);
  const others = id === "column" ? columns : columns.filter((name) => name !== summary?.column);
  const names = new Set([...others, ...(values[id] ?? [])].filter((name) => !isOwn(name)));
  // One column cannot be taken in several ways.
  const kept = id === "column" && names.size < 2 && !values[id]?.some(isOwn) ? own.slice(0, 1) : own;
  return [...kept, ...[...names].map((name): Choice => [name, name])];
}

export class SidePanel {
  private readonly widgets = new Map<Control, Widget>();
  private readonly parts: Part[];
  private shown: Control[] = [];

  constructor(private readonly onChange: (changed: Values) => void) {
    this.parts = GROUPS.map((group) => this.build(group));
    byId("groups").append(...this.parts.map(({ fieldset }) => fieldset));
    const data = this.parts[GROUPS.indexOf(DATA)];
    data.legend.after(byId("sources"));
    data.more.append(byId("preview"), byId("typed"));
  }

  show(scene: Scene, reading: Reading): void {
    const possible = shownControls(scene);
    this.shown = [];
    for (const [control, widget] of this.widgets) {
      const choices = choicesOf(control, scene, reading);
      widget.element.hidden =
        !possible.includes(control) || (control.input === "many" && choices.length === 0);
      if (!widget.element.hidden) this.shown.push(control);
      widget.show(scene, choices);
    }
    for (const part of this.parts) this.showPart(part, scene);
    byId("reading").textContent = reading.description ?? "";
    byId("preview").replaceChildren(...(reading.summary ? [previewOf(reading.summary)] : []));
    byId("later").hidden = !scene.subject.startsWith("saved");
  }

  /** Unfolds the controls that a refusal names. */
  pointTo(message: string): void {
    const isNamed = (control: Control): boolean =>
      !!control.rare && this.shown.includes(control) && message.includes(`“${control.label}`);
    for (const { group, more } of this.parts) if (group.controls.some(isNamed)) more.open = true;
  }

  private build(group: Group): Part {
    const fields = (rare: boolean): HTMLElement =>
      make(
        "div",
        { className: "fields" },
        ...group.controls
          .filter((control) => !!control.rare === rare)
          .map((control) => {
            const widget = widgetOf(control, (texts) => this.onChange({ [control.id]: texts }));
            this.widgets.set(control, widget);
            return widget.element;
          }),
      );
    const [legend, hint, summary] = [make("legend"), make("p", { className: "hint" }), make("summary")];
    const more = make("details", {}, summary, fields(true));
    return {
      group,
      legend,
      hint,
      more,
      summary,
      fieldset: make("fieldset", { id: group.id }, legend, fields(false), hint, more),
    };
  }

  private showPart({ group, fieldset, legend, hint, more, summary }: Part, scene: Scene): void {
    const folded = group.controls.filter((control) => control.rare && this.shown.includes(control));
    // A choice that is folded away, perhaps from an earlier visit, must not act unseen.
    const isSet = (control: Control): boolean => textsOf(control, scene).join() !== (control.usual ?? "");
    const set = folded.filter(isSet).length;
    fieldset.hidden = !group.shown(scene);
    legend.textContent = group.legend(scene);
    hint.textContent = group.hint?.(scene) ?? "";
    more.hidden = folded.length === 0 && group !== DATA;
    summary.replaceChildren(group.more, set > 0 ? make("b", {}, ` (${set} set)`) : "");
  }
}
