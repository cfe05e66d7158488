// A control of the side panel stands for a flag of the command line, so the page and the command cannot differ.

export const TASKS = ["fit", "forecast", "compare", "backtest"] as const;
export type Task = (typeof TASKS)[number];

/** What is open: one series, each of a file's in turn, several together, the user's own forecasts, or a saved fit. */
export const SUBJECTS = ["series", "each", "portfolio", "own", "saved", "savedPortfolio"] as const;
export type Subject = (typeof SUBJECTS)[number];

/** What the user has chosen or typed, by the id of the control. A ticked box holds "yes". */
export type Values = Partial<Record<string, string[]>>;

export interface Scene {
  task: Task;
  subject: Subject;
  values: Values;
  /** Whether a file is read, which for a saved fit is the one with its later rows. */
  reads: boolean;
}

export type Choice = readonly [value: string, label: string];

export interface Control {
  id: string;
  label: string;
  input: "select" | "text" | "check" | "many";
  /** In camel case. The default is the id. */
  flag?: string;
  choices?: readonly Choice[];
  /** The file's columns follow the choices. */
  listsColumns?: boolean;
  placeholder?: string;
  /** What the page opens with. */
  initial?: string[];
  /** What the command takes without the flag. */
  usual?: string;
  /** The default leaves the text as it is. */
  parse?(text: string, earlier?: never): unknown;
  /** Parts that semicolons separate each repeat the flag. */
  repeats?: boolean;
  /** Its values join those of an earlier control with the same flag, in place of replacing them. */
  adds?: boolean;
  required?: boolean;
  /** Its width, in sixths of the panel. The default is 3, and 6 for boxes to tick. */
  span?: number;
  /** Folded away. */
  rare?: boolean;
  /** It names a part of the file, so it is forgotten with the file. */
  ofFile?: boolean;
  shown?(scene: Scene): boolean;
  /** A control that is shown but has no meaning is greyed, and a choice likewise. */
  enabled?(scene: Scene): boolean;
  offers?(choice: string, scene: Scene): boolean;
}

export interface Group {
  id: string;
  legend(scene: Scene): string;
  /** Over its rare controls. */
  more: string;
  controls: Control[];
  shown(scene: Scene): boolean;
  hint?(scene: Scene): string | undefined;
}

export const TICKED = "yes";

export function valueOf({ values }: Scene, id: string): string | undefined {
  return values[id]?.[0];
}

export function during(...tasks: Task[]): (scene: Scene) => boolean {
  return ({ task }) => tasks.includes(task);
}

export function about(...subjects: Subject[]): (scene: Scene) => boolean {
  return ({ subject }) => subjects.includes(subject);
}

/** Each name under a label that is made from it, such as "Log variance". */
export function named(names: readonly string[]): Choice[] {
  return names.map((name) => [name, name[0].toUpperCase() + name.slice(1).replaceAll("-", " ")]);
}

type Extras = Partial<Control>;

/** Its first choice is the command's default, unless `extras` say otherwise. */
export function select(id: string, label: string, choices: readonly Choice[], extras?: Extras): Control {
  return { id, label, input: "select", choices, usual: choices[0][0], ...extras };
}

export function text(id: string, label: string, placeholder: string, extras?: Extras): Control {
  return { id, label, input: "text", placeholder, ...extras };
}

export function check(id: string, label: string, extras?: Extras): Control {
  return { id, label, input: "check", span: 6, parse: () => true, ...extras };
}

export function many(id: string, label: string, choices: readonly Choice[], extras?: Extras): Control {
  return { id, label, input: "many", choices, span: 6, ...extras };
}

export function rare(...controls: Control[]): Control[] {
  return controls.map((control) => ({ ...control, rare: true }));
}
