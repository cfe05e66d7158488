// The parsers of flag values, as commander takes them: it puts the flag's name before their refusals.
import { InvalidArgumentError, Option } from "commander";
import { unlessRefused } from "../input/error.js";
import * as values from "../request/values.js";

function forFlag<Given extends unknown[], T>(
  parse: (...given: Given) => T,
  advice = "",
): (...given: Given) => T {
  return (...given) =>
    unlessRefused(
      () => parse(...given),
      ({ message }) => {
        throw new InvalidArgumentError(message + advice);
      },
    );
}

export const number = forFlag(values.number);
export const text = forFlag(values.text);
export const amount = forFlag(values.amount);
export const level = forFlag(values.level);
export const namedValues = forFlag(values.namedValues);
export const namedList = forFlag(values.namedList);
export const targeting = forFlag(values.targeting, " A file goes before --targeting.");

/** A flag that takes one of some words. Its help lists those `offered`; the library says why it refuses another. */
export function choiceOption(
  flags: string,
  description: string,
  choices: readonly string[],
  offered = choices,
): Option {
  return new Option(flags, `${description}: ${offered.join(", ")}`).argParser(
    forFlag(values.oneOf(choices, offered)),
  );
}
