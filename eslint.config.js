import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

// Imports run one way: a folder may import from its own layer and from those below it.
const layers = [
  ["cli", "web"],
  ["queue", "request"],
  ["report", "io", "study"],
  ["multivariate"],
  ["diagnostics", "risk"],
  ["estimate", "simulate"],
  ["result"],
  ["model"],
  ["distribution"],
  ["numeric", "kernel"],
  ["input", "display"],
];

const OUTSIDE_SOURCE = { regex: "^(\\.\\./)+(bench|test|scripts)/", message: "The source stands alone." };
const KERNEL_INSIDES = {
  regex: "(^|/)(assembly/|kernel/(?!(multivariate/)?index\\.js))",
  message: "Only src/kernel knows the kernel's codes, slots and offsets. Use kernel/index.js.",
};
const ONE_FAMILY = {
  regex: "(^|/)model/variance/(?!(family|registry)\\.js)",
  message: "Ask the specification's family, in model/variance/family.ts.",
};

const ONE_DISTRIBUTION = {
  regex: "(^|/)distribution/(?!(family|registry|distribution)\\.js)",
  message: "Ask the specification's errors, in distribution/family.ts.",
};
const ROOT = { regex: "^(\\.\\./)+index\\.js$", message: "Import from the file that defines it." };

const imports = layers.flatMap((folders, index) => {
  const above = layers.slice(0, index).flat();
  const upwards = { regex: `^(\\.\\./)+(${above.join("|")})/`, message: "That folder is in a higher layer." };
  return folders.map((folder) => {
    const patterns = [OUTSIDE_SOURCE, ONE_FAMILY, ONE_DISTRIBUTION];
    if (index > 0) patterns.push(upwards, ROOT);
    if (folder !== "kernel") patterns.push(KERNEL_INSIDES);
    return { files: [`src/${folder}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
  });
});

// Outside the folders that define them, nothing may test which variance model or distribution it has.
const NAME =
  "/^(\\w*garch|gjr|aparch|component|realized|ewma|nig|johnson-su|normal|t|ged(-mixture)?|generalized-t|skew-\\w+|sgt)$/";
const noBranchOnFamily = {
  files: ["src/**"],
  ignores: ["src/model/**", "src/distribution/**"],
  rules: {
    "no-restricted-syntax": [
      "error",
      ...[
        `BinaryExpression[operator=/^[!=]==?$/] > Literal[value=${NAME}]`,
        `NewExpression[callee.name='Set'] > ArrayExpression > Literal[value=${NAME}]`,
        "BinaryExpression[operator=/^[!=]==?$/] > MemberExpression[object.property.name='family'][property.name='label']",
        "ImportExpression > Literal[value=/(kernel|assembly|bench)./]",
        `SwitchCase > Literal[value=${NAME}]`,
        `MemberExpression[property.name=/^(includes|indexOf)$/] > ArrayExpression > Literal[value=${NAME}]`,
        "MemberExpression[object.property.name='family'][property.name=/^(power|recursion)$/]",
        "MemberExpression[object.name='family'][property.name=/^(power|recursion)$/]",
      ].map((selector) => ({
        selector,
        message: "Ask the family what you need, and add a method if it has none.",
      })),
    ],
  },
};

export default defineConfig(
  { ignores: ["dist", "build", "**/*.generated.ts"] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ["src/**/*.ts"],
    rules: {
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "@typescript-eslint/no-unused-vars": ["error", { ignoreRestSiblings: true }],
    },
  },
  {
    files: ["**/*.{js,mjs}"],
    languageOptions: {
      globals: { console: "readonly", process: "readonly", URL: "readonly", performance: "readonly" },
    },
  },
  {
    files: ["**/*.cjs"],
    languageOptions: { sourceType: "commonjs" },
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  // AssemblyScript reads 64-bit integer literals exactly, and a function must take every argument of its type.
  {
    files: ["assembly/**"],
    rules: {
      "no-loss-of-precision": "off",
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_" }],
    },
  },
  imports,
  noBranchOnFamily,
);
