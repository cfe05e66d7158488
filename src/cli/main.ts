#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { version } from "../../package.json";
import { GarchError } from "../input/error.js";
import { backtestCommand } from "./backtest.js";
import { compareCommand } from "./compare.js";
import { describeCommand } from "./describe.js";
import { badFlag, inFlagTerms } from "../request/errors.js";
import { EXIT } from "./errors.js";
import { fitCommand } from "./fit.js";
import { forecastCommand } from "./forecast.js";
import { note, onOutputError, withoutPasswords } from "./output.js";
import { portfolioCommand } from "./portfolio.js";
import type { Subcommand } from "./present.js";
import { simulateCommand } from "./simulate.js";
import { studyCommand } from "./study.js";
import { webCommand } from "./web.js";
import { workerCommand } from "./worker.js";

function examplesText(lines: readonly string[]): string {
  return `\nExamples:\n${lines.map((line) => `  ${line}`).join("\n")}`;
}

function addCommands(program: Command, ...subcommands: Subcommand[]): void {
  for (const { name, summary = "", description, argument, options, examples, action } of subcommands) {
    const command = program.command(name).summary(summary).description(description).action(action);
    if (argument) command.argument(...argument);
    command.hook("preAction", () => {
      const { title, report } = command.opts();
      if (title !== undefined && report === undefined) throw badFlag("--title needs --report.");
    });
    options.forEach((option) => command.addOption(option));
    command.addHelpText("after", examplesText(examples));
  }
}

function createProgram(): Command {
  // Commands made with `program.command` inherit these settings.
  const program = new Command("garch")
    .description("GARCH volatility models: fit, compare, forecast, backtest and simulate.")
    .version(version)
    .exitOverride()
    .configureOutput({ writeErr: (text) => process.stderr.write(withoutPasswords(text)) })
    .addHelpText(
      "after",
      examplesText([
        "garch fit prices.csv --variance gjr --distribution t --report fit.html",
        "garch forecast prices.csv --horizon 10 --levels 99%",
        "garch backtest --help",
      ]) +
        `\n\nExit codes: 0 success, ${EXIT.badInput} bad input, ${EXIT.failedFit} a failed fit, ${EXIT.bug} a bug.`,
    );
  addCommands(program, fitCommand, compareCommand, describeCommand, forecastCommand, backtestCommand);
  addCommands(program, portfolioCommand, simulateCommand, studyCommand, workerCommand, webCommand);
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

process.stdout.on("error", onOutputError);
process.stderr.on("error", () => {});

// Setting the code instead of exiting lets long output drain first.
createProgram()
  .parseAsync()
  .catch((error: unknown) => (process.exitCode = exitCodeOf(error)));
