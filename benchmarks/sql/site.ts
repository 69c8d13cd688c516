import path from "node:path";
import { makeFolder } from "../../test/support/folders.ts";
import { buildElsewhere } from "../../test/support/processes.ts";
import { startPostgres, withoutPostgres } from "../../test/support/postgres.ts";

/** Builds a site whose database starts from `setup`, and gives the path of its `site.mjs`. */
export function buildSite(setup: string, pages: Record<string, string>): string {
  const config = JSON.stringify({ setup: "setup.sql", limits: { pageSeconds: 600 } });
  return path.join(buildElsewhere(makeFolder({ "atp.config.json": config, "setup.sql": setup, ...pages })), "site.mjs");
}

/** An empty database on each engine that this machine has. */
export async function* databases(): AsyncGenerator<{ engine: string; url: string }> {
  yield { engine: "SQLite", url: `sqlite:${path.join(makeFolder(), "site.db")}` };
  if (withoutPostgres) return console.log(`PostgreSQL is skipped: ${withoutPostgres}`);
  const postgres = await startPostgres();
  yield { engine: "PostgreSQL", url: await postgres.createDatabase() };
  await postgres.stop();
}

/** A table `digit` of the numbers 0 to 9, from which larger ones are made. */
export const DIGITS = `create table digit (d int, key d);
${Array.from({ length: 10 }, (_, digit) => `insert into digit values (${digit});`).join("\n")}`;
