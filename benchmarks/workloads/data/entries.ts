// The cursor page's rows, with its helpers written as they would be today.
import path from "node:path";
import Database from "better-sqlite3";
import { ROWS } from "../../libraries/sites.ts";
import { scratchFolder } from "../../scratch.ts";

const database = new Database(path.join(scratchFolder(), "entries.db"));
database.pragma("journal_mode = WAL");
database.exec("create table entry (id integer primary key, owner text, cents integer)");
const insert = database.prepare("insert into entry values (?, ?, ?)");
for (let id = 0; id < ROWS; id++)
  insert.run(id, "owner & sons".padEnd(16), (Math.floor(id / 10) % 10) * 123450 + (id % 10) * 7);
const query = database.prepare<[], [number, string, number]>("select id, owner, cents from entry order by id").raw();
const FLAGGED = [3, 70, 141];

export function nextData(): object {
  const rows = query.all().map(([id, padded, cents]) => {
    const owner = padded.trim();
    return {
      number: String(id).padStart(6, "0"),
      owner: owner.charAt(0).toUpperCase() + owner.substring(1),
      amount: `$${(cents / 100).toFixed(2)}`,
      flag: FLAGGED.includes(id) ? "yes" : "no",
    };
  });
  return { rows };
}
