// What an installed copy must do, on any Node.
import { copyFileSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { fit } from "../../src/index.js";
import { dow } from "../support/data.js";
import { valuesLike, worstError } from "../support/models.js";
import { MODEL, ROOT, run, writeFiles } from "./support.js";

export const DOW = "node_modules/garch-wasm/examples/dow.csv";
const study = { seed: 1, replications: 8, length: 300, model: MODEL, estimators: { qml: {} } };
const simulations = JSON.parse(readFileSync(join(ROOT, "test/fixtures/released-draws.json"), "utf8"));
/** Fiorentini, Calzolari and Panattoni (1996), as McCullough and Renfro (1998) give them to six digits. */
const BENCHMARK = { mu: -0.00619041, omega: 0.0107613, alpha1: 0.153134, beta1: 0.805974 };

/** Math.log and Math.exp may differ in their last bit between engines. */
function expectDowEstimates(params) {
  const expected = fit(dow).params;
  expect(worstError(valuesLike(params, expected), Object.values(expected))).toBeLessThan(1e-9);
}

/** Declares the tests of the package that is installed in `app`, run by the program `node`. */
export function smokeTests(app, node) {
  test.each(["import", "require"])("%s loads every entry, and they share one core", (loader) => {
    copyFileSync(join(ROOT, "test/package/programs/smoke.cjs"), join(app, "smoke.cjs"));
    writeFiles(app, { "settings.json": JSON.stringify({ study, simulations }) });
    const { params, benchmark, ...found } = JSON.parse(run(app, node, "smoke.cjs", loader, "settings.json"));
    expectDowEstimates(params);
    expect(worstError(valuesLike(benchmark, BENCHMARK), Object.values(BENCHMARK))).toBeLessThan(1e-5);
    expect(found).toEqual({
      draws: simulations.map(({ last }) => last),
      ownErrors: [true, true, true, true, true],
      plots: true,
      table: true,
      fits: study.replications,
      portfolio: ["a", "b"],
      // That of one series, and that of several.
      kernels: 2,
    });
  });

  test("the command fits a file, writes a report and runs a study", () => {
    const garch = (...args) => JSON.parse(run(app, node, "node_modules/.bin/garch", ...args, "--json"));
    rmSync(join(app, "report.html"), { force: true });
    expectDowEstimates(garch("fit", DOW, "--report", "report.html").params);
    expect(readFileSync(join(app, "report.html"), "utf8")).toContain("<svg");
    writeFiles(app, { "study.json": JSON.stringify(study) });
    expect(garch("study", "study.json", "--workers", "2").cells[0].replications).toBe(study.replications);
  });
}
