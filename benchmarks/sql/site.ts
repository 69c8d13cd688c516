import path from "node:path";
import { pathToFileURL } from "node:url";
import type { SiteLibrary } from "../../runtime/hosts/node/library.ts";
import { makeFolder } from "../../test/support/folders.ts";
import { buildElsewhere } from "../../test/support/processes.ts";
import { startPostgres, withoutPostgres } from "../../test/support/postgres.ts";

/** Builds a site whose database starts from `setup`, and gives the path of its `site.mjs`. */
export function buildSite(setup: string, pages: Record<string, string>): string {
  const config = JSON.stringify({ setup: "setup.sql", limits: { pageSeconds: 600 } });
  return path.join(buildElsewhere(makeFolder({ "atp.config.json": config, "setup.sql": setup, ...pages })), "site.mjs");
}

/** A new instance of a built site, on the database at `url`. */
export async function openSite(entry: string, url: string): Promise<SiteLibrary> {
  process.env.ATP_DATABASE_URL = url;
  const site: SiteLibrary = (await import(`${pathToFileURL(entry).href}?${encodeURIComponent(url)}`)).default;
  // The benchmark's other parts must not find the variable set.
  return { ...site, close: () => (delete process.env.ATP_DATABASE_URL, site.close()) };
}

/** An empty database on each engine that this machine has, and a way to make more. */
export async function* databases(): AsyncGenerator<{ engine: string; url: string; create(): Promise<string> }> {
  const create = async (): Promise<string> => `sqlite:${path.join(makeFolder(), "site.db")}`;
  yield { engine: "SQLite", url: await create(), create };
  if (withoutPostgres) return console.log(`PostgreSQL is skipped: ${withoutPostgres}`);
  await using postgres = await startPostgres();
  yield { engine: "PostgreSQL", url: await postgres.createDatabase(), create: postgres.createDatabase };
}

/** A table `digit` of the numbers 0 to 9, from which larger ones are made. */
export const DIGITS = `create table digit (d int, key d);
${Array.from({ length: 10 }, (_, digit) => `insert into digit values (${digit});`).join("\n")}`;
