// Runs a page in both modes without a folder, a bundle or a worker, for tests that try thousands of pages.
import { transformSync } from "esbuild";
import { hoistText } from "../../compiler/build/hoist/index.ts";
import { compilePage } from "../../compiler/page/index.ts";
import { Report } from "../../compiler/diagnostics/diagnostic.ts";
import { families, withFamilies } from "../../compiler/families/index.ts";
import { loadScript } from "../../compiler/interpret/loaded-script.ts";
import { Realm } from "../../compiler/interpret/realm.ts";
import { runScript } from "../../compiler/interpret/run-script.ts";
import { prepareScript } from "../../compiler/interpret/script.ts";
import { loadSite } from "../../compiler/site/load-site.ts";
import { settingsOf } from "../../compiler/site/settings.ts";
import type { Site } from "../../compiler/site/site.ts";
import { SourceFile } from "../../compiler/diagnostics/source-file.ts";
import * as runtime from "../../runtime/index.ts";
import { Page } from "../../runtime/page/page.ts";
import { type Reply, takeBody } from "../../runtime/support/reply.ts";
import { type PageModule, runPage } from "../../runtime/page/run-page.ts";
import { createContext } from "../../runtime/site/context.ts";
import { writeSite } from "../support/site.ts";

const familyModules = new Map<string, object>();
for (const { name } of families)
  familyModules.set(`atpc/runtime/${name}`, await import(`../../runtime/families/${name}/index.ts`));

const empty = (() => {
  using folder = writeSite({}, { limits: { pageSeconds: 5 } });
  return loadSite(folder.root, new Report());
})();
const context = createContext({ settings: settingsOf(empty), log() {} });

/** A site whose one global, `slow`, gives back its argument: later when compiled, at once when interpreted. */
export function siteOf(files: Record<string, string>): Site {
  const sources = new Map(Object.entries(files).map(([name, text]) => [name, new SourceFile(name, text)]));
  return {
    root: "/",
    config: empty.config,
    globals: { exports: new Map([["slow", { waits: true }]]), waitingMethods: new Set() },
    list: () => [...sources.keys()],
    find: (name) => (sources.has(name) ? name : undefined),
    read: (name) => sources.get(name)!,
    readBytes: (name) => Buffer.from(files[name]),
  };
}

export interface Outcome {
  text: string;
  failure: string | undefined;
}

function newPage(query: string): Page {
  const incoming = {
    method: "GET",
    scriptName: "/page.atp",
    pathInfo: "",
    query,
    headers: [],
    body: new Uint8Array(),
    variables: {},
  };
  return new Page(context, incoming);
}

function outcomeOf(reply: Reply): Outcome {
  return { text: Buffer.from(takeBody(reply)).toString(), failure: reply.failure?.message };
}

export function interpret(site: Site, query = ""): Outcome | undefined {
  const script = prepareScript(site, "page.atp", new Report());
  if (!script) return undefined;
  const surroundings = {
    families: [],
    globalNames: ["slow"],
    readGlobal: () => (value: unknown) => value,
    findExecuted: (name: string) =>
      loadScript({ ...prepareScript(site, name, new Report(), { executedBy: "page.atp" })!, id: 2, name }),
  };
  return outcomeOf(
    runScript(loadScript({ ...script, id: 1, name: "page.atp" }), newPage(query), new Realm(), surroundings),
  );
}

export function compile(site: Site, slow = async (value: unknown) => value) {
  const { output, diagnostics } = compilePage(withFamilies(site), "page.atp");
  if (!output) return { diagnostics };
  const modules = new Map<string, object>([...familyModules, ["#globals", { slow }]]);
  const load = (source: string) => loadModule(source, modules);
  for (const { module, code, map } of output.resources)
    modules.set(`#resources/${module}`, load(map ? hoistText({ code, map }).code : code));
  const page = load(hoistText(output).code) as PageModule;
  return {
    diagnostics,
    code: output.code,
    resources: output.resources,
    run: async (query = "") => outcomeOf(await runPage(page, newPage(query))),
  };
}

function loadModule(source: string, modules = new Map<string, object>()): object {
  const { code } = transformSync(source, { loader: "ts", format: "cjs" });
  const module = { exports: {} };
  new Function("module", "require", `"use strict";${code}`)(module, (name: string) => modules.get(name) ?? runtime);
  return module.exports;
}

/** Runs a module that imports only the runtime, as it stands. */
export async function runModule(source: string): Promise<Outcome> {
  return outcomeOf(await runPage(loadModule(source) as PageModule, newPage("")));
}
