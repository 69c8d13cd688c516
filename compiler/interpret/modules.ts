import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import type { Service } from "../../runtime/page/service.ts";
import { bundle, nodeOptions } from "../build/bundle/bundle.ts";
import { packageRoot } from "../package/root.ts";
import { globalsFailed } from "../diagnostics/catalogue/site.ts";
import { Report } from "../diagnostics/diagnostic.ts";
import type { Family } from "../page/family.ts";
import { suppliesOf } from "../families/supplies.ts";
import type { Site } from "../site/site.ts";

/** The TypeScript that interpreted pages need, bundled for each of the two kinds of thread. */
export interface Modules {
  worker: URL;
  services: ReadonlyMap<string, Service>;
  supplies: Record<string, unknown>;
  /** The `globals` module, if it runs on the main thread. */
  globals: object | undefined;
  /** Deletes the bundles. */
  remove(): void;
}

/** Gives undefined after reporting a fault of the site's `globals`. */
export async function loadModules(
  site: Site,
  families: readonly Family[],
  report: Report,
): Promise<Modules | undefined> {
  const { exports, waitingMethods } = site.globals;
  // One function that waits takes the whole module to the main thread, so that its functions share one state.
  const waits = waitingMethods.size > 0 || [...exports.values()].some((each) => each.waits);
  const supplied = suppliesOf(site, families);
  const entries = new Map([
    ...supplied.modules,
    ["#worker.ts", workerEntry(families, exports.size > 0 && !waits)],
    [
      "#main.ts",
      `${mainEntry(families, waits)}\n${supplied.imports.join("\n")}\nexport const supplies = { ${supplied.members} };`,
    ],
  ]);
  const entryPoints = { worker: "#worker.ts", main: "#main.ts" };
  const bundled = await bundle(site, entries, { ...nodeOptions(), entryPoints, sourcemap: false }, report);
  if (!bundled) return undefined;

  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "atpc-"));
  const urlOf = (name: string): URL => pathToFileURL(path.join(folder, name));
  const remove = (): void => fs.rmSync(folder, { recursive: true, force: true });
  for (const [name, bytes] of bundled.files) fs.writeFileSync(urlOf(name), bytes);
  try {
    const { services, supplies, globals }: Pick<Modules, "supplies" | "globals"> & { services: Service[] } =
      await import(urlOf("main.mjs").href);
    return {
      worker: urlOf("worker.mjs"),
      services: new Map(services.map((each) => [each.name, each])),
      supplies,
      globals,
      remove,
    };
  } catch (error) {
    remove();
    if (!site.config.globals) throw error;
    return void report.add(globalsFailed(site.read(site.config.globals, new Report()).span(0), String(error)));
  }
}

function workerEntry(families: readonly Family[], hasGlobals: boolean): string {
  const linked = families.map(({ constructors, constants = [] }, index) => {
    const paths = Object.keys(constructors);
    // Named one by one, so that a family's services, and the drivers behind them, stay out of the worker.
    const names = [
      ...paths.map((each) => [each.split(".")[1], constructors[each].variant?.export]),
      ...constants.map((name) => [name]),
    ];
    const exports = names.map(([name, variant]) => `${name}: family${index}.${variant ?? name}`).join();
    return `{ constructors: ${JSON.stringify(paths)}, constants: ${JSON.stringify(constants)}, exports: { ${exports} } }`;
  });
  return `${importsOf(families)}
    import { servePages } from ${JSON.stringify(path.join(packageRoot, "compiler/interpret/worker.ts"))};
    ${hasGlobals ? 'import * as globals from "#globals";' : "const globals = undefined;"}
    servePages([${linked.join()}], globals);`;
}

function mainEntry(families: readonly Family[], hasGlobals: boolean): string {
  const services = families.flatMap((family, index) => (family.services ?? []).map((name) => `family${index}.${name}`));
  return `${importsOf(families)}
    ${hasGlobals ? 'export * as globals from "#globals";' : ""}
    export const services = [${services.join()}];`;
}

function importsOf(families: readonly Family[]): string {
  return families.map(({ name }, index) => `import * as family${index} from "atpc/runtime/${name}";`).join("\n");
}
