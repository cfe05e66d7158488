// The flags of `fit` that choose a model or an estimator, each taking a list.
import { Option } from "commander";
import { listOf } from "../request/values.js";
import { targeting } from "./flag-values.js";
import { estimatorFlags, modelFlags } from "./model-flags.js";

export const CANDIDATE_GROUP = "Models (every combination of the lists is fitted):";

/** `bare` is what `--targeting` means alone. A repeated flag `adds` to its list, or else replaces it. */
export function listFlags(bare: string, adds: boolean): Option[] {
  return [...modelFlags(), ...estimatorFlags()].map((option) => {
    const parseList = listOf((text) =>
      option.optional ? targeting(text) : option.parseArg!<unknown>(text, undefined),
    );
    const list = option.optional
      ? new Option("--targeting [list]", "no, yes or known variances").preset(bare)
      : new Option(`${option.long} <list>`, option.description);
    return list.argParser(adds ? parseList : (text) => parseList(text)).helpGroup(CANDIDATE_GROUP);
  });
}
