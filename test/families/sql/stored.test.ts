// Databases that past releases wrote, which every later one must open. Never make these files anew: add a folder for
// each new format. `catalog-1` is the work of `atpc sql made-by.sql` at commit b3357fa, the first release; the dump is
// that of `pg_dump --inserts --no-owner --no-privileges` 15, less the two `\restrict` lines that only psql reads.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { describe, test } from "node:test";
import { gunzipSync } from "node:zlib";
import { makeFolder } from "../../support/folders.ts";
import { withoutPostgres } from "../../support/postgres.ts";
import { openDatabase, postgres } from "./engines.ts";

const read = (name: string) => fs.readFileSync(new URL(`stored/catalog-1/${name}`, import.meta.url));

const STORES = [
  {
    name: "a SQLite file",
    skip: false,
    async restore() {
      const file = path.join(makeFolder(), "site.db");
      fs.writeFileSync(file, gunzipSync(read("sqlite.db.gz")));
      return `sqlite:${file}`;
    },
  },
  {
    name: "a PostgreSQL dump",
    skip: withoutPostgres,
    async restore() {
      const cluster = await postgres();
      const url = await cluster.createDatabase();
      await cluster.query(url, String(read("postgres.sql")));
      return url;
    },
  },
];

const nulls = (count: number) => `; 2${"|null".repeat(count)}`;

/** Statements in their order, each with its rows, its count of changes or its SQLCODE. */
const STEPS: Record<string, [string, string | number][]> = {
  "gives back every type": [
    ["select * from $data.kept.texts", `1|ab   |it's é€😀 |日本 |\\n  |UP  |Zoë${nulls(6)}`],
    [
      "select * from numbers",
      `1|-32768|65535|-2147483648|4294967295|9223372036854775807|9999999999999999.99|9999|-0.0001|-123.45|42|0.1|1.5e+300|0.30000000000000004${nulls(13)}`,
    ],
    [
      "select * from times",
      `1|1999-12-31|23:59:58|2000-02-29:01:02:03.000004|0001-01-01:00:01|02-29|04:05:06.789|100-11|123:04:05:06.000007|-59${nulls(9)}`,
    ],
  ],
  "finds rows by values of every kind": [
    [`select id from texts where a = "ab" and c = "日本" and e = "UP"`, "1"],
    [
      "select f - 0.01, h * 2 from numbers where e = 9223372036854775807 and i = -123.45 and l > 1e300",
      "9999999999999999.98|-0.0002",
    ],
    [
      `select a + interval "1" day from times where b = time "23:59:58" and e = datetime "02-29" month to day and g > interval "100" year(3)`,
      "2000-01-01",
    ],
  ],
  "keeps the rules of its types": [
    [`insert into texts (id, e) values (3, "low")`, 1],
    ["select e from texts where id = 3", "LOW "],
    ["insert into numbers (id, b) values (3, -1)", -8411],
    ["insert into numbers (id, i) values (3, 1000)", -8411],
    [`select colnumber from $system.catalog.columns where heading = "Latin"`, "6"],
  ],
  "keeps keys, defaults, indexes and constraints": [
    [
      "select * from account",
      "N |2|second|200.05|2002-02-02|new; N |1|first|10.00|2001-01-01|new; S |1|third|3000.00|null|new",
    ],
    [`insert into account (branch, num) values ("N", 1)`, -8227],
    [`insert into account (branch, num, owner) values ("E", 1, "first")`, -8227],
    [`insert into account (branch, num) values ("E", 1)`, 1],
    [`select owner, balance, note from account where opened > date "2020-01-01"`, "nobody|1.50|new"],
    ["update account set owner = null", -8424],
    ["update account set balance = -1", -8233],
    ["drop constraint solvent on account", 0],
    ["drop index byowner", 0],
    ["drop index bysum", 0],
    [`update account set balance = -1, owner = "same"`, 4],
  ],
  "keeps views": [
    ["select * from totals", "N |210.05; S |3000.00"],
    ["select * from north where num = 1", "N |1|first|10.00|2001-01-01"],
    ["update north set balance = balance + 1", 2],
    [`insert into north (branch, num) values ("S", 9)`, -8233],
    ["delete from totals", -4039],
  ],
  "keeps SYSKEYs, and gives none twice": [
    [`insert into journal values ("four")`, 1],
    ["select syskey, line from journal", "1|one; 2|two; 4|four"],
    ["select syskey, kind, n from events", "2|b|2; 1|a|1; 3|a|3"],
  ],
};

for (const { name, skip, restore } of STORES) {
  describe(`${name} in catalog format 1`, { skip }, () => {
    for (const [title, steps] of Object.entries(STEPS)) {
      test(title, async () => {
        await using database = openDatabase(await restore(), { setup: "this must never run" });
        for (const [text, answer] of steps)
          assert.equal(await database.ask(text), answer, `${text}\n${database.lastMessage}`);
      });
    }
  });
}
