import { Option } from "commander";
import { number } from "./flag-values.js";
import { OUTPUT_GROUP, printFlags, type Subcommand } from "./present.js";
import { reportFlags } from "./reports.js";
import type { StudyFlags } from "./study-run.js";

export function workersFlag(): Option {
  return new Option("--workers <count>", "threads (default: one per core)").argParser(number);
}

const running = [
  new Option("--replications <count>", "paths in every cell, instead of the study's").argParser(number),
  new Option("--seed <number>", "instead of the study's").argParser(number),
  workersFlag().conflicts("queue"),
  new Option("--checkpoint <file>", "record finished work there, and go on from it"),
  new Option("--queue <url>", "hand the work to `garch worker` through Redis, as redis://HOST"),
];

const output = [
  new Option("--estimates <file.csv>", "write the estimates of every replication"),
  ...reportFlags(),
  new Option("--list", "list the presets"),
  new Option("--print", "check the study and print it as JSON, without running it"),
];

export const studyCommand: Subcommand = {
  name: "study",
  description: "run a Monte Carlo study, or rerun a paper's",
  argument: ["[file|preset]", "a study as JSON (- is standard input), or the name of a preset"],
  options: [
    ...running.map((option) => option.helpGroup("Running:")),
    ...printFlags(),
    ...output.map((option) => option.helpGroup(OUTPUT_GROUP)),
  ],
  examples: [
    "garch study --list",
    "garch study anatolyev-khrapov --replications 200 --report bias.html",
    "garch study pauly-kosater --print > study.json",
    "garch study study.json --checkpoint study.checkpoint --estimates estimates.csv --json",
    "garch study study.json --queue redis://HOST",
  ],
  action: async (source: string | undefined, flags: StudyFlags) => {
    const { runStudyCommand } = await import("./study-run.js");
    await runStudyCommand(source, flags);
  },
};
