import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import typescript from "typescript-eslint";

// Imports run one way: a folder may import from its own layer and from those below it.
const layers = [
  ["cli", "web"],
  ["queue"],
  ["report", "io", "study"],
  ["diagnostics", "risk"],
  ["estimate", "simulate"],
  ["model"],
  ["distribution"],
  ["numeric"],
  ["kernel"],
  ["input", "table"],
];

const oneWayImports = layers.slice(1).map((folders, index) => {
  const above = layers.slice(0, index + 1).flat();
  const patterns = [
    { regex: `^(\\.\\./)+(${above.join("|")})/`, message: "That folder is in a higher layer." },
  ];
  return {
    files: folders.map((folder) => `src/${folder}/**`),
    rules: { "no-restricted-imports": ["error", { patterns }] },
  };
});

export default defineConfig(
  { ignores: ["dist", "build", "**/*.generated.ts"] },
  js.configs.recommended,
  typescript.configs.recommended,
  { files: ["src/**/*.ts"], rules: { "@typescript-eslint/explicit-module-boundary-types": "error" } },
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
  // AssemblyScript reads 64-bit integer literals exactly.
  { files: ["assembly/**"], rules: { "no-loss-of-precision": "off" } },
  oneWayImports,
);
