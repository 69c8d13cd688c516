import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { describe, test } from "node:test";
import fc from "fast-check";
import { QUOTED_EMPTY, readCsvRows } from "../../../compiler/commands/db/csv-rows.ts";
import { dateReader } from "../../../compiler/commands/db/dates.ts";
import { numberReader } from "../../../compiler/commands/db/numbers.ts";
import { cellMaker } from "../../../runtime/families/sql/load/cells.ts";
import { DATE, exact, TIME, TIMESTAMP } from "../../../runtime/families/sql/values/types.ts";
import { ENGINES, openDatabase } from "../../families/sql/engines.ts";
import { ATPC, makeSite } from "./site.ts";

const setup = `create table t (id int no default not null, full_name varchar(9), paid numeric(7,2), day date,
  seen datetime year to day default current not null, key id); create constraint modest on t check paid < 5000;`;
const many = (count: number) => `id,paid\n${Array.from({ length: count }, (_, id) => `${id},1.50\n`).join("")}`;

for (const { name, skip, createDatabase } of ENGINES.slice(0, 3)) {
  describe(`atpc db load on ${name}`, { skip }, () => {
    test("names the first bad row, and keeps none", async () => {
      const url = await createDatabase();
      const site = makeSite(url, {
        "setup.sql": setup,
        "twice.csv": `${many(20_000)}77,1\nx,1\n`,
        "large.csv": 'id,full_name,paid\n1,"a\nb",1\n2,c,5000\n',
        "good.csv": many(20_000),
      });
      assert.match(
        site.run("db", "load", "t", "twice.csv").stderr,
        /twice\.csv:20002: .*key.*\(id\) \(nothing was loaded/,
      );
      assert.match(site.run("db", "load", "t", "large.csv").stderr, /large\.csv:4: .*modest/);
      assert.equal(site.ok("db", "load", "T", "good.csv"), "Loaded 20000 rows into t.\n");
      await using database = openDatabase(url);
      assert.equal(
        await database.ask("select count(*), sum(paid) from t where seen > date '2020-01-01'"),
        "20000|30000.00",
      );
    });
  });
}

for (const { name, skip, createDatabase } of ENGINES.slice(0, 2)) {
  test(`a load on ${name} that is killed leaves nothing`, { skip }, async () => {
    const url = await createDatabase();
    // The process ends itself once many rows are on their way, so that no timing is involved.
    const killer = `const real = setImmediate; let count = 0;
      globalThis.setImmediate = (...args) => (++count === 6 && process.kill(process.pid, "SIGKILL"), real(...args));`;
    const site = makeSite(url, {
      "setup.sql": `${setup} insert into t (id) values (-1);`,
      "a.csv": many(200_000),
      "kill.mjs": killer,
    });
    site.ok("db", "schema");
    const options = { cwd: site.folder, env: { ...process.env, ...site.env } };
    const child = spawn(
      process.execPath,
      ["--import=./kill.mjs", ATPC, "db", "load", "t", "a.csv", "--replace"],
      options,
    );
    assert.equal((await once(child, "exit"))[1], "SIGKILL");
    await using database = openDatabase(url);
    assert.equal(await database.ask("select id from t"), "-1");
  });
}

test("a file as a spreadsheet saves it gives the same rows, or a message with the cause", async () => {
  const url = await ENGINES[0].createDatabase();
  const german = "sep=;\r\nKunden\r\n\r\nID;Full Name;PAID;Day;\r\n1;Zoë;1.234,50;01.02.2024;\r\n;;;;\r\n";
  const site = makeSite(url, {
    "setup.sql": setup,
    "wide.csv": Buffer.from(`\ufeff${german.replaceAll(";", "\t")}`, "utf16le"),
    "old.csv": Buffer.from(german, "latin1"),
    "us.csv": 'day,paid,id,full-name\r02/01/2024,"1,234.50",1,Zoë\r',
    "bare.csv": "1|Zoë|1234.5|1 Feb 2024|x",
    "typed.csv": 'id, full_name, paid, day\n1, Zoë, "1,234.50", 2024-02-01\n',
    "typo.csv": "id,ful_name\n1,a",
    "long.csv": "id,full_name\n1,abcdefghij",
  });
  await using database = openDatabase(url);
  const load = (...args: string[]) => site.run("db", "load", "t", "--replace", ...args);
  assert.match(load("old.csv").stderr, /old\.csv:5: this is not UTF-8.*--encoding/);
  assert.match(load("us.csv").stderr, /us\.csv:2: column day, "02\/01\/2024": .*--dates/);
  assert.match(load("typo.csv").stderr, /typo\.csv:1: .*"ful_name"; call it full_name/);
  assert.match(load("long.csv").stderr, /long\.csv:2: column full_name, .* longer than 9/);
  for (const args of [
    "wide.csv",
    "typed.csv",
    "old.csv --encoding windows-1252",
    "us.csv --dates mdy",
    "bare.csv --columns id,full_name,paid,day,",
  ]) {
    assert.equal(load(...args.split(" ")).status, 0, args);
    assert.equal(await database.ask("select id, full_name, paid, day from t"), "1|Zoë|1234.50|2024-02-01");
  }
});

test("records are read by a DDL layout", async () => {
  const url = await ENGINES[0].createDatabase();
  const ddl = `DEF t. 02 id TYPE BINARY 32. 02 full. 03 name PIC X(4). 02 paid PIC S9(3)V99 COMP-3. 02 FILLER PIC X. 02 day PIC 9(8). END`;
  const record = (id: number, packed: number[], rest: string) =>
    Buffer.from([0, 0, 0, id, ...Buffer.from("Zoë ", "latin1"), ...packed, ...Buffer.from(rest)]);
  const records = [record(10, [0x01, 0x25, 0x0d], " 20240201"), record(11, [0, 0, 0x0c], " 00000000")];
  const site = makeSite(url, {
    "setup.sql": setup,
    "t.ddl": ddl,
    bare: Buffer.concat(records),
    lines: Buffer.concat(records.flatMap((each) => [each, Buffer.from("\r\n")])),
    short: Buffer.concat(records).subarray(0, -1),
  });
  await using database = openDatabase(url);
  for (const file of ["bare", "lines"]) {
    site.ok("db", "load", "t", file, "--ddl", "t.ddl", "--replace");
    assert.equal(
      await database.ask("select id, full_name, paid, day from t"),
      "10|Zoë|-12.50|2024-02-01; 11|Zoë|0.00|null",
    );
  }
  assert.match(site.run("db", "load", "t", "short", "--ddl", "t.ddl").stderr, /short:2: the last record has 19 bytes/);
});

test("numbers and dates are read as they are meant, and never guessed", () => {
  const outcome = (read: (text: string) => string, type: Parameters<typeof cellMaker>[0]) => (text: string) => {
    try {
      return String(cellMaker(type, true)(read(text)));
    } catch (error) {
      return (error as Error).message;
    }
  };
  const expect = (read: (text: string) => string, cases: Record<string, string | RegExp>) => {
    for (const [text, wanted] of Object.entries(cases))
      if (typeof wanted === "string") assert.equal(read(text), wanted, text);
      else assert.match(read(text), wanted, text);
  };
  const money = exact(9, 2);
  expect(outcome(numberReader(money, ";", undefined), money), {
    "12,5": "1250",
    "1 234,50": "123450",
    "1'234.50": "123450",
    "(3)": "-300",
    "3-": "-300",
    "−.5": "-50",
    "1.234.567": "123456700",
    "1.5e1": "1500",
    "12.5000": "1250",
    "1.000": /--decimal/,
    "1,250": /--decimal/,
    "0.125": /more decimals/,
    "1,2,3": /not a number/,
    $5: /currency/,
    "1.2E+5": /digits are missing/,
    "10000000": /range/,
    "-": /not a number/,
  });
  expect(outcome(numberReader(money, ",", "comma"), money), { "1.000": "100000", "1.5": /decimal comma/ });
  expect(outcome(dateReader(DATE, undefined), DATE), {
    "13/02/2024": "2024-02-13",
    "2/13/2024": "2024-02-13",
    "Feb 1, 2024": "2024-02-01",
    "01-FEB-2024": "2024-02-01",
    "2024/2/1": "2024-02-01",
    "20240201": "2024-02-01",
    "2024-02-01 00:00:00": "2024-02-01",
    "01/02/2024": /--dates/,
    "1/13/24": /century/,
    "45323": /count of days/,
    "2023-02-29": /no such/,
    "2024-02-01 00:01": /more of the time/,
  });
  expect(outcome(dateReader(TIMESTAMP, "dmy"), TIMESTAMP), {
    "1/2/2024 1:05 PM": "2024-02-01 13:05:00.000000",
    "2024-02-01T01:02:03.5": "2024-02-01 01:02:03.500000",
    "2024-02-01": "2024-02-01 00:00:00.000000",
    "2024-02-01T01:02:03Z": /time zone/,
    "2024-02-01 01:02:03.1234567": /./,
  });
  expect(outcome(dateReader(TIME, undefined), TIME), {
    "12:30 am": "2000-01-01 00:30:00.000000",
    "1:02:03.4": /more of the time/,
  });
});

test("any cells come back from CSV, however the text is cut into parts", () => {
  const cell = fc.option(fc.string({ unit: fc.constantFrom(...'a,"\r\n e'), maxLength: 5 }));
  const table = fc.array(fc.tuple(cell, cell));
  const property = fc.property(
    table,
    fc.constantFrom("\n", "\r\n", "\r"),
    fc.integer({ min: 1, max: 9 }),
    (rows, end, size) => {
      const write = (text: string | null) => (text === null ? "" : `"${text.replaceAll('"', '""')}"`);
      const text = [["h", "i"], ...rows].map((row) => row.map(write).join()).join(end);
      const parts = text.match(new RegExp(`[^]{1,${size}}`, "g"))!;
      const read = [...readCsvRows("a.csv", parts, ",")].flatMap(({ cells }) => cells);
      assert.deepEqual(
        read.slice(1),
        rows.map((row) => row.map((each) => (each === "" ? QUOTED_EMPTY : (each ?? "")))),
      );
    },
  );
  fc.assert(property, { seed: 1, numRuns: 1000 });
});
