// All that reads SQL/MP or writes an engine's SQL. `PlanCache` loads it on demand; nothing else in the runtime may import it.
import { postgresDialect } from "./engines/postgres/dialect.ts";
import { sqliteDialect } from "./engines/sqlite/dialect.ts";

export { parseStatement } from "./parse/index.ts";
export { commandsFor } from "./redefine.ts";
export { translate, translateCurrentRow } from "./translate/index.ts";

export const dialects = { sqlite: sqliteDialect, postgres: postgresDialect };

// A bundler puts what one page alone reaches into that page's script, which is not minified. Reached from here too, the
// family's code is one shared chunk, even on a site with one such page.
export { SQL } from "./sql.ts";
