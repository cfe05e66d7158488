// All the controls, and which of them count in a scene.
import { SUBJECTS, type Control, type Group, type Scene, type Task, type Values } from "./control.js";
import { DATA } from "./data.js";
import { ESTIMATION, MODEL } from "./model.js";
import { BACKTEST, CANDIDATES, FORECAST, PORTFOLIO } from "./tasks.js";

/** In the order of the panel. */
export const GROUPS: Group[] = [DATA, PORTFOLIO, CANDIDATES, FORECAST, BACKTEST, MODEL, ESTIMATION];
export const CONTROLS = GROUPS.flatMap(({ controls }) => controls);

export function initialValues(): Values {
  return Object.fromEntries(CONTROLS.map(({ id, initial }) => [id, initial]));
}

export function shownControls(scene: Scene): Control[] {
  return GROUPS.filter((group) => group.shown(scene))
    .flatMap(({ controls }) => controls)
    .filter((control) => control.shown?.(scene) ?? true);
}

/** What a control stands at. A choice that has no meaning now is kept for later, but does not count. */
export function textsOf(control: Control, scene: Scene): string[] {
  const chosen = (control.enabled?.(scene) ?? true) ? (scene.values[control.id] ?? []) : [];
  const texts = chosen.filter((choice) => control.offers?.(choice, scene) ?? true);
  return texts.length === 0 && control.usual ? [control.usual] : texts;
}

/** The values that can bear on a view, whatever the data proves to be. */
export function relevantTo(task: Task, values: Values): string[][] {
  const shown = new Set(SUBJECTS.flatMap((subject) => shownControls({ task, subject, values, reads: true })));
  return CONTROLS.map((control) => (shown.has(control) && values[control.id]) || []);
}
