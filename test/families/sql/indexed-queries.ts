// Queries that an index can answer, each beside the same query as one would write it for the engine itself.
import pg from "pg";
import { Connection } from "../../../runtime/families/sql/engines/sqlite/connection.ts";
import { loadDriver } from "../../../runtime/families/sql/engines/sqlite/driver.ts";

export const SETUP = `
create table entry (br char(5), acct int, seq int, code char(8) not null, cust int not null, grade int not null,
  amount numeric(11,2) not null, day date not null, made timestamp not null, key (br, acct, seq));
create table cust (id int, town char(8) not null, key id);
create table recent (id int, made timestamp not null, key id);
create view coded (b, a, s, c) as select br, acct, seq, code from entry;`;

/** They are made after the rows, which is quicker. */
export const INDEXES = [
  ...["code", "cust", "grade", "amount", "day", "made"].map((name) => `create index by${name} on entry (${name})`),
  "create index bytown on cust (town)",
];

/** In the engine's own SQL. `m` is `n` shuffled, so that no index has the rows in key order. `size` is a power of ten. */
export function fill(isPostgres: boolean, size: number): string {
  const numbers = (count: number): string =>
    isPostgres
      ? `(SELECT n, n * 7919 % ${count} AS m FROM generate_series(0::bigint, ${count - 1}) n) numbers`
      : `(WITH RECURSIVE r (n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM r WHERE n < ${count - 1}) SELECT n, n * 7919 % ${count} AS m FROM r)`;
  const day = isPostgres
    ? "CASE WHEN m < 10 THEN date '2999-01-01' ELSE date '2001-01-01' END"
    : "iif(m < 10, '2999-01-01', '2001-01-01')";
  const made = isPostgres ? `${day} + m * interval '1 microsecond'` : `${day} || printf(' 00:00:00.%06d', m)`;
  const ours = `
    INSERT INTO entry SELECT 10000 + n / 1000, n / 10 % 100, n % 10, 10000000 + m, m / 10, m % 4, ${isPostgres ? "m / 100.0" : "m"}, ${day}, ${made} FROM ${numbers(size)};
    INSERT INTO cust SELECT n, 10000000 + m / 10 FROM ${numbers(size / 10)};
    INSERT INTO recent SELECT n, ${made} FROM ${numbers(size / 10)};`;
  const theirs = Object.entries({
    uuid: "md5(m::text)::uuid",
    text: "'key' || m",
    timestamptz: "timestamptz '2001-01-01 00:00' + m * interval '1 minute'",
  }).map(
    ([type, key]) =>
      `CREATE TABLE by_${type} AS SELECT ${key} AS id, n FROM ${numbers(size)}; ALTER TABLE by_${type} ADD PRIMARY KEY (id);`,
  );
  return isPostgres ? ours + theirs.join("") : ours;
}

export interface IndexedQuery {
  name: string;
  text: string;
  values?: string[];
  /** By engine, where it differs from `text`. Null where the query is not for that engine. */
  sqlite?: string | null;
  postgres?: string;
  /** The page reads only so many rows. */
  first?: number;
  /** No index helps, and what counts is the cost of each row. */
  scans?: boolean;
}

export const LOOK_UP: IndexedQuery = {
  name: "A key look-up",
  text: "select town from cust where id = ?",
  values: ["7"],
};

const NOW = "datetime('now', 'localtime')";
const SEVEN = "8f14e45f-ceea-167a-5a36-dedd4bea2543";

export function queries(size: number): IndexedQuery[] {
  const lastCodes = String(10_000_000 + size - 10);
  return [
    {
      name: "`br, acct, seq > ?, ?, ?`",
      text: "select code from entry where (br, acct, seq) > (?, ?, ?) order by br, acct, seq",
      values: [String(10_000 + size / 1000 - 1), "98", "4"],
    },
    { name: "`code >= ?`", text: "select acct from entry where code >= ?", values: [lastCodes] },
    {
      name: "The same, through a view",
      text: "select a from coded where c >= ?",
      values: [lastCodes],
      sqlite: "select acct from entry where code >= ?",
      postgres: "select acct from entry where code >= ?",
    },
    {
      name: "The same, 2,000 rows",
      text: "select acct from entry where code >= ?",
      values: [String(10_000_000 + size - 2000)],
    },
    {
      name: "A filtered join",
      text: "select e.code from entry e, cust c where e.cust = c.id and c.town = ?",
      values: ["10000007"],
    },
    {
      name: "A LIKE prefix",
      text: "select acct from entry where code like ?",
      values: ["1000123%"],
      sqlite: "select acct from entry where code like ? and code >= '1000123' and code < '1000124'",
    },
    {
      name: "An OR of two indexed columns",
      text: "select acct from entry where code = ? or cust = ?",
      values: ["10000123", "77"],
    },
    {
      name: "`day > current`",
      text: "select acct from entry where day > current",
      sqlite: `select acct from entry where day > ${NOW}`,
      postgres: "select acct from entry where day > localtimestamp",
    },
    {
      name: "More decimals than the column",
      text: "select acct from entry where cust < 0.5",
      postgres: "select acct from entry where cust < 1",
    },
    {
      name: "`current - interval`, indexed",
      text: `select acct from entry where made > current - interval "1" day`,
      sqlite: `select acct from entry where made > datetime(${NOW}, '-1 day')`,
      postgres: "select acct from entry where made > localtimestamp - interval '1 day'",
    },
    {
      name: "`current - interval`, a tenth of the rows and no index",
      text: `select id from recent where made > current - interval "30" day`,
      sqlite: `select id from recent where made > datetime(${NOW}, '-30 days')`,
      postgres: "select id from recent where made > localtimestamp - interval '30 days'",
      scans: true,
    },
    { name: "The first 20 by an indexed column", text: "select acct from entry order by code", first: 20 },
    { name: "The same, of four values", text: "select grade from entry order by grade", first: 20 },
    { name: "A `uuid` key", text: "select n from by_uuid where id = ?", values: [SEVEN], sqlite: null },
    {
      name: "The first 20 after a `uuid`",
      text: "select n from by_uuid where id > ? order by id",
      values: [SEVEN],
      first: 20,
      sqlite: null,
    },
    { name: "A `text` key", text: "select n from by_text where id = ?", values: ["key7"], sqlite: null },
    {
      name: "A `timestamptz` key",
      text: "select n from by_timestamptz where id = ?",
      values: ["2001-01-01 00:07:00"],
      sqlite: null,
    },
  ];
}

/** The engine with nothing of ours before it. */
export interface BareEngine extends AsyncDisposable {
  isPostgres: boolean;
  execute(script: string): unknown;
  /** Prepares a query, whose placeholders are `?`. */
  prepare(sql: string): (values: unknown[]) => unknown[][] | Promise<unknown[][]>;
}

export async function openBareEngine(url: string): Promise<BareEngine> {
  if (url.startsWith("sqlite:")) {
    const { handle } = new Connection(loadDriver([import.meta.url])(url.slice("sqlite:".length)));
    return {
      isPostgres: false,
      execute: handle.exec,
      prepare: (sql) => handle.prepare(sql).all,
      [Symbol.asyncDispose]: async () => handle.close(),
    };
  }
  const client = new pg.Client(url);
  await client.connect();
  let names = 0;
  return {
    isPostgres: true,
    execute: (script) => client.query(script),
    prepare(sql) {
      let count = 0;
      const statement = { name: `q${++names}`, text: sql.replaceAll("?", () => `$${++count}`) };
      return async (values) => (await client.query({ ...statement, values, rowMode: "array" })).rows;
    },
    [Symbol.asyncDispose]: () => client.end(),
  };
}
