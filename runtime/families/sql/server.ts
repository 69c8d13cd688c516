import type { Sessions } from "../../page/service.ts";
import type { TransactionId } from "../transaction/index.ts";
import type { SqlSupply } from "./database.ts";
import { sqlService, toArgument, type WholeResult } from "./service.ts";

/** SQL/MP for a server that is a TypeScript module. */
export interface Sql {
  /**
   * Runs one statement. A fault is thrown, with `sqlcode` and `fileError`; the transaction is then still usable.
   * @example const { rows } = await sql.run("select balance from =acct where id = ?", id);
   */
  run(text: string, ...values: (string | number | bigint | null)[]): Promise<WholeResult>;
}

/**
 * Statements run in the page's transaction, or each by itself if there is none.
 * `supply` is `sqlSupplyOf(site)` from the compiler. It is needed where no page names `atp.SQL`.
 */
export function serverSql(
  { sessions, transaction }: { sessions: Sessions; transaction?: TransactionId },
  supply?: SqlSupply,
): Sql {
  const session = sessions.of(sqlService);
  session.supply ??= supply;
  return { run: (text, ...values) => session.runWhole(text, values.map(toArgument), transaction) };
}
