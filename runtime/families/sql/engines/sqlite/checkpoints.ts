// Neither driver can interrupt a statement, or has SQLite's progress handler. But a function that throws ends one.
// So a statement whose work can multiply, by a join or a subquery, calls one of ours now and then from each of its loops.
import type { Handle } from "./driver.ts";

export const CHECKPOINT = "atp_checkpoint";

/** One row in this many, and one more, leaves SQLite for the call. */
const ROW_MASK = 1023;
const NAME = /"(?:[^"]|"")*"/.source;
const STRING = /'(?:[^']|'')*'/.source;
/** As `translate/queries.ts` writes a source. Strings and other names are matched only to be passed over. */
const SOURCES = new RegExp(`FROM (${NAME}) (_\\d+)\\b|(?:JOIN (${NAME})|\\)) (_\\d+) ON |${STRING}|${NAME}`, "g");
const MULTIPLIES = /^(?:(?:SELECT|INSERT)\b.*(?: JOIN |FROM ".*FROM ")|(?:UPDATE|DELETE)\b.*\(SELECT )/s;

/** The statement with its checkpoints. One that reads a single table once has none, since it ends with that table. */
export function withCheckpoints(sql: string, handle: Handle): string {
  if (!MULTIPLIES.test(sql)) return sql;
  return sql.replace(SOURCES, (text, first?: string, firstAlias?: string, joined?: string, joinedAlias?: string) => {
    // SQLite flattens this subquery, so the table's indexes serve as before.
    if (first) return `FROM (SELECT * FROM ${first} WHERE ${checkpoint(keyOf(first, handle))}) ${firstAlias}`;
    if (!joinedAlias) return text;
    // Each query names its first column c0.
    return `${text}${checkpoint(`${joinedAlias}.${joined ? keyOf(joined, handle) : "c0"}`)} AND `;
  });
}

/** A condition is tested in the loop of the table that it names. Naming a key keeps an index covering. */
function checkpoint(column: string): string {
  return `CASE WHEN random() & ${ROW_MASK} THEN 1 ELSE ${CHECKPOINT}(${column}) END`;
}

function keyOf(table: string, handle: Handle): string {
  const name = table.slice(1, -1).replaceAll('""', '"');
  const [row] = handle.prepare("SELECT name FROM pragma_table_info(?) ORDER BY pk = 0, pk LIMIT 1").all([name]);
  return row ? `"${String(row[0]).replaceAll('"', '""')}"` : "NULL";
}
