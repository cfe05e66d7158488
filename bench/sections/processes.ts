// What needs a process of its own: peak memory, and start-up.
import { execFileSync } from "node:child_process";
import { columnsOf, type Table } from "../../src/display/table.js";
import { dem2gbp, duration, ratio, timeInTurns } from "../measure.js";

const IMPORT = 'import { fit, simulate } from "./dist/root.js";';
const MODEL = JSON.stringify({
  distribution: "t",
  params: { mu: 0.03, omega: 0.02, alpha1: 0.08, beta1: 0.9, shape: 8 },
});

export function run(program: string): string {
  return execFileSync(process.execPath, ["--expose-gc", "--input-type=module", "-e", program], {
    encoding: "utf8",
  });
}

/** The baseline is the process after small fits, so the figure counts the input, the kernel and the result. */
function measureScale(length: number, options: string): { seconds: number; bytes: number; passes: number } {
  return JSON.parse(
    run(`${IMPORT}
    const draw = (length) => simulate(${MODEL}, { length, seed: 1 }).returns;
    const small = draw(1000);
    for (const end = performance.now() + 1500; performance.now() < end; ) fit(small, ${options});
    gc();
    const baseline = process.resourceUsage().maxRSS;
    const returns = draw(${length});
    gc();
    const { passes } = fit(returns, ${options});
    const bytes = 1024 * (process.resourceUsage().maxRSS - baseline);
    let seconds = Infinity;
    for (let i = 0; i < Math.max(2, 3e6 / ${length}); i++) {
      const start = performance.now();
      fit(returns, ${options});
      seconds = Math.min(seconds, (performance.now() - start) / 1000);
    }
    console.log(JSON.stringify({ seconds, bytes, passes }));`),
  );
}

export function scale(): Table {
  const models = {
    "GARCH, normal": "{}",
    "AR(1)-GJR, t": '{ mean: { ar: 1 }, variance: "gjr", distribution: "t" }',
    "FIGARCH, normal": '{ variance: "figarch" }',
  };
  const rows = Object.entries(models).flatMap(([name, options]) => {
    const lengths = name.startsWith("FIGARCH") ? [1e4, 1e5, 1e6] : [1e4, 1e5, 1e6, 1e7];
    const runs = lengths.map((length) => measureScale(length, options));
    const least = Math.min(...runs.map(({ seconds }, i) => seconds / lengths[i]));
    return runs.map(({ seconds, bytes, passes }, i) => [
      name,
      lengths[i].toLocaleString("en"),
      duration(seconds),
      String(passes),
      duration(seconds / lengths[i]),
      ratio(seconds / lengths[i] / least),
      (bytes / lengths[i]).toFixed(0),
    ]);
  });
  return {
    title: "A fit with standard errors by length",
    columns: columnsOf([
      "Model",
      "Observations",
      "Time",
      "Passes",
      "Per observation",
      "Against the fastest length",
      "Peak bytes per observation",
    ]),
    rows,
  };
}

export function bootstrapMemory(): Table {
  const counts = [999, 9999, 29999];
  const peakAfter = (replications: number): string =>
    run(`${IMPORT}
    const { returns } = simulate(${MODEL}, { length: 2000, seed: 2 });
    fit(returns, { intervals: { method: "bootstrap", replications: ${replications} } });
    process.stdout.write((process.resourceUsage().maxRSS / 1024).toFixed(0) + " MB");`);
  return {
    title: "Peak memory of a bootstrap of 2,000 returns",
    columns: columnsOf(["Refits", "Their series", "Peak memory"], 0),
    rows: counts.map((count) => [
      count.toLocaleString("en"),
      `${Math.round((16_000 * count) / 2 ** 20)} MB`,
      peakAfter(count),
    ]),
  };
}

export function memory(): Table {
  const sizes = run(`${IMPORT}
    const { returns } = simulate(${MODEL}, { length: 1000, seed: 2 });
    for (let i = 1; i <= 100000; i++) {
      fit(returns);
      if (i % 25000 === 0) console.log((gc(), process.memoryUsage.rss() / 2 ** 20).toFixed(0) + " MB");
    }`);
  return {
    title: "Resident memory after so many fits",
    columns: columnsOf(["25,000", "50,000", "75,000", "100,000"], 0),
    rows: [sizes.trim().split("\n")],
  };
}

export function startup(): Table {
  const firstFit = `${IMPORT} fit(${JSON.stringify([...dem2gbp])});`;
  // An empty environment, since extra certificates or options would slow Node's own start and flatter ours.
  const start = (program: string): unknown =>
    execFileSync(process.execPath, ["--input-type=module", "-e", program], { env: {} });
  const [bare, ours] = timeInTurns([() => start(""), () => start(firstFit)], 0.5);
  return {
    title: "Start-up",
    columns: columnsOf(["Node alone", "With an import and a first fit", "Ratio"], 0),
    rows: [[duration(bare), duration(ours), ratio(ours / bare)]],
  };
}
