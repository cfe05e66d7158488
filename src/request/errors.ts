// Refusals in the terms of flags, which the command line and the workbench both take.
import { GarchError } from "../input/error.js";

export function badFlag(message: string): GarchError {
  return new GarchError("invalid-option", message);
}

export function flagName(option: string): string {
  return `--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

/** How the library's messages open when they name an option, and the flag that the user typed for it. */
const OPTION_PATHS: [RegExp, (name: string) => string][] = [
  [
    /^options\.intervals\.(\w+)/,
    (name) => ({ level: "--interval-level", seed: "--bootstrap-seed" })[name] ?? flagName(name),
  ],
  [
    /^(?:options(?:\.fit)?|candidates\[\d+\])\.(?:mean|variance)\.(ar|ma|arch|garch|truncation|inMean)\b/,
    flagName,
  ],
  [
    /^(?:options\.(?:fit\.)?)?(start|fixed|meanRegressors|varianceRegressors|scaleRegressors)\./,
    (name) => `${flagName(name)} `,
  ],
  [/^(?:options(?:\.fit)?|candidates\[\d+\])\.(\w+)(?:\[\d+\])?/, flagName],
];

/** The remedies that the library's warnings name, as flags. */
const REMEDIES = {
  'et zeros to "skip"': "et --zeros skip",
  'Set target to "shrinkage"': "Set --target shrinkage",
  'Set likelihood to "composite"': "Set --likelihood composite",
  'The dynamics "constant" fit': "--dynamics constant fits",
  "Set mean.holdBack to true": "Set --hold-back",
  " as scaleRegressors": " as --scale-regressors",
  'with intervals set to "bootstrap"': "with --intervals bootstrap",
  'method "robust"': "--method robust",
  'the method "historical"': "--historical",
  "set stationary to false": "pass --no-stationary",
  "variance.arch is ": "--arch is ",
  "variance.arch and variance.garch": "--arch and --garch",
  "mean.holdBack or mean.inMean": "--hold-back or --in-mean",
  "mean.inMean": "--in-mean",
  "variance.truncation": "--truncation",
  'Set variance to "realized"': "Set --variance realized",
  "Pass it as the option realized": "Name its column with --realized, or make one with --realized parkinson",
};

export function withFlagRemedies(text: string): string {
  return Object.entries(REMEDIES).reduce((result, [option, flag]) => result.replaceAll(option, flag), text);
}

/** A message of the library, with the option that it opens with and its remedy named as flags. */
export function inFlagTerms(message: string): string {
  const found = OPTION_PATHS.find(([path]) => path.test(message));
  return withFlagRemedies(found ? message.replace(found[0], (_, name: string) => found[1](name)) : message);
}
