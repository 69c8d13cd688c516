import type { Plugin } from "esbuild";

/** Gives CommonJS packages the `__dirname` and `__filename` of the script that they end up in. A Worker has no folder. */
export const dirnamePlugin: Plugin = {
  name: "dirname",
  setup({ initialOptions: options }) {
    const names = options.conditions?.includes("workerd")
      ? { __dirname: '"/"', __filename: '"/index.mjs"' }
      : { __dirname: "import.meta.dirname", __filename: "import.meta.filename" };
    options.define = { ...names, ...options.define };
  },
};
