// What has been applied to a database. It is kept in the row of atp_catalog that holds the catalog's format, so it is
// no table that a page, a dump or an earlier atpc could stumble over.
import { FORMAT } from "../catalog/model.ts";
import type { Reader } from "../engines/engine.ts";
import { LONG_WAIT } from "../load/loader.ts";
import type { Unit } from "../executor.ts";

const HISTORY_FORMAT = 1;

export interface History {
  format: typeof HISTORY_FORMAT;
  /** The digest of the `setup` that ran. An earlier atpc kept none. */
  setup?: string;
  applied: { number: string; name: string; digest: string; at: string }[];
}

export async function readHistory({
  work,
  catalog,
}: {
  work: Reader;
  catalog?: { isKept: boolean };
}): Promise<History> {
  const sql = "SELECT definition FROM atp_catalog WHERE name = ''";
  const rows = catalog!.isKept ? await work.read({ sql }, [], LONG_WAIT) : [];
  return toHistory(rows[0] && JSON.parse(rows[0][0] as string).history);
}

export function toHistory(stored: History | undefined): History {
  if (stored && stored.format !== HISTORY_FORMAT) {
    throw new Error(
      `the record of migrations is in format ${stored.format}, and this atpc knows format ${HISTORY_FORMAT}; use the atpc that wrote it`,
    );
  }
  return stored ?? { format: HISTORY_FORMAT, applied: [] };
}

/** The last thing that `unit` does, since its catalog may not know of the table that this makes. */
export async function writeHistory({ work, catalog }: Unit, history: History): Promise<void> {
  const founding = "CREATE TABLE atp_catalog (name text PRIMARY KEY, definition text NOT NULL)";
  if (!catalog!.isKept) await work.write([{ sql: founding }], [], LONG_WAIT);
  const sql = `INSERT INTO atp_catalog VALUES ('', ${work.isExclusive ? "?" : "$1"})
    ON CONFLICT (name) DO UPDATE SET definition = excluded.definition`;
  await work.write([{ sql }], [JSON.stringify({ format: FORMAT, history })], LONG_WAIT);
}

/** Line ends and blanks at their ends differ from one checkout to the next, and are no edit. */
export async function digestOf(script: string): Promise<string> {
  const text = script
    .split(/\r\n?|\n/)
    .map((line) => line.trimEnd())
    .join("\n")
    .trim();
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text)));
  return Array.from(digest.subarray(0, 16), (byte) => byte.toString(16).padStart(2, "0")).join("");
}
