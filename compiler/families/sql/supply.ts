import { createRequire } from "node:module";
import type { SqlSupply } from "../../../runtime/families/sql/database.ts";
import { Report } from "../../diagnostics/diagnostic.ts";
import type { Site } from "../../site/site.ts";

/** What the runtime needs to open a site's database. Plain data, with no secret in it. */
export function sqlSupplyOf(site: Site): SqlSupply {
  const { database, setup } = site.config;
  return {
    database: database && withoutPassword(database),
    setup: setup === undefined ? undefined : { name: setup, text: site.read(setup, new Report()).text },
    driverPath: findDriver(),
  };
}

export function withoutPassword(url: string): string {
  return url.replace(/^(\w+:\/\/[^:/@]*):.*@/s, "$1@").replace(/([?&])(ssl)?password=[^&]*/g, "$1");
}

/** So that a build made on a Node with no SQLite of its own runs on that machine, wherever it is put. */
function findDriver(): string | undefined {
  const [major, minor] = process.versions.node.split(".").map(Number);
  if (major >= 24 || (major === 22 && minor >= 16)) return undefined;
  try {
    return createRequire(import.meta.url).resolve("better-sqlite3");
  } catch {
    return undefined;
  }
}
