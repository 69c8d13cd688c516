import path from "node:path";
import { after } from "node:test";
import { Sessions } from "../../../runtime/page/service.ts";
import { createContext } from "../../../runtime/site/context.ts";
import { SqlError } from "../../../runtime/families/sql/errors.ts";
import { serverSql } from "../../../runtime/families/sql/server.ts";
import { makeFolder } from "../../support/folders.ts";
import { type PgBouncer, startPgBouncer, withoutPgBouncer } from "../../support/pgbouncer.ts";
import { type Postgres, startPostgres, withoutPostgres } from "../../support/postgres.ts";

let cluster: Promise<Postgres> | undefined;
let tlsCluster: Promise<Postgres> | undefined;
let pooler: Promise<PgBouncer> | undefined;
after(async () => {
  for (const server of [pooler, cluster, tlsCluster]) await (await server)?.stop();
});

/** One for each test file. */
export const postgres = () => (cluster ??= startPostgres());
/** It refuses connections without TLS. */
export const tlsPostgres = () => (tlsCluster ??= startPostgres({ hasTls: true }));
/** Before `postgres()`. */
export const pgBouncer = () => (pooler ??= postgres().then(startPgBouncer));

export const ENGINES = [
  { name: "SQLite", skip: false, createDatabase: async () => `sqlite:${path.join(makeFolder(), "site.db")}` },
  { name: "PostgreSQL", skip: withoutPostgres, createDatabase: async () => (await postgres()).createDatabase() },
  {
    name: "PostgreSQL through PgBouncer",
    skip: withoutPostgres || withoutPgBouncer,
    createDatabase: async () => (await pgBouncer()).createDatabase(),
  },
  {
    name: "PostgreSQL over TLS",
    skip: withoutPostgres,
    createDatabase: async () => (await tlsPostgres()).createDatabase(),
  },
] as const;

const limits = { requestBytes: 0, requestFields: 0, pageSeconds: 30, outputBytes: 0, xmlDepth: 0, xmlEntityBytes: 0 };

/** A database with no site round it. `ask` gives rows as `a|b; c|d`, else the count of changes, or the SQLCODE. */
export function openDatabase(url: string, { setup = "", strictData = true, defines = {} } = {}) {
  const settings = { limits, defines, strictData };
  const context = createContext({ settings, env: { ATP_DATABASE_URL: url }, log() {} });
  const sessions = new Sessions(context, "test");
  const sql = serverSql({ sessions }, setup ? { setup: { name: "setup.sql", text: setup } } : {});
  return {
    lastMessage: "",
    async ask(text: string, ...values: (string | number | null)[]): Promise<string | number> {
      try {
        const { rows, count } = await sql.run(text, ...values);
        return rows.length > 0 || /^\(*select/i.test(text)
          ? rows.map((row) => row.map(String).join("|")).join("; ")
          : count;
      } catch (error) {
        if (!(error instanceof SqlError)) throw error;
        this.lastMessage = error.message;
        return error.sqlcode;
      }
    },
    async [Symbol.asyncDispose]() {
      await sessions.end();
      await context.close();
    },
  };
}
