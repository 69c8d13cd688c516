// Other engines, each compiled once and at its fastest documented settings. Each is imported only when asked for.
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "esbuild";
import type { Dynamic } from "../../runtime/support/dynamic.ts";
import { scratchFolder } from "../scratch.ts";
import { translate } from "./dialects.ts";

type Template = (data: object) => string;

export const PEERS: Record<string, (template: string) => Promise<Template>> = {
  async Marko(template) {
    const { compileSync } = await import("@marko/compiler");
    const { code } = compileSync(
      translate(template, "marko"),
      path.join(import.meta.dirname, "page.marko"),
      MARKO_OPTIONS,
    );
    const page = (await load(code)).default;
    return (data) => page.render(data).toString();
  },
  async Svelte(template) {
    const { compile } = await import("svelte/compiler");
    const { code } = compile(translate(template, "svelte"), SVELTE_OPTIONS).js;
    const { default: page, render } = await load(`${code}\nexport { render } from "svelte/server";`);
    return (data) => render(page, { props: { data } }).body;
  },
  async Pug(template) {
    return (await import("pug")).compile(translate(template, "pug"), { self: true, compileDebug: false });
  },
  async Eta(template) {
    const eta = new (await import("eta")).Eta({ autoTrim: false, debug: false, useWith: false, varName: "data" });
    const render = eta.compile(translate(template, "eta"));
    return (data) => render.call(eta, data);
  },
  async EJS(template) {
    const options = {
      _with: false,
      strict: true,
      localsName: "data",
      compileDebug: false,
      unsafePrototypeLocals: true,
    };
    return (await import("ejs")).default.compile(translate(template, "ejs"), options);
  },
  async Handlebars(template) {
    return (await import("handlebars")).default.compile(translate(template, "handlebars"), {
      knownHelpersOnly: true,
      assumeObjects: true,
      data: false,
    });
  },
  async Concatenation(template) {
    return new Function("escape", `return (data) => { ${translate(template, "concatenation")} }`)(escapeByHand);
  },
};

export const MARKO_OPTIONS = {
  output: "html",
  optimize: true,
  modules: "esm",
  translator: "marko/translator",
} as const;
export const SVELTE_OPTIONS = { generate: "server", dev: false } as const;

/** Bundles a compiled template with its runtime's production build. */
async function load(contents: string): Promise<Dynamic> {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: import.meta.dirname },
    bundle: true,
    write: false,
    format: "esm",
    platform: "node",
    conditions: ["production"],
  });
  const file = path.join(scratchFolder(), "page.mjs");
  fs.writeFileSync(file, outputFiles[0].contents);
  return import(pathToFileURL(file).href);
}

function escapeByHand(text: string): string {
  if (!/[&<>"']/.test(text)) return text;
  let escaped = "";
  let from = 0;
  for (let i = 0; i < text.length; i++) {
    const unit = text.charCodeAt(i);
    if (unit !== 38 && unit !== 60 && unit !== 62 && unit !== 34 && unit !== 39) continue;
    escaped +=
      text.slice(from, i) +
      (unit === 38 ? "&amp;" : unit === 60 ? "&lt;" : unit === 62 ? "&gt;" : unit === 34 ? "&quot;" : "&#39;");
    from = i + 1;
  }
  return escaped + text.slice(from);
}
