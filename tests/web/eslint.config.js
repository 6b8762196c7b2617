// Its paths start at the top of the project, from where tests/web/run names it with --config.
import js from "@eslint/js";
import globals from "globals";

export default [
    js.configs.recommended,
    { rules: { "eqeqeq": "error", "max-len": ["error", 120], "no-shadow": "error", "prefer-const": "error" } },
    { files: ["examples/web/**"], languageOptions: { globals: globals.browser } },
    // The tests run in Node.js, and send some of their functions to a page.
    { files: ["tests/web/**"], languageOptions: { globals: { ...globals.node, ...globals.browser } } },
];
