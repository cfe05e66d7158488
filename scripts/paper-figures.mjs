// Runs the presets and writes their figures, beside the published ones, into docs/papers.md.
//   node scripts/paper-figures.mjs [--replications N] [--workers N] [PRESET ...]
// It exits with 1 if, in a cell of 500 observations or more, 0.1% or more of an estimator's fits fail.
import { readFile, writeFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { format, resolveConfig } from "prettier";
import { presetStudy, runStudy } from "../dist/study.js";

const PAGE = fileURLToPath(new URL("../docs/papers.md", import.meta.url));

const fixed = (value, places) => (value === null ? "-" : value.toFixed(places).replace(/^-(?=[0.]+$)/, ""));
const percent = (share, places = 0) => (share === null ? "-" : `${fixed(100 * share, places)}%`);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const median = (fits, quantity) => fits.quantities[quantity].biasDistribution.quantiles.p50;
const labelled = (cells, label) => cells.find((cell) => cell.label === label);
const table = (headings, rows) =>
  [headings, headings.map((_, at) => (at === 0 ? ":--" : "--:")), ...rows]
    .map((row) => `| ${row.join(" | ")} |`)
    .join("\n");

function abdulRahim2017(cells) {
  // Tables 1 to 4, normal QMLE, in the order of the cells.
  const alphas = [0.0327, 0.0788, 0.0589, 0.0024, 0.0651, 0.0349, 0, 0, 0.007, 0, 0.0324, 0.0094];
  const rows = cells.map(({ label, estimators }, at) => {
    const [plain, targeted, student] = ["normal", "normal-vte", "t"].map(
      (name) => estimators[`garch-${name}`],
    );
    const sorted = plain.estimates.alpha1.toSorted();
    return [
      label,
      fixed(alphas[at], 3),
      [0.05, 0.95].map((p) => fixed(sorted[Math.floor(p * sorted.length)], 3)).join(" to "),
      [plain, targeted]
        .map((fits) => percent(fits.quantities.alpha1.inference.hessian.significant))
        .join(" / "),
      fixed(targeted.logLikelihood - plain.logLikelihood, 2),
      fixed(student.logLikelihood - plain.logLikelihood, 1),
    ];
  });
  const likelihoods = ["log L, VTE − QMLE", "log L, t − normal"];
  return [table(["Cell", "Published α", "α, 5% to 95%", "α significant, QMLE / VTE", ...likelihoods], rows)];
}

function abdulRahim2018(cells) {
  // Table 1: AIC per observation of QMLE and VTE, for GARCH and then GJR under normal, t and GED errors.
  const published = {
    500: [3.3588, 3.3548, 3.3568, 3.3528, 3.3551, 3.3511, 3.359, 3.355, 3.3576, 3.3536, 3.3557, 3.3517],
    2500: [3.4074, 3.4066, 3.4094, 3.4086, 3.4062, 3.4054, 3.4069, 3.4061, 3.4089, 3.4081, 3.4055, 3.4047],
  };
  const rows = Object.entries(published).flatMap(([length, criteria]) => {
    const { estimators } = labelled(cells, `GJR: length = ${length}`);
    const names = Object.keys(estimators).filter((name) => !name.endsWith("-vte"));
    return names.map((name, at) => {
      const loss = estimators[`${name}-vte`].aic - estimators[name].aic;
      const differences = [
        length * (criteria[2 * at + 1] - criteria[2 * at]),
        loss - 2,
        loss,
        length * (criteria[2 * at] - criteria[0]),
        estimators[name].aic - estimators[names[0]].aic,
      ];
      return [name, length, ...differences.map((difference) => fixed(difference, 2))];
    });
  });
  const targeting = ["VTE − QMLE, published", "Ours, target not counted", "Ours, counted"];
  return [table(["Fit", "T", ...targeting, "QMLE − garch-normal, published", "Ours"], rows)];
}

function anatolyevKhrapov(cells) {
  const tails = cells.filter(({ design }) => design.startsWith("Tails"));
  const largest = (quantity) => {
    const medians = tails.flatMap(({ estimators }) =>
      Object.values(estimators).map((e) => median(e, quantity)),
    );
    return `${fixed(Math.max(...medians.map(Math.abs)), 1)}%`;
  };
  const shrinkage = (estimator) =>
    [0.9, 0.8].map((beta) => {
      const [short, long] = [500, 10000].map((T) => labelled(cells, `Size, beta ${beta}: length = ${T}`));
      const [before, after] = [short, long].map((cell) =>
        median(cell.estimators[estimator], "longRunVaRBias"),
      );
      return fixed(before / after, 1);
    });
  const statements = [
    ["Largest median bias of ω", "about 13%", largest("omega")],
    ["Largest median bias of α", "20%", largest("alpha1")],
    ["Largest median bias of β", "under 0.5%", largest("beta1")],
    ["Largest median bias of σ²", "well over 50%", largest("unconditionalVariance")],
    ["Largest median bias of one-step VaR", "a few percent", largest("oneStepVaRBias")],
    ["Largest median bias of long-run VaR", "50% and more", largest("longRunVaRBias")],
    [
      "Its fall from T = 500 to 10,000, QML (β 0.9, 0.8)",
      "6 to 8, 2 to 3 times",
      shrinkage("qml").join(", "),
    ],
    ["The same under targeting", "3 to 5, 1.5 to 2 times", shrinkage("vte").join(", ")],
  ];
  const quantities = ["omega", "alpha1", "unconditionalVariance", "oneStepVaRBias", "longRunVaRBias"];
  const rows = cells
    .filter(({ design }) => design.endsWith("0.8"))
    .map(({ label, estimators }) => {
      const pair = Object.values(estimators).slice(-2);
      const medians = quantities.map((name) => pair.map((fits) => fixed(median(fits, name), 1)).join(" / "));
      return [label.replace(", beta 0.8", ""), ...medians];
    });
  return [
    table(["Figure", "Published", "Ours"], statements),
    table(["Median bias in %, plain / targeted", "ω", "α", "σ²", "One-step VaR", "Long-run VaR"], rows),
  ];
}

/** As the paper's MSE(cor): over each estimator's finite estimates, less their largest 1%. */
function efficiencyOverQml({ estimators: { qml, ls }, historicalVariance, historicalVariances }) {
  const columns = [
    qml.estimates.unconditionalVariance,
    ls.estimates.unconditionalVariance,
    historicalVariances,
  ];
  const [own, ...others] = columns.map((column) => {
    const sorted = column.filter(Number.isFinite).sort();
    const kept = sorted.subarray(0, Math.ceil(0.99 * sorted.length));
    return mean(kept.map((variance) => (variance - historicalVariance.truth) ** 2));
  });
  return others.map((mse) => fixed((100 * mse) / own, 1));
}

function paulyKosater(cells) {
  const at800 = (name) => labelled(cells, `${name}, length = 800`);
  const beside = (published, ours) =>
    ours.map((x, at) => `${fixed(published[at], 1)} / ${fixed(1e4 * x, 1)}`);
  // The MSE of α and its estimated variances QML and BW, times 10,000.
  const variances = [
    ["A-1", "Fiorentini ARCH: shape = 2", 49.5, 49.4, 48.4],
    ["A-2", "Fiorentini ARCH: shape = 1", 141.1, 141.8, 135.5],
    ["A-3", "S&P ARCH: shape = 2", 30.4, 30.2, 29.2],
    ["A-6", "S&P ARCH: shape = 0.75", 127.1, 129.7, 111.7],
    ["A-10", "S&P ARCH: shape = 0.6", 227.1, 252.6, 195],
    ["A-13", "S&P ARCH, skewed: shift = 6", 197.2, 201.5, 157.8],
    ["A-16", "Fiorentini GARCH: shape = 2", 35.5, 36.6, 35],
    ["A-17", "Fiorentini GARCH: shape = 1", 92.4, 96.1, 87.6],
    ["A-18", "S&P GARCH: shape = 2", 15.9, 17.1, 15.3],
    ["A-19", "S&P GARCH: shape = 0.75", 60.3, 70.5, 54.3],
    ["A-20", "S&P GARCH: shape = 0.6", 115.6, 136.6, 95.2],
    ["A-21", "S&P GARCH, skewed: shift = 6", 99.1, 107.7, 77.2],
  ].map(([source, name, ...published]) => {
    const { mse, inference } = at800(name).estimators.qml.quantities.alpha1;
    const { sandwich, hessian, "bollerslev-wooldridge-block": block } = inference;
    const figures = beside(published, [mse, sandwich.meanVariance, block.meanVariance]);
    return [name, source, ...figures, `${percent(sandwich.coverage)} / ${percent(hessian.coverage)}`];
  });
  // The MSE of α by QML, QGLS and LS, times 10,000.
  const methods = [
    ["A-10", "S&P ARCH: shape = 0.6", 227.1, 225.5, 180.1],
    ["A-13", "S&P ARCH, skewed: shift = 6", 197.2, 189.5, 154.2],
  ].map(([source, name, ...published]) => {
    const errors = Object.values(at800(name).estimators).map((fits) => fits.quantities.alpha1.mse);
    return [name, source, ...beside(published, errors)];
  });
  const efficiencies = [
    ["S&P GARCH: shape = 2", 99.4],
    ["S&P GARCH: shape = 1", 83.3],
    ["S&P GARCH: shape = 0.75", 43.2],
    ["S&P GARCH, skewed: shift = 6", 27.4],
    ["S&P GARCH: shape = 0.6", 19.5],
    ["S&P GARCH, skewed: shift = 8", 11.5],
    ["S&P GARCH: shape = 0.5", 14],
  ].map(([name, published]) => [name, fixed(published, 1), ...efficiencyOverQml(at800(name))]);
  return [
    table(["α by QML", "Table", "MSE", "Sandwich", "BW", "Our coverage, sandwich / Hessian"], variances),
    table(["MSE of α", "Table", "QML", "QGLS", "LS"], methods),
    table(["MSE of σ², in % of QML's", "LS, Table 4.3", "LS, ours", "Historical, ours"], efficiencies),
  ];
}

function shittuIbi(cells) {
  const rows = cells.map(({ label, varied, estimators }) => {
    const family = varied["model.variance"];
    const [normal, ml, mml] = ["normal", "ml", "mml"].map((name) => estimators[`${family}-${name}`]);
    const ratio = (fits) =>
      ["alpha1", "beta1"]
        .map((name) => fixed(fits.quantities[name].mse / ml.quantities[name].mse, 2))
        .join(", ");
    const [garch, tsgarch] = ["garch-ml", "tsgarch-ml"].map((name) => estimators[name].estimates.aic);
    const preferred = percent(mean(tsgarch.map((aic, i) => aic < garch[i])));
    return [label, fixed(ml.aic - normal.aic, 1), preferred, ratio(normal), ratio(mml)];
  });
  const criteria = ["AIC, generalized t − normal", "AIC prefers TS-GARCH"];
  return [table(["Cell", ...criteria, "MSE of α, β: normal / ML", "MML / ML"], rows)];
}

/** Enough replications to resolve a failure rate of 0.1%. */
const PAPERS = {
  "abdul-rahim-2017": { tablesOf: abdulRahim2017, replications: 1100 },
  "abdul-rahim-2018": { tablesOf: abdulRahim2018, replications: 1100 },
  "anatolyev-khrapov": { tablesOf: anatolyevKhrapov, replications: 2000 },
  "pauly-kosater": { tablesOf: paulyKosater, replications: 1100 },
  "shittu-ibi": { tablesOf: shittuIbi, replications: 1100 },
};

async function writeSection(preset, text) {
  const [page, start, end] = [await readFile(PAGE, "utf8"), `<!-- ${preset} -->`, `<!-- /${preset} -->`];
  if (!page.includes(start) || !page.includes(end)) throw new Error(`${PAGE} lacks ${start} or ${end}.`);
  const whole = [page.slice(0, page.indexOf(start)) + start, text, page.slice(page.indexOf(end))].join(
    "\n\n",
  );
  await writeFile(PAGE, await format(whole, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
}

const { values, positionals } = parseArgs({
  options: { replications: { type: "string" }, workers: { type: "string" } },
  allowPositionals: true,
});
let worstShare = 0;
for (const preset of positionals.length > 0 ? positionals : Object.keys(PAPERS)) {
  const study = presetStudy(preset);
  const replications = Number(values.replications ?? PAPERS[preset].replications);
  const workers = values.workers && Number(values.workers);
  const { cells, timing } = await runStudy(study, { replications, workers, keepEstimates: true });
  const counts = cells
    .filter(({ length }) => length >= 500)
    .flatMap(({ label, estimators }) =>
      Object.entries(estimators).map(([name, e]) => [e.failed, name, label]),
    );
  const failures = counts.filter(([failed]) => failed > 0);
  const total = failures.reduce((sum, [failed]) => sum + failed, 0);
  const share = Math.max(...counts.map(([failed]) => failed)) / replications;
  worstShare = Math.max(worstShare, share);
  const source =
    `From \`garch study ${preset} --replications ${replications}\`. In cells with T ≥ 500, ${total} of ` +
    `${(counts.length * replications).toLocaleString("en")} fits failed, and at most ${percent(share, 2)} of one estimator's in one cell.`;
  await writeSection(preset, [...PAPERS[preset].tablesOf(cells), source].join("\n\n"));
  console.log(
    `${preset}: ${replications} replications of ${cells.length} cells in ${fixed(timing.seconds, 0)} s`,
  );
  for (const [failed, name, label] of failures) console.log(`  ${failed} failed: ${name} in ${label}`);
}
console.log(`Worst share of failed fits among cells with T >= 500: ${percent(worstShare, 3)} (limit 0.1%)`);
if (worstShare >= 0.001) process.exitCode = 1;
