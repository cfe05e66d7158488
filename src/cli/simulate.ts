import { Option, type Command } from "commander";
import { DISTRIBUTION_NAMES } from "../distribution/registry.js";
import { significant } from "../display/numbers.js";
import { meanOf } from "../numeric/matrix.js";
import { GarchError } from "../input/error.js";
import { integer, isRecord, parse } from "../input/options.js";
import type { Params } from "../input/parameters.js";
import { MAX_OBSERVATIONS } from "../input/series.js";
import { listColumns, readSeries } from "../io/index.js";
import { counted } from "../io/wording.js";
import type { Model } from "../model/options.js";
import { resolveModel } from "../model/resolve.js";
import { VARIANCE_FAMILIES } from "../model/variance/registry.js";
import { pathsCsv } from "../report/tables/series.js";
import type { Filtered } from "../result/filtered.js";
import { deserialize } from "../result/saved.js";
import { simulatePortions, type SimulateOptions } from "../simulate/simulate.js";
import { checkDestinations } from "./destinations.js";
import { badFlag } from "../request/errors.js";
import { namedValues, number } from "./flag-values.js";
import { isSavedFit, readInput } from "./input.js";
import { futureFlag, MODEL_GROUP } from "./model-flags.js";
import { futureValues } from "../request/forecast.js";
import { modelFlags, refuseFlags } from "./model-flags.js";
import { modelOptions } from "../request/model.js";
import type { ModelFlags } from "../request/model.js";
import { note, warn } from "./output.js";
import { OUTPUT_GROUP, type Subcommand } from "./present.js";
import { checkIsData } from "./series.js";
import { streamText } from "./stream.js";

interface Flags extends ModelFlags, Pick<SimulateOptions, "length" | "paths" | "burnIn" | "seed" | "stream"> {
  params?: Params;
  future?: Map<string, number[]>;
  errors?: string;
  output?: string;
  json?: boolean;
}

type Run = ReturnType<typeof simulatePortions>;

function sourceFlags(): Option[] {
  const params = new Option(
    "--params <values>",
    "such as omega=0.01,alpha1=0.09,beta1=0.9; without mu the mean is zero",
  );
  return [params.argParser(namedValues).helpGroup(MODEL_GROUP), ...modelFlags(DISTRIBUTION_NAMES)];
}

function modelFromJson(bytes: Buffer): Model {
  let json: unknown;
  try {
    json = JSON.parse(new TextDecoder().decode(bytes));
  } catch (cause) {
    const message = "The file is not JSON. Give a model as JSON, or a fit saved with garch fit --save.";
    throw new GarchError("unreadable-file", message, { cause });
  }
  // What `garch fit --json` prints holds its model.
  return (isRecord(json) && "model" in json ? json.model : json) as Model;
}

async function loadSource(
  file: string | undefined,
  flags: Flags,
  command: Command,
): Promise<Model | Filtered> {
  if (file === undefined) {
    const params = flags.params ?? (flags.variance && VARIANCE_FAMILIES[flags.variance].defaults?.fixed);
    if (!params) throw badFlag("There is no model to simulate. Give a file, or --params.");
    // A mean that nobody mentions is zero.
    const { mean = "mu" in params ? "constant" : "zero" } = flags;
    return { ...modelOptions({ ...flags, mean }), params };
  }
  refuseFlags(command, sourceFlags(), "the file holds the model");
  const bytes = await readInput(file);
  return isSavedFit(bytes) ? deserialize<Filtered>(bytes.toString()) : modelFromJson(bytes);
}

/** The column that `--series` writes, or else the file's only one. */
async function readErrors(path: string): Promise<Float64Array> {
  const bytes = checkIsData(await readInput(path));
  const column = (await listColumns(bytes)).find((name) => name === "standardised_residual");
  const { returns: errors } = await readSeries(bytes, { kind: "returns", column });
  const size = Math.sqrt(meanOf(errors.map((z) => z * z)));
  // A short scenario may be of any size.
  if (errors.length >= 30 && !(size > 0.5 && size < 2))
    warn([
      `The errors have a root mean square of ${significant(size, 3)}, but standardised ones have 1. They are used as they are.`,
    ]);
  return errors;
}

/** The fields of `simulate`. Each list takes its own run with the same seed, so that neither is held. */
function* jsonPieces(rerun: () => Run): Generator<string> {
  const { length, paths, seed, stream, measured } = rerun();
  yield JSON.stringify({ length, paths, seed, stream }).slice(0, -1);
  for (const name of [
    "returns",
    "conditionalVariance",
    ...(measured ? (["realized"] as const) : []),
  ] as const) {
    yield `,\n"${name}":[`;
    for (const portion of rerun().portions)
      yield (portion.path + portion.start > 0 ? "," : "") + portion[name].join(",");
    yield "]";
  }
  yield "}\n";
}

async function run(file: string | undefined, flags: Flags, command: Command): Promise<void> {
  checkDestinations([file, flags.errors], [flags.output]);
  const source = await loadSource(file, flags, command);
  resolveModel("model" in Object(source) ? (source as Filtered).model : source);
  const { paths, burnIn, stream } = flags;
  const errors = flags.errors === undefined ? undefined : await readErrors(flags.errors);
  const implied = errors && command.getOptionValueSource("length") !== "cli";
  const wanted = implied
    ? Math.max(Math.floor(errors.length / (paths || 1)) - (burnIn ?? 0), 1)
    : flags.length;
  // Regressors are held in memory, a value for each step.
  const length = parse(integer(1, flags.future && MAX_OBSERVATIONS), wanted, "--length");
  const options = {
    length,
    paths,
    burnIn,
    stream,
    errors,
    ...futureValues(source, length, flags.future)(length),
  };
  const first = simulatePortions(source, { ...options, seed: flags.seed });
  const rerun = (): Run => simulatePortions(source, { ...options, seed: first.seed });
  note(
    `Simulating ${counted(first.paths, "path")} of ${length} with ${errors && !first.measured ? "the errors given" : `seed ${first.seed}`}.`,
  );
  await streamText(flags.json ? jsonPieces(rerun) : pathsCsv(first), flags.output);
}

const count = (flags: string, description: string): Option =>
  new Option(flags, description).argParser(number).helpGroup("Simulation:");

export const simulateCommand: Subcommand = {
  name: "simulate",
  description: "simulate returns, streamed as CSV",
  argument: ["[file]", "a model as JSON, or a saved fit, which goes on from its last state"],
  options: [
    ...sourceFlags(),
    count("--length <steps>", "steps per path").default(1000),
    count("--paths <count>", "paths, one after another (default: 1)"),
    count("--burn-in <steps>", "steps that are made first and thrown away (default: 0)"),
    count("--seed <number>", "fixes the draws; without it one is chosen and reported"),
    count("--stream <number>", "the first of the seed's independent streams (default: 0)"),
    new Option(
      "--errors <file>",
      "a column of your own standardised errors, which sets the length",
    ).helpGroup("Simulation:"),
    futureFlag().helpGroup("Simulation:"),
    new Option("--json", "write JSON instead of CSV").helpGroup(OUTPUT_GROUP),
    new Option("--output <file>", "write to a file instead of standard output").helpGroup(OUTPUT_GROUP),
  ],
  examples: [
    "garch simulate --params omega=0.01,alpha1=0.09,beta1=0.9 --length 2000 --seed 1",
    "garch simulate model.json --length 1e7 --burn-in 500 --output returns.csv",
    "garch simulate fit.json --length 10 --paths 1000",
  ],
  action: run,
};
