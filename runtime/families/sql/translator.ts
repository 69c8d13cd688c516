// All that reads SQL/MP or writes an engine's SQL. `PlanCache` loads it on demand; nothing else in the runtime may import it.
import { postgresDialect } from "./engines/postgres/dialect.ts";
import { sqliteDialect } from "./engines/sqlite/dialect.ts";

export { parseStatement } from "./parse/index.ts";
export { commandsFor } from "./redefine.ts";
export { translate, translateCurrentRow } from "./translate/index.ts";

export const dialects = { sqlite: sqliteDialect, postgres: postgresDialect };
