// Paths are relative to the repository's root, where scripts/lint runs ESLint.

import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import typescript from "typescript-eslint";

const GRAMMAR_DSL = "alias blank choice field grammar optional prec repeat repeat1 reserved RustRegex seq token";

export default defineConfig(
  globalIgnores(["target/"]),
  { extends: [js.configs.recommended], languageOptions: { globals: globals.node }, rules: { eqeqeq: "error" } },
  {
    files: ["**/*.ts"],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: process.cwd() } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-confusing-void-expression": ["error", { ignoreArrowShorthand: true }],
      "@typescript-eslint/no-floating-promises": [
        "error",
        { allowForKnownSafeCalls: [{ from: "package", package: "node:test", name: "test" }] },
      ],
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
    },
  },
  {
    files: ["tree-sitter-tilelp/**/*.js"],
    languageOptions: { globals: Object.fromEntries(GRAMMAR_DSL.split(" ").map((name) => [name, "readonly"])) },
    // By tree-sitter's convention, a rule that refers to no other names its argument `_`.
    rules: { "no-unused-vars": ["error", { argsIgnorePattern: "^_$" }] },
  },
);
