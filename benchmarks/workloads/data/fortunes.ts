import path from "node:path";
import Database from "better-sqlite3";
import { scratchFolder } from "../../scratch.ts";
import { MESSAGES } from "./fortune-messages.ts";

interface Fortune {
  id: number;
  message: string;
}

// A file in WAL mode, as a site's database is.
const database = new Database(path.join(scratchFolder(), "fortunes.db"));
database.pragma("journal_mode = WAL");
database.exec("create table fortune (id integer primary key, message text)");
MESSAGES.forEach((message, i) => database.prepare("insert into fortune values (?, ?)").run(i + 1, message));
const query = database.prepare<[], Fortune>("select id, message from fortune");

export function nextData(): object {
  const rows = query.all();
  rows.push({ id: 0, message: "Additional fortune added at request time." });
  return { rows: rows.sort((a, b) => (a.message < b.message ? -1 : 1)) };
}
