// The chunk that `sqlite-on-demand.ts` loads. `SQL` is here for the reason that translator.ts gives.
export { openSqlite } from "./engines/sqlite/index.ts";
export { SQL } from "./sql.ts";
