// The controls as flags: parsed for the work, and written out as the command that does the same.
import { unlessRefused } from "../../input/error.js";
import { badFlag, flagName } from "../../request/errors.js";
import { AXES } from "../../request/lists.js";
import type { Control, Scene } from "./control.js";
import { EACH, TOGETHER } from "./data.js";
import { shownControls, textsOf } from "./panel.js";

interface Given {
  control: Control;
  texts: string[];
}

/** The flags that differ from the command's defaults. */
function givenFlags(scene: Scene, controls: readonly Control[]): [flag: string, given: Given][] {
  const flags = new Map<string, Given>();
  for (const control of [...controls.filter(({ adds }) => !adds), ...controls.filter(({ adds }) => adds)]) {
    const texts = textsOf(control, scene).filter((own) => own !== TOGETHER && own !== EACH);
    if (control.required && texts.length === 0) throw badFlag(`“${control.label}” cannot be empty.`);
    if (texts.length === 0) continue;
    const flag = control.flag ?? control.id;
    const earlier = control.adds ? flags.get(flag) : undefined;
    flags.set(
      flag,
      earlier ? { ...earlier, texts: [...new Set([...earlier.texts, ...texts])] } : { control, texts },
    );
  }
  return [...flags]
    .filter(([, { control, texts }]) => texts.join() !== control.usual)
    .map(([flag, { control, texts }]) => [
      flag,
      {
        control,
        texts: control.repeats
          ? texts[0]
              .split(";")
              .map((own) => own.trim())
              .filter(Boolean)
          : texts,
      },
    ]);
}

function parsed({ control, texts }: Given, isList: boolean): unknown {
  const parse = (control.parse ?? String) as (text: string, earlier?: unknown) => unknown;
  if (isList) return texts.flatMap((own) => own.split(",")).map((own) => parse(own.trim()));
  if (control.input === "many") return texts;
  return texts.reduce<unknown>((earlier, own) => parse(own, earlier), undefined);
}

/** As the command's parser would give them. The table of controls answers for their types. */
export function flagsOf<Flags>(scene: Scene, controls = shownControls(scene)): Flags {
  const takesLists = scene.subject === "series" && (scene.task === "compare" || scene.task === "backtest");
  const entries = givenFlags(scene, controls).map(([flag, given]) => {
    const negated = /^no([A-Z])(.*)/.exec(flag);
    if (negated) return [negated[1].toLowerCase() + negated[2], false];
    const value = unlessRefused(
      () => parsed(given, takesLists && AXES.some((axis) => axis === flag)),
      ({ message }) => {
        throw badFlag(`“${given.control.label}”: ${message}`);
      },
    );
    return [flag, value];
  });
  return Object.fromEntries(entries) as Flags;
}

/** For a POSIX shell. */
function quoted(word: string): string {
  return /^[\w%,.=+:@/-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

/** `extra` are flags that no control holds. */
export function commandOf(
  name: string,
  files: readonly string[],
  scene: Scene,
  extra: readonly string[] = [],
): string {
  const words = givenFlags(scene, shownControls(scene)).flatMap(([flag, { control, texts }]) =>
    control.input === "check"
      ? flagName(flag)
      : (control.repeats ? texts : [texts.join()]).flatMap((own) => [flagName(flag), own]),
  );
  const paths = files.map((file) => file.replace(/^-/, "./-"));
  return ["npx", "garch", name, ...paths, ...words, ...extra].map(quoted).join(" ");
}
