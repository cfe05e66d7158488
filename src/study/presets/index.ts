// The studies that come with the package, by name.
import { GarchError } from "../../input/error.js";
import { suggest } from "../../input/nearest.js";
import type { Study } from "../types.js";
import { abdulRahim2017, abdulRahim2018 } from "./abdul-rahim.js";
import { anatolyevKhrapov } from "./anatolyev-khrapov.js";
import { heavyTails } from "./heavy-tails.js";
import { paulyKosater } from "./pauly-kosater.js";
import { shittuIbi } from "./shittu-ibi.js";

const PRESETS: Record<string, () => Study> = {
  "abdul-rahim-2017": abdulRahim2017,
  "abdul-rahim-2018": abdulRahim2018,
  "anatolyev-khrapov": anatolyevKhrapov,
  "pauly-kosater": paulyKosater,
  "shittu-ibi": shittuIbi,
  "heavy-tails": heavyTails,
};

/** The names that `runStudy` and `presetStudy` accept: one per paper, and one on the remedies for heavy tails. */
export const presetNames: readonly string[] = Object.freeze(Object.keys(PRESETS));

/**
 * A preset as a study of your own, to change and to run. Throws a GarchError for an unknown name.
 * @example runStudy({ ...presetStudy("abdul-rahim-2018"), vary: { length: [250] } })
 */
export function presetStudy(name: string): Study {
  if (!presetNames.includes(name))
    throw new GarchError(
      "invalid-study",
      `There is no preset ${JSON.stringify(name)}. ${suggest(String(name), presetNames)}`,
    );
  // Through JSON, so that no two designs share an object.
  return JSON.parse(JSON.stringify({ version: 1, ...PRESETS[name]() })) as Study;
}
