// A saved fit, carried over the later rows of a file if there is one.
import type { Warning } from "../../input/error.js";
import { readPanel, updateFromFile } from "../../io/index.js";
import { counted } from "../../io/wording.js";
import type { MultivariateFit } from "../../multivariate/result.js";
import { deserializeMultivariate, serializeMultivariate } from "../../multivariate/saved.js";
import { carryForward } from "../../request/carry-forward.js";
import { readOptions } from "../../request/reading.js";
import type { Filtered } from "../../result/filtered.js";
import { deserialize, serialize } from "../../result/saved.js";
import type { Data, Opened, OpenFlags } from "./reading.js";
import { bytesOf, call, code } from "./script.js";

/** The warnings are about the later rows. */
export type Saved = { subject: "saved"; result: Filtered; warnings: Warning[] };
export type SavedPortfolio = { subject: "savedPortfolio"; result: MultivariateFit; warnings: Warning[] };

function savedText(observations: number, lastDate: string | null | undefined): string {
  return `Read a saved fit of ${counted(observations, "return")}${lastDate ? `, up to ${lastDate}` : ""}.`;
}

const loading = (name: string, file: File): string =>
  call(name, code(call("readFileSync", file.name, "utf8")));

export async function openSaved(file: File, later: File | undefined, flags: OpenFlags): Promise<Opened> {
  const saved = deserialize<Filtered>(await file.text());
  const [description, loaded] = [
    savedText(saved.observations, saved.source?.dates.at(-1)),
    loading("deserialize", file),
  ];
  if (!later)
    return {
      subject: "saved",
      result: saved,
      warnings: [],
      description,
      script: [`const result = ${loaded};`],
    };
  const { regressors, ...shared } = readOptions(flags);
  const options = { ...shared, accept: flags.accept };
  const { result, series } = await updateFromFile(saved, later, options);
  const script = [
    `const saved = ${loaded};`,
    `const { result } = await ${call("updateFromFile", code("saved"), bytesOf(later.name), options)};`,
  ];
  return {
    subject: "saved",
    result,
    warnings: series.warnings,
    description: `${description} ${series.description}`,
    script,
  };
}

export async function openSavedPortfolio(
  file: File,
  later: File | undefined,
  flags: OpenFlags,
): Promise<Opened> {
  const saved = deserializeMultivariate(await file.text());
  const options = { ...readOptions(flags), columns: saved.names };
  const panel = later && (await readPanel(later, options));
  const result = panel ? carryForward(saved, panel) : saved;
  const added = result.observations - saved.observations;
  const loaded = loading("deserializeMultivariate", file);
  const script =
    added === 0
      ? [`const result = ${loaded};`]
      : [
          `const saved = ${loaded};`,
          `const panel = await ${call("readPanel", bytesOf(later!.name), options)};`,
          `const later = saved.names.map((name) => [name, panel.returns[name].slice(-${added})]);`,
          `const result = updateMultivariate(saved, Object.fromEntries(later), { dates: panel.dates.slice(-${added}) });`,
        ];
  const description =
    savedText(saved.observations, saved.dates?.at(-1)) +
    (panel ? ` Added ${counted(added, "return")} to each series.` : "");
  return { subject: "savedPortfolio", result, warnings: panel?.warnings ?? [], description, script };
}

export function carriedFile(opened: Opened, { files: [{ name }] }: Data): File | undefined {
  if (!("result" in opened)) return undefined;
  const text = opened.subject === "saved" ? serialize(opened.result) : serializeMultivariate(opened.result);
  return new File([text], name.replace(/(-carried)?(\.json)?$/i, "-carried.json"));
}
