const js = require("@eslint/js");
const globals = require("globals");

module.exports = [
  js.configs.recommended,
  { rules: { eqeqeq: "error", "no-shadow": "error", "no-var": "error", "prefer-const": "error" } },
  { files: ["src/server/page/**"], languageOptions: { globals: globals.browser } },
  {
    // Tests run in Node, and hand some of their functions to a browser.
    ignores: ["src/server/page/**"],
    languageOptions: { globals: { ...globals.node, ...globals.browser } },
    rules: { "no-shadow": "off" },
  },
];
