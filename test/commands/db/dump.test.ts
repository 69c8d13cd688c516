import assert from "node:assert/strict";
import { test } from "node:test";
import { ENGINES, openDatabase, postgres } from "../../families/sql/engines.ts";
import { writeFiles } from "../../support/folders.ts";
import { makeSite } from "./site.ts";

const [sqlite, pg] = ENGINES;
const TYPES: Record<string, string[]> = {
  "char(6)": [`""`, `" a'b"`, `"😀é"`],
  "varchar(30)": [`""`, `"a  "`, `"x,"""",y\r\n-- ;\\{}\r"`, `"NULL"`, `"=1+1"`, `"'quoted"`],
  "varchar(200000)": [`"${"'".repeat(60_000)}"`],
  "char(3) upshift character set iso88591": [`"abc"`],
  "nchar varying(4)": [`"漢字"`],
  smallint: ["-32768", "32767"],
  "integer unsigned": ["4294967295"],
  largeint: ["-9223372036854775808", "9223372036854775807"],
  "numeric(18,4)": ["-99999999999999.9999", "12.5", "0.0001"],
  "decimal(5,3)": ["1.234"],
  "pic 9(10)v99": ["9999999999.99"],
  real: ["0.1", "3.4e38"],
  "double precision": ["0.30000000000000004e0", "1.7976931348623157e308", "5e-324", "123456789012345680000e0"],
  date: [`date "0001-01-01"`, `date "2024-02-29"`],
  time: [`time "23:59:59"`],
  timestamp: [`timestamp "9999-12-31:23:59:59.999999"`],
  "datetime year to minute": [`datetime "2001-02-03:04:05" year to minute`],
  "datetime month to day": [`datetime "02-29" month to day`],
  "datetime year to month": [`datetime "2001-02" year to month`],
  "datetime hour": [`datetime "07" hour`],
  "datetime hour to fraction(2)": [`datetime "01:02:03.45" hour to fraction(2)`],
  "datetime day to hour": [`datetime "31:07" day to hour`],
  "datetime fraction(3)": [`datetime "045" fraction(3)`],
  "interval year(3) to month": [`interval "-100-11" year(3) to month`],
  "interval day(4) to fraction(3)": [`interval "1000:01:02:03.004" day(4) to fraction(3)`],
  "interval fraction(2)": [`interval "05" fraction(2)`],
};
const columns = Object.keys(TYPES).map((type, index) => `c${index} ${type}`);
const rows = Array.from({ length: 12 }, (_, row) => Object.values(TYPES).map((values) => values[row % 7] ?? "null"));
const setup = `
create table $d.s.every (${columns.join(", ")});
${rows.map((row) => `insert into every values (${row.join(", ")});`).join("\n")}
delete from every where syskey = 2;
create table =acct (id int no default not null heading "No.", n numeric(9,2) default -1.5, s char(2) default system,
  d datetime year to day default current, key id desc);
insert into =acct (id, d) values (1, date "2001-02-03");
create unique index byn on =acct (n desc, id);
create constraint small on =acct check acct.n < 100;
create view narrow (a, b, c, d) as select * from =acct where acct.id > 0 for protection;
alter table =acct add column later int default 7 not null;
create view above as select a, later from narrow, =acct;`;
const config = { defines: { "=acct": "$d.s.account" } };
const QUERIES = [
  "select syskey, e.* from every e",
  "select * from account",
  "select * from narrow",
  "select * from above",
];

async function contentsOf(url: string) {
  await using database = openDatabase(url);
  const contents = [];
  for (const query of QUERIES) contents.push(await database.ask(query));
  assert.ok(
    contents.every((each) => typeof each === "string"),
    database.lastMessage,
  );
  return contents;
}

test(
  "every type and definition survives SQLite, a dump, PostgreSQL, a dump and SQLite",
  { skip: pg.skip },
  async () => {
    const first = await sqlite.createDatabase();
    const dump = makeSite(first, { "setup.sql": setup }, config).ok("db", "dump");
    for (const engine of [pg, sqlite]) {
      const url = await engine.createDatabase();
      // It has a setup, which must not run, and not the DEFINE.
      const site = makeSite(url, { "setup.sql": setup, "dump.sql": dump });
      site.ok("sql", "dump.sql");
      assert.equal(site.ok("db", "dump"), dump);
      assert.deepEqual(await contentsOf(url), await contentsOf(first));
      await using database = openDatabase(url);
      assert.equal(await database.ask("insert into every (c5) values (1) returning lastsyskey"), "13");
      assert.equal(await database.ask("insert into account (id, n) values (2, 100)"), -8233);
    }
  },
);

test("every type survives CSV, also as it is written for a spreadsheet", { skip: pg.skip }, async () => {
  const from = makeSite(await sqlite.createDatabase(), { "setup.sql": setup }, config);
  const to = makeSite(await pg.createDatabase(), { "setup.sql": setup }, config);
  const { stdout: exact, stderr } = from.run("db", "dump", "every");
  assert.match(stderr, /would run 2 cells .* --spreadsheet/);
  const guarded = from.ok("db", "dump", "every", "--spreadsheet");
  assert.match(guarded, /,'=1\+1,[^]*,''quoted,/);
  writeFiles(to.folder, { "exact.csv": exact, "guarded.csv": guarded });
  for (const args of [["exact.csv"], ["guarded.csv", "--spreadsheet"]]) {
    to.ok("db", "load", "every", "--replace", ...args);
    assert.deepEqual(await contentsOf(to.env.ATP_DATABASE_URL), await contentsOf(from.env.ATP_DATABASE_URL));
  }
});

test("a dump that is cut short leaves nothing", async () => {
  const dump = makeSite(await sqlite.createDatabase(), { "setup.sql": setup }, config).ok("db", "dump");
  const site = makeSite(await sqlite.createDatabase(), { "cut.sql": dump.replace("COMMIT WORK;", "") });
  assert.match(site.run("sql", "cut.sql").stderr, /rolled back/);
  assert.equal(site.ok("db", "schema"), "");
});

test("tables that atpc did not create are described and loaded", { skip: pg.skip }, async () => {
  const url = await pg.createDatabase();
  const table =
    "create table orders (id int generated always as identity primary key, paid boolean, amount numeric, note text default 'none')";
  await (await postgres()).query(url, table);
  const site = makeSite(url, { "o.csv": "id,paid,amount\n5,true,1.123456789\n" }, { defines: { "=o": "$d.s.orders" } });
  const { stdout, stderr } = site.run("db", "schema");
  assert.match(stdout, /CREATE TABLE \$d\.s\.orders \(\n {2}id INTEGER DEFAULT SYSTEM NOT NULL,[^]*PRIMARY KEY \(id\)/);
  assert.match(stderr, /orders.amount is numeric/);
  assert.match(site.run("db", "dump").stderr, /would not be exact/);
  site.ok("db", "load", "=o", "o.csv");
  await (await postgres()).query(url, "insert into orders default values");
  assert.equal(site.ok("db", "dump", "=o"), "id,paid,amount,note\n5,true,1.123456789,none\n6,,,none\n");
});
