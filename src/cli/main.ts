#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { version } from "../../package.json";
import { GarchError } from "../input/error.js";
import { EXIT } from "./errors.js";
import { note } from "./output.js";

function createProgram(): Command {
  // Commands made with `program.command` inherit these settings.
  const program = new Command("garch")
    .description("GARCH volatility models: fit, compare, forecast, backtest and simulate.")
    .version(version)
    .exitOverride();
  return program;
}

function exitCodeOf(error: unknown): number {
  // Commander has printed its own message by now.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : EXIT.badInput;
  if (error instanceof GarchError) {
    note(`error: ${error.message}`);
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
