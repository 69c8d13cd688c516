// What is added to a statement for the sake of an index must change no result.
import assert from "node:assert/strict";
import { test } from "node:test";
import { withoutPostgres } from "../../support/postgres.ts";
import { ENGINES, openDatabase, postgres } from "./engines.ts";

process.env.TZ = "America/New_York";

const OPERATORS = ["=", "<>", "<", "<=", ">", ">="];

/** `plain` and `indexed` have the same rows. A row for which a condition is unknown passes neither it nor its NOT. */
async function compareTables({ ask }: ReturnType<typeof openDatabase>, conditions: string[]) {
  for (const condition of conditions) {
    const [plain, indexed] = ["plain", "indexed"].map(
      (table) => `select k, case when ${condition} then 1 when not (${condition}) then 0 end from ${table}`,
    );
    const expected = await ask(plain);
    assert.equal(typeof expected, "string", `${condition}: ${expected}`);
    assert.equal(await ask(indexed), expected, condition);
    assert.equal(
      await ask(`select k from indexed where ${condition}`),
      await ask(`select k from plain where ${condition}`),
      condition,
    );
  }
}

const comparisons = (column: string, values: string[]) => [
  ...values.flatMap((value) => OPERATORS.map((operator) => `${column} ${operator} ${value}`)),
  ...values.flatMap((value) => [`${value} < ${column}`, `${column}, k > ${value}, 2`]),
  `${column} in (${values.join(", ")})`,
];

for (const { name, skip, createDatabase } of ENGINES.slice(0, 2)) {
  test(`an index changes no result on ${name}`, { skip }, async () => {
    const rows = [
      `1, "ab", -2, date "2001-02-03", time "10:00:00"`,
      `2, "ab ", -1, date "2001-02-04", time "00:00:00"`,
      `3, "ab\tc", 0, date "2001-02-02", time "23:59:59"`,
      `4, "ab c", 1, date "9999-12-31", null`,
      `5, "a%b\u{10ffff}z", 2, null, null`,
      `6, "", null, null, null`,
      `7, null, null, null, null`,
    ];
    const setup = `create table plain (k int, v varchar(6), n int, d date, t time, key k); create table indexed like plain;
      ${rows.map((row) => `insert into plain values (${row});`).join("")} insert into indexed select * from plain;
      ${["v", "n", "d", "t"].map((column) => `create index by${column} on indexed (${column});`).join("")}`;
    await using database = openDatabase(await createDatabase(), { setup });
    await compareTables(database, [
      ...comparisons("v", [`"ab  "`, "null"]),
      ...comparisons("n", ["-1.5", "1.0", "0.5"]),
      ...comparisons("d", [`timestamp "2001-02-03:00:00:00.000000"`, `timestamp "2001-02-03:00:00:00.000001"`]),
      ...comparisons("t", [`time "10:00:00"`, `datetime "10:00:00.5" hour to fraction(1)`]),
      ...[
        `"ab%"`,
        `"ab %"`,
        `"ab "`,
        `"a_"`,
        `" %"`,
        `""`,
        "null",
        `"a!%b%" escape "!"`,
        `"a%%b__" escape "%"`,
        `"ab%.x" terminate "."`,
      ].map((pattern) => `v like ${pattern}`),
    ]);
  });
}

test("nor on a table that atpc did not create", { skip: withoutPostgres }, async () => {
  const url = await ENGINES[1].createDatabase();
  const uuid = "8f14e45f-ceea-167a-5a36-dedd4bea2543";
  await (
    await postgres()
  ).query(
    url,
    `
    create table plain (k int primary key, u uuid, s text, z timestamptz);
    insert into plain values (1, '${uuid}', 'ab', '2021-11-07 01:30-04'), (2, '${"f".repeat(32)}', 'ab  ', '2021-11-07 01:30-05'),
      (3, '${"0".repeat(32)}', 'AB', '2021-03-14 03:00-04'), (4, null, 'ab !', '2021-03-14 01:59-05'), (5, null, '', null), (6, null, null, null);
    do $$ begin
      execute format('alter table plain alter s type text collate %I', coalesce((select collname from pg_collation where collname = 'en-x-icu'), 'C'));
    end $$;
    create table indexed (like plain including all); insert into indexed select * from plain;
    create index on indexed (u); create index on indexed (s); create index on indexed (z)`,
  );
  await using database = openDatabase(url);
  await compareTables(database, [
    ...comparisons("u", [`"${uuid} "`, `"${uuid.toUpperCase()}"`, `"8f"`, "null"]),
    ...comparisons("s", [`"ab "`, `""`, "null"]),
    ...comparisons(
      "z",
      ["2021-11-07:01:30", "2021-03-14:02:30", "2021-03-14:03:00"].map((time) => `datetime "${time}" year to minute`),
    ),
    `s like "ab _"`,
  ]);
  assert.equal(await database.ask(`select k from indexed where s like "ab _"`), "2; 4");
  assert.equal(
    await database.ask("select count(*) from indexed a, indexed b where a.s = b.s and a.u = b.u and a.z = b.z"),
    "3",
  );
});
