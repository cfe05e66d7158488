import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { fit, valueAtRisk } from "../../src/index.js";
import { dow } from "../support/data.js";
import { workspace } from "./support.js";

const { run, json, path } = workspace();

it("uses the profile for a bare --intervals, in the text and the report", () => {
  expect(json("fit DOW --method robust --intervals").intervals.beta1).toEqual(
    fit(dow, { method: "robust", intervals: "profile" }).intervals.beta1.map((end) => expect.closeTo(end, 8)),
  );
  expect(run("fit DOW --intervals --interval-level 90% --report fit.html").stdout).toContain(
    "90% profile intervals",
  );
  expect(readFileSync(path("fit.html"), "utf8")).toContain("90% profile intervals");
});

it("forecasts with the bootstrap, also from a saved fit", () => {
  const intervals = { method: "bootstrap", replications: 59, seed: 2 };
  const expected = valueAtRisk(fit(dow, { intervals })).intervals.valueAtRisk.map((end) =>
    expect.closeTo(end, 6),
  );
  const first = json(
    "forecast DOW --horizon 1 --intervals --replications 59 --bootstrap-seed 2 --save fit.json",
  );
  expect(first.risk[0].intervals.valueAtRisk).toEqual(expected);
  const again = run("forecast fit.json --horizon 1 --interval-level 0.8");
  expect(again.stdout).toMatch(/Value at risk +80% interval/);
  expect(again.stderr).toContain("59 refits, 0 failed, seed 2");
});

it("shows the progress of a long bootstrap", () => {
  const { stderr } = run(
    "fit DOW --variance aparch --distribution skew-t --intervals bootstrap --replications 1499",
  );
  expect(stderr).toContain("Bootstrap: 1499/1499 refits, done");
}, 120_000);

it.each([
  ["fit DOW --replications 99", /need --intervals/],
  ["fit DOW --intervals bootstrap --replications 5", /--replications is 5/],
  ["forecast DOW --intervals profile", /Only the bootstrap/],
])("refuses %s", (line, reason) => {
  expect(run(line)).toMatchObject({ status: 2, stderr: expect.stringMatching(reason) });
});
