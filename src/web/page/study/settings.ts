// A study as the page holds it: a design in JSON, which the form edits too, and the size of the run.
import example from "../../../../examples/study.json";
import { unlessRefused } from "../../../input/error.js";
import { readStudy } from "../../../study/format.js";
import { presetNames, presetStudy } from "../../../study/presets/index.js";
import type { Study } from "../../../study/types.js";
import type { Choice } from "../../controls/control.js";
import { asJson } from "../../literal.js";
import type { StudyRequest } from "../../worker/study.js";
import { byId, fillSelect, numberIn } from "../dom.js";
import { recall, remember } from "../memory.js";
import { DesignForm } from "./design-form.js";

const preset = byId<HTMLSelectElement>("preset");
const design = byId<HTMLTextAreaElement>("design");
const [replications, studySeed, workers] = ["replications", "study-seed", "workers"].map(
  byId<HTMLInputElement>,
);
const REMEMBERED = [preset, design, replications, studySeed];

const form = new DesignForm((study) => (design.value = asJson(study)));

/** Undefined if the text is not the outline of a study. The run will say why. */
function writtenStudy(): Study | undefined {
  try {
    const study = JSON.parse(design.value) as Study;
    return unlessRefused(
      () => readStudy(study) && study,
      () => undefined,
    );
  } catch {
    return undefined;
  }
}

/** An edit of the design's own number must not be overridden, unnoticed, by the input beside it. */
function yieldToEdits(input: HTMLInputElement, name: string): void {
  const written = (): string => String(design.value.match(new RegExp(`"${name}"\\s*:[^,}]*`, "g")));
  let before = "";
  design.addEventListener("beforeinput", () => (before = written()));
  design.addEventListener("input", () => {
    if (written() !== before) input.value = "";
  });
}

export function buildSettings(): void {
  const papers = presetNames.map((name): Choice => [name, presetStudy(name).title?.split(":")[0] ?? name]);
  fillSelect(preset, [["example", example.title], ...papers]);
  const showPreset = (): void => {
    design.value = asJson(presetNames.includes(preset.value) ? presetStudy(preset.value) : example);
    form.show(writtenStudy());
    byId<HTMLDetailsElement>("design-editor").open = true;
  };
  preset.onchange = byId("study-reset").onclick = showPreset;
  showPreset();
  const stored = recall("study");
  for (const input of REMEMBERED)
    if (typeof stored[input.id] === "string") input.value = stored[input.id] as string;
  form.show(writtenStudy());
  design.addEventListener("input", () => form.show(writtenStudy()));
  yieldToEdits(replications, "replications");
  yieldToEdits(studySeed, "seed");
  workers.valueAsNumber = Math.min(navigator.hardwareConcurrency || 2, Number(workers.max));
}

export function rememberSettings(): void {
  remember("study", Object.fromEntries(REMEMBERED.map(({ id, value }) => [id, value])));
}

/** Throws if the form holds an entry that it could not put into the design. */
export async function studySettings(): Promise<Omit<StudyRequest, "concurrency"> & { workers: number }> {
  await form.check();
  return {
    design: design.value,
    replications: numberIn(replications),
    seed: numberIn(studySeed),
    workers: workers.valueAsNumber,
  };
}
