export { SqlError } from "./errors.ts";
export type { Sql } from "./server.ts";
export { sqlService } from "./service.ts";
export { columnOf, type Columns, type ColumnValues, SQL, type SQLOf } from "./sql.ts";
export { SqlVariable, SqlVariable as sqlvar } from "./sqlvar.ts";
