// The controls of a study: a preset to start from, its design as JSON, and the size of the run.
import example from "../../../examples/study.json";
import { presetNames, presetStudy } from "../../study/presets/index.js";
import type { StudyRequest } from "../worker/study.js";
import { byId, fillSelect, numberIn, type Choice } from "./dom.js";

const LINE_LENGTH = 96;

const preset = byId<HTMLSelectElement>("preset");
const design = byId<HTMLTextAreaElement>("design");
const [replications, seed, workers] = ["replications", "seed", "workers"].map(byId<HTMLInputElement>);

/** Indented JSON in which a short list or object keeps to one line. */
function readable(value: unknown, indent = ""): string {
  if (typeof value !== "object" || value === null) return JSON.stringify(value);
  const isList = Array.isArray(value);
  const [open, close] = isList ? "[]" : "{}";
  const items = Object.entries(value).map(
    ([key, item]) => (isList ? "" : `${JSON.stringify(key)}: `) + readable(item, `${indent}  `),
  );
  const line = items.join(", ");
  if (indent.length + line.length <= LINE_LENGTH && !line.includes("\n")) return open + line + close;
  return `${open}\n${items.map((item) => `${indent}  ${item}`).join(",\n")}\n${indent}${close}`;
}

function presetLabel(name: string): string {
  return presetStudy(name).title?.split(":")[0] ?? name;
}

/** An edit of the design's own number must not be overridden, unnoticed, by the input beside it. */
function yieldToEdits(input: HTMLInputElement): void {
  const written = (): string => String(design.value.match(new RegExp(`"${input.id}"\\s*:[^,}]*`, "g")));
  let before = "";
  design.addEventListener("beforeinput", () => (before = written()));
  design.addEventListener("input", () => {
    if (written() !== before) input.value = "";
  });
}

export function buildStudyForm(): void {
  const papers = presetNames.map((name): Choice => [name, presetLabel(name)]);
  fillSelect(preset, [["", example.title], ...papers]);
  const showDesign = (): void => {
    design.value = readable(preset.value ? presetStudy(preset.value) : example);
    byId<HTMLDetailsElement>("design-editor").open = true;
  };
  preset.addEventListener("change", showDesign);
  showDesign();
  [replications, seed].forEach(yieldToEdits);
  workers.valueAsNumber = Math.min(navigator.hardwareConcurrency || 2, Number(workers.max));
}

export function studySettings(): Omit<StudyRequest, "concurrency"> & { workers: number } {
  return {
    design: design.value,
    replications: numberIn(replications),
    seed: numberIn(seed),
    workers: workers.valueAsNumber,
  };
}
