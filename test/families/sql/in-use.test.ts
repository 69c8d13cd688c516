// Parts of SQL/MP that applications lean on, and that neither engine has as it is.
import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import { ENGINES, openDatabase } from "./engines.ts";

const setup = `
create table t (a int, g int, n numeric(9,2), c time, key a);
insert into t values (1, 1, 10, time "10:00:00"); insert into t values (2, 1, 20, time "10:00:00"); insert into t values (3, 2, 30, null);
create table u (x int, s varchar(40), key x);
insert into u values (5, "é-b--c");`;

const CASES: [text: string, result: string | number, ...values: string[]][] = [
  ["select g, count(*) from t group by g having n < 25", "1|2"],
  ["select g from t group by g having n > 15 and count(*) = 1 and g < 3", "1; 2"],
  ["select g from t where count(*) > 1 and n > 0 group by g", "1"],
  ["select g from t group by g having n < 25 or count(*) > 1", -4063],
  ["select g from t group by g having exists (select * from u where u.x > sum(t.a) + t.g)", "1"],
  ["select g from t group by g having 1 = (select count(*) from u where x * 4 > avg(n))", "1"],
  ["select a from t where exists (select * from u where x > sum(t.a))", -4063],
  ["select c from t y group by c having exists (select * from t z where z.c = y.c)", "10:00:00"],
  ["select a from t where a = case when g = 1 then ?p else ?q end", "2", "2", "9"],
  ["select a from t where coalesce(?p, ?q) < n", "3", "25", "0"],
  [
    `select position("-" in s, 1), position("-" in s, 3), position("-" in s, 4), position("" in s, 2), position("-" in s, null) from u`,
    "2|5|0|1|null",
  ],
  [`select position("-" in s, x - 5) from u`, -8412],
  [
    `select date "2001-02-01"${` + interval "1" year + interval "1" month + interval "1" day`.repeat(2)} from u`,
    "2003-04-03",
  ],
  [`select date "2001-01-31" + interval "1" month from u`, -8425],
  [
    `select timestamp "9999-12-31:23:59:59.999998" + interval "0.000001" second to fraction from u`,
    "9999-12-31:23:59:59.999999",
  ],
  [`select timestamp "9999-12-31:23:59:59.999999" + interval "0.000001" second to fraction from u`, -8425],
  [`select case when x = 0 then date "2001-01-31" + interval "1" month end from u`, "null"],
  [`select date "0001-01-02" - interval "1" day from u`, "0001-01-01"],
  [`select timestamp "0001-01-01:00:00:00.000000" - interval "0.000001" second to fraction from u`, -8425],
];

const TEXTS: Record<string, string[]> = {
  timestamp: [
    "2001-02-03:04:05:06",
    " 2001-2-3T4:05:06.07 ",
    "02/03/2001 12:05 AM",
    "03.02.2001 16.05.06.000007",
    "2001-02-03",
    "2001-02-03 1pm",
    "2001-02-03 13:00 pm",
    "2001-02",
    "2001-02-30",
    "",
  ],
  date: ["2001-02-03", "2/3/2001", "3.2.2001", "01-02-03", "2001-02-03:04", "2001-02/03", "x"],
  time: ["4:05", "12:00:01 pm", "24:00:00", "1:2:3:4"],
  "datetime month to day": ["02/29", "29.02", "13-01"],
  "datetime second to fraction(2)": ["1.239", "59"],
};

for (const { name, skip, createDatabase } of ENGINES.slice(0, 2)) {
  describe(`SQL/MP in use on ${name}`, { skip }, () => {
    let database: ReturnType<typeof openDatabase>;
    before(async () => void (database = openDatabase(await createDatabase(), { setup })));
    after(() => database?.[Symbol.asyncDispose]());

    for (const [text, result, ...values] of CASES)
      test(text, async () => assert.equal(await database.ask(text, ...values), result, database.lastMessage));

    test("CAST reads a date-time from a column as it does from a literal", async () => {
      for (const [type, texts] of Object.entries(TEXTS)) {
        for (const text of texts) {
          await database.ask("update u set s = ?", text);
          const expected = await database.ask(`select cast("${text}" as ${type}) from u`);
          const found = await database.ask(`select cast(s as ${type}) from u`);
          assert.equal(found, typeof expected === "number" ? -8425 : expected, `${text} as ${type}`);
        }
      }
    });
  });
}
