#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { version } from "../../package.json";
import { GarchError } from "../input/error.js";
import { addBacktestCommand } from "./backtest.js";
import { addCompareCommand } from "./compare.js";
import { addDescribeCommand } from "./describe.js";
import { EXIT, inFlagTerms } from "./errors.js";
import { addFitCommand } from "./fit.js";
import { addForecastCommand } from "./forecast.js";
import { note } from "./output.js";
import { examples } from "./present.js";
import { addSimulateCommand } from "./simulate.js";
import { addStudyCommand } from "./study.js";
import { addWebCommand } from "./web.js";
import { addWorkerCommand } from "./worker.js";

function createProgram(): Command {
  // Commands made with `program.command` inherit these settings.
  const program = new Command("garch")
    .description("GARCH volatility models: fit, compare, forecast, backtest and simulate.")
    .version(version)
    .exitOverride()
    .addHelpText(
      "after",
      examples(
        "garch fit prices.csv --variance gjr --distribution t --report fit.html",
        "garch forecast prices.csv --horizon 10 --levels 99%",
        "garch backtest --help",
      ) +
        `\n\nExit codes: 0 success, ${EXIT.badInput} bad input, ${EXIT.failedFit} a failed fit, ${EXIT.bug} a bug.`,
    );
  addFitCommand(program);
  addCompareCommand(program);
  addDescribeCommand(program);
  addForecastCommand(program);
  addBacktestCommand(program);
  addSimulateCommand(program);
  addStudyCommand(program);
  addWorkerCommand(program);
  addWebCommand(program);
  return program;
}

function exitCodeOf(error: unknown): number {
  // Commander has printed its own message by now.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT.badInput;
  if (error instanceof GarchError) {
    note(`error: ${inFlagTerms(error.message)}`);
    return EXIT.badInput;
  }
  note(`This is a bug in garch-wasm ${version}:\n${error instanceof Error ? error.stack : String(error)}`);
  return EXIT.bug;
}

// A reader such as `head` may stop listening, which is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") process.exit();
  note(`error: Cannot write the output: ${error.message}.`);
  process.exit(EXIT.badInput);
});
process.stderr.on("error", () => {});

// Setting the code instead of exiting lets long output drain first.
createProgram()
  .parseAsync()
  .catch((error: unknown) => (process.exitCode = exitCodeOf(error)));
