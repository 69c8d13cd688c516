// What Pathway's server classes and TUXEDO's services share while compiling, as runtime/families/servers/ is at run time.
import fs from "node:fs";
import path from "node:path";
import { Report } from "../diagnostics/diagnostic.ts";
import type { Site } from "../site/site.ts";
import { sqlSupplyOf } from "./sql/supply.ts";

const KINDS = ["loopback", "module", "program", "gateway"] as const;

export const ONE_KIND_HINT = 'Give it just one of "loopback", "module", "program" and "gateway".';

export interface ServerSettings {
  loopback?: boolean;
  module?: string;
  program?: string[];
  gateway?: string;
  sql?: boolean;
  maxServers?: number;
  timeoutSeconds?: number;
}

/** Undefined unless the settings name exactly one. */
export function kindOf(settings: ServerSettings): (typeof KINDS)[number] | undefined {
  const kinds = KINDS.filter((kind) => settings[kind]);
  return kinds.length === 1 ? kinds[0] : undefined;
}

export function usesSql(site: Site, { module, sql }: ServerSettings): boolean {
  return module !== undefined && (sql ?? /\bsql\b/.test(site.read(module, new Report()).text));
}

/** Gives `name`, and adds its import to `head`, the lines that a supply starts with. */
export function useRuntime(head: Set<string>, name: string, file: string): string {
  head.add(`import { ${name} } from "atpc/runtime/families/${file}.ts";`);
  return name;
}

/** The code of `load` and `openSql`, which the `ModuleSettings` of both families have. */
export function moduleMembers(site: Site, settings: ServerSettings, head: Set<string>): string {
  const load = `load: () => import(${JSON.stringify(path.join(site.root, settings.module!))})`;
  if (!usesSql(site, settings)) return load;
  head.add(`const database = ${JSON.stringify(sqlSupplyOf(site))};`);
  return `${load}, openSql: (call) => ${useRuntime(head, "serverSql", "sql/server")}(call, database)`;
}

/** Writes declarations for a module's author. A file that does not start with `mark` is the author's own, and stays. */
export function refreshDeclarations(file: string, mark: string, text: string): void {
  try {
    const old = fs.existsSync(file) ? fs.readFileSync(file, "utf8").replaceAll("\r\n", "\n") : mark;
    if (old !== text && old.startsWith(mark)) fs.writeFileSync(file, text);
  } catch {
    // A site may be read-only.
  }
}
