// Users may give a warning any code, but the source only a listed one, or that of an error which it passes on.
// Nothing imports this file, so the package's declarations stay open.
export {};

declare module "./warning-codes.js" {
  interface CodeChecks {
    closed: true;
  }
}
