// The cursor page's rows, with the same helpers as plain functions.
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

const trim = (text: string): string => text.replace(/^\s+|\s+$/g, "");
const capitalize = (text: string): string => text.charAt(0).toUpperCase() + text.substring(1);

function padLeft(value: number, width: number): string {
  let text = `${value}`;
  while (text.length < width) text = `0${text}`;
  return text;
}

export function nextData(): object {
  const rows = query.all().map(([id, owner, cents]) => ({
    number: padLeft(id, 6),
    owner: capitalize(trim(owner)),
    amount: `$${(cents / 100).toFixed(2)}`,
    flag: FLAGGED.includes(id) ? "yes" : "no",
  }));
  return { rows };
}
