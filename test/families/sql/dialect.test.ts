import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { ENGINES, openDatabase } from "./engines.ts";

const defines = { "=acct": "\\prod.$data.bank.account", "=pay-ments": "$data.bank.payment" };
const setup = `
create table one (k int, key k);  insert into one values (1);
create table =acct (
  id numeric(4) unsigned no default not null, owner char(6) default system not null heading "Who", note varchar(8),
  balance numeric(18,2) default 0 not null, rate real, opened date, primary key id
) catalog $data.cat organization key sequenced extent (16, 64) secure "NUNU" no auditcompress;
insert into =acct values (3, "Cy", null, 9000000000000000.01, null, null);
insert into =acct values (1, "Ada", "x  ", 0.10, 0.1, date "2000-01-31");
insert into =acct values (2, 'bo', "x", -0.05, 2.5, date "02/29/2004");
create table =pay-ments (acct smallint, amount pic s9(5)v99 comp, memo pic x(4) upshift);
insert into =pay-ments values (1, 10, "rent");  insert into =pay-ments values (1, 0.05, null);
insert into =pay-ments values (2, 7.5, "gas");`;

/** A statement, what comes of it, and its values. */
type Check = [string, string | number, ...(string | number | null)[]];
const value = (expression: string, ...rest: [Check[1], ...(string | number | null)[]]): Check => [
  `select ${expression} from one`,
  ...rest,
];
const ids = (where: string, ...rest: [Check[1], ...(string | number | null)[]]): Check => [
  `select id from =acct where ${where}`,
  ...rest,
];

const CHECKS: Record<string, Check[]> = {
  names: [
    ["select acct.id from =ACCT where id=1 -- a comment", "1"],
    ["select account.id from \\other.$data.bank.account where id = 1;", "1"],
    ["select id from bank.account a where a.id = 1", "1"],
    ["select count(pay_ments.acct) from =pay-ments", "3"],
    ["select acct.id from =acct a", -4060],
    ["select id from $test.bank.account", -4059],
    ["select id from =none", -200],
    ["select id from =9", -205],
    ["select id from =acct a, =acct b", -4061],
    [`select ${"a".repeat(31)} from one`, -3027],
    ["select k from one; drop table one", -3015],
    ['select "open from one', -3015],
    [`select ${"(".repeat(200)}1${")".repeat(200)} from one`, -3015],
    ["", -3015],
    value(`"a""b", 'c''d', "\\", _iso88591 "é", N'x'`, `a"b|c'd|\\|é|x`),
  ],
  "exact numbers": [
    ["select balance from =acct", "0.10; -0.05; 9000000000000000.01"],
    [
      "select sum(balance), avg(balance), min(balance), avg(id) from =acct",
      "9000000000000000.06|3000000000000000.02|-0.05|2",
    ],
    ["select avg(id), avg(amount) from =acct, =pay-ments where acct = id", "1|5.85"],
    [
      "select balance + 0.01, balance / 3, -balance from =acct where id = 3",
      "9000000000000000.02|3000000000000000.00|-9000000000000000.01",
    ],
    ["select balance * 100 from =acct", -8411],
    ["select balance / 1.05 from =acct where id = 1", "0.09"],
    value(
      "0.1 + 0.2, 1.10 * 1.1, 7 / 2, 7 / 2 * 100, cast(7 as largeint) / 2",
      "0.3|1.210|3.50000000000000000|350.0000000000000|3",
    ),
    value("9223372036854775807, -9223372036854775808", "9223372036854775807|-9223372036854775808"),
    value("9223372036854775807 + k", -8411),
    value("1 / (k - 1)", -8408),
    value("1e0 / (k - 1)", -8408),
    value("2 ** 10, 1e300 * 10, cast(2.999 as numeric(4,2)), cast(-2.999 as int)", "1024|1e+301|2.99|-2"),
    value("0 ** (k - 1)", -8412),
    value("1e300 * 1e300 * k", -8411),
    value("cast(k * 40000 as smallint)", -8411),
    value(
      'cast(1e-1 * 3 as numeric(4,2)), cast(" 1.5e1" || " " as numeric(4,1)), cast(-0.5 as char(5))',
      "0.30|15.0|-0.5 ",
    ),
    value('cast("1" || "x" as int)', -8413),
    value("cast(12345 * k as char(3))", -8402),
    ["select rate from =acct", "0.1; 2.5; null"],
    ids('id = "1"', -4062),
  ],
  parameters: [
    ids("id = ?K or id = ? or id = ?k + 2", "1; 2; 3", "1", "2"),
    ids("? < balance", "1; 3", "0"),
    ["select amount * ?rate from =pay-ments where amount = 10", "0.35000", "0.035"],
    ["select amount * ?rate from =pay-ments where amount = 10", "20.00", "2"],
    ["select amount - ?a, amount + ?a from =pay-ments where amount = 10", "10.00|10.00", "0.005"],
    value("cast(? as numeric(6,2))", "0.20", 0.3 - 0.1),
    value("cast(? as numeric(18,2))", "1234567890123456.78", "1234567890123456.789"),
    value("cast(? as numeric(18,2))", -8411, "1e999999999"),
    ids("id = ?", -8411, "10000"),
    ids("id = ?", -8411, "-1"),
    ids("id = ?", -8413, "one"),
    ids("owner = ?", -8402, "far too long"),
    ids("owner = ?", "1", "Ada          "),
    ids("owner = ?", "", "' or 1"),
    ids("owner = ?", -8412, "a\0"),
    ids("owner = ?o indicator ?i", "", null),
    ids('? = "Y"', "", "YES"),
    ids("opened = ?", "2", "29.02.2004"),
    ids("opened = ?", -8425, "2001-02-29"),
    ids("opened = ?", -8426, "soon"),
    value(
      "?d type as date + ?i type as interval day(3), ?t hour to minute",
      "2000-04-10|07:05",
      "2000-01-01",
      "100",
      "7:05",
    ),
  ],
  characters: [
    ids('note = "x"', "1; 2"),
    ids('owner > "Z" or owner in ("Cy  ", "x")', "2; 3"),
    ["select note, char_length(note), owner || note from =acct where id = 1", "x  |3|Ada   x  "],
    ids('owner like "Ada"', ""),
    ids('owner like "A%" or owner like "B%" or note like "_"', "1; 2"),
    ids('"5%" like "5\\%" escape "\\" and "a\\" like "a\\" and owner like "C%#junk" terminate "#"', "3"),
    ids("owner not like ?", "2; 3", "%a %"),
    value(
      'upshift("aé"), substring("hello" from 0 for 3), substring("a😀c" from 2), position("l" in "hello")',
      "Aé|he|😀c|3",
    ),
    value('trim("  a "), trim(leading "0" from "0070"), trim(trailing from " a "), octet_length("é")', "a|70| a|2"),
    value('substring("a" from 1 for -k)', -8412),
    ["select memo from =pay-ments", "RENT; null; GAS "],
    ["select count(distinct note) from =acct", "1"],
  ],
  predicates: [
    ids('id, owner > 1, "Ada"', "2; 3"),
    ids('(id, owner) between (1, "B") and (3, "B")', "2"),
    ids("(id + 1) * 2 = 4 or (id = 3 and not (note is not null))", "1; 3"),
    ids("id in (select acct from =pay-ments)", "1; 2"),
    ids("id > all (select acct from =pay-ments)", "3"),
    ids("id < any (select acct from =pay-ments)", "1"),
    ids("id > all (select rate from =acct)", ""),
    ids("id = all (select k from one where k = 0)", "1; 2; 3"),
    ids("not exists (select * from =pay-ments p where p.acct = acct.id browse access)", "3"),
    ids("id = (select acct from =pay-ments)", -8222),
    ids("id = (select acct from =pay-ments where amount < 0)", ""),
    ids(Array.from({ length: 1500 }, (_, index) => `id = ${index + 3}`).join(" or "), "3"),
  ],
  queries: [
    ["select id from =acct order by opened desc for browse access", "3; 2; 1"],
    ["select id from =acct for stable access in share mode order by rate ascending, 1", "1; 2; 3"],
    ["select id from =acct browse access in exclusive mode", -3015],
    [
      "select acct, count(*), sum(amount) from =pay-ments having count(*) > 0 group by 1 order by 3",
      "2|1|7.50; 1|2|10.05",
    ],
    ["select acct, amount from =pay-ments group by acct", -4063],
    ids("count(*) > 1", -4063),
    ["select sum(amount), count(*) from =pay-ments where acct = 9", "null|0"],
    ["select distinct acct from =pay-ments order by acct desc", "2; 1"],
    ["select id from =acct union select amount from =pay-ments order by 1 desc", "10.00; 7.50; 3.00; 2.00; 1.00; 0.05"],
    ["select k from one union all (select k from one union select 2 from one)", "1; 1; 2"],
    ["select id, amount from =acct left join =pay-ments on acct = id where id > 1", "2|7.50; 3|null"],
    ["select p.*, syskey from one inner join =pay-ments p on k < acct, one o", "2|7.50|GAS |3"],
    [
      'select case id when 1 then 1 when 2 then 2.5 end, case when id = 1 then "a" else "bcd" end from =acct',
      "1.0|a; 2.5|bcd; null|bcd",
    ],
  ],
  "date-times": [
    [
      'select opened + interval "1" day, opened - date "2000-01-01", dayofweek(opened) from =acct',
      "2000-02-01|30|2; 2004-03-01|1520|1; null|null|null",
    ],
    ['select opened + interval "1" month from =acct', -8425],
    ['select opened + interval "1-01" year to month from =acct where id = 2', "2005-03-29"],
    value('date "9999-12-31" + k units day', -8425),
    value('date "0001-01-01" - k units month', -8425),
    value(
      'timestamp "1999-12-31:23:59:59.999999" + interval "0.000001" second to fraction',
      "2000-01-01:00:00:00.000000",
    ),
    value('time "11:30:00 pm" + interval "45" minute, time "10:00:00" - time "11:30:05"', "00:15:00|-1:30:05"),
    value(
      'datetime "07-04:18" month to hour, (date "2001-02-03") month to day, date "2001-02-03" units month',
      "07-04:18|02-03|2",
    ),
    value(
      'extend(date "2001-02-03"), extend(datetime "2001" year, year to day)',
      "2001-02-03:00:00:00.000000|2001-01-01",
    ),
    value(
      'dateformat(datetime "2001-02-03:13:04" year to minute, usa), dateformat(timestamp "2001-02-03:00:04:05", european)',
      "02/03/2001 01:04 PM|03.02.2001 00.04.05.000000",
    ),
    value(
      'juliantimestamp(date "1970-01-01"), converttimestamp(210866760000000001)',
      "210866760000000000|1970-01-01:00:00:00.000001",
    ),
    value(
      '-interval "1:02" day to hour * 2, interval "3" hour / interval "90" minute, interval "1-06" year to month units month',
      "-2:04|2.000000|6",
    ),
    value(
      'cast(interval "-1:02.5" minute to fraction(2) as varchar(12)), cast("2001-02-" || "03" as date)',
      "-1:02.50|2001-02-03",
    ),
    value('interval "120" day', -8411),
    value('interval "1" day + interval "1" month', -4062),
    ids(
      "opened < current year to day and current > opened and extend(current hour to hour, year to day) = current year to day",
      "1; 2",
    ),
  ],
  changes: [
    ["insert into =acct (id) values (1)", -8227],
    ["insert into =acct (id, owner) values (4, null)", -8424],
    ["insert into =acct (owner) values (?)", -8424, "a"],
    ["insert into =acct (id, owner) values (4)", -4063],
    ['insert into =acct (id, note, balance) values (4, "much too long", 1.999) for repeatable access', 1],
    ["select * from =acct where id = 4", "4|      |much too|1.99|null|null"],
    ["update =acct set id = 5", -4052],
    ["update =pay-ments set amount = amount * 10000", -8411],
    ["update =pay-ments set amount = amount / 3, memo = memo || ? where acct = 1 stable access", 2, "z"],
    ["insert into =pay-ments (select id, id, owner from =acct where id > 2 browse access) append", 2],
    ["select * from =pay-ments", "1|3.33|RENT; 1|0.01|null; 2|7.50|GAS ; 3|3.00|CY  ; 4|4.00|    "],
    ["insert into =pay-ments (*) values (9, 9, null) returning lastsyskey", "6"],
    ["delete from =pay-ments where acct not in (select id from =acct)", 1],
    ["insert into =acct (id) select k + 4 from one union all select k from one", -8227],
    ids("id > 3", "4"),
  ],
  definitions: [
    ["create table one (a int)", -4064],
    [
      "create table $other.bank.account (a int default 7, b char(2), at datetime year to second default current, key (a desc))",
      0,
    ],
    ["select * from account", -4061],
    ["insert into $other.bank.account (b) values (?)", 1, "x"],
    ["insert into $other.bank.account (a) values (8)", 1],
    ["insert into $other.bank.account (a) values (null)", -8424],
    ["select a, b from $other.bank.account where at <= current", "8|null; 7|x "],
    ["create unique index bynote on =acct (note) catalog $data.cat", -8227],
    ["create unique index byowner on =acct (owner desc)", 0],
    ['insert into =acct (id, owner) values (7, "Ada ")', -8227],
    ["drop index byowner", 0],
    ['insert into =acct (id, owner) values (7, "Ada ")', 1],
    ["create constraint solvent on =acct check balance >= 0", -8233],
    ["create constraint solvent on =acct check acct.balance * 2 > -1 or opened is null", 0],
    ["update =acct set balance = -1", -8233],
    ["drop constraint solvent on =acct", 0],
    ["update =acct set balance = -1 where id = 1", 1],
    ["create view totals (who, total) as select acct, sum(amount) from =pay-ments group by acct", 0],
    ["select owner, total from =acct, totals where id = who", "Ada   |10.05; bo    |7.50"],
    ["delete from totals", -4039],
    ["create view low as select * from =acct where id < 3 for protection with check option", 0],
    ['alter table =acct add column tier char(2) default "A" not null', 0],
    ["select tier from =acct where id = 1", "A "],
    ["update low set balance = 1", 2],
    ["select * from low where id > 1", "2|bo    |x|1.00|2.5|2004-02-29"],
    ["insert into low (id) values (9)", -8233],
    ["insert into low (id) values (0)", 1],
    ["create table copy like =acct", 0],
    ["insert into copy select * from =acct", 5],
    ["drop table =acct", 0],
    ["select * from low", -4059],
    ["create table t (a int) audit create table u (a int)", -3015],
    ["create table t (a numeric(10) unsigned)", -3015],
    ["control table copy tablelock off timeout 5 seconds", 0],
    ["control query hash join off", 0],
    ["lock table copy in share mode", -8300],
    ["commit work", -4065],
  ],
  "catalog tables": [
    ["create view v (n) as select id + 1 from =acct", 0],
    ["create unique index i on =acct (opened desc, id)", 0],
    ["select * from $system.catalog.tables", "$data.bank.account|TA|6; $data.bank.payment|TA|4; one|TA|1; v|VI|1"],
    [
      'select colname, datatype, nullallowed, heading from columns where tablename like "%account" and colnumber < 2',
      "id|NUMERIC(4,0) UNSIGNED|N|; owner|CHAR(6)|N|Who",
    ],
    [
      "select k.indexname, colname, ordering from keys k, indexes x where k.indexname = x.indexname",
      "i|opened|D; i|id|A",
    ],
    ["select * from constrnt", ""],
  ],
};

for (const { name, skip, createDatabase } of ENGINES) {
  describe(`SQL/MP on ${name}`, { skip }, () => {
    for (const [title, checks] of Object.entries(CHECKS)) {
      test(title, async () => {
        await using database = openDatabase(await createDatabase(), { setup, defines });
        const wrong: string[] = [];
        for (const [text, expected, ...values] of checks) {
          const actual = await database.ask(text, ...values);
          if (actual !== expected)
            wrong.push(`${text.slice(0, 200)} gave ${actual}, not ${expected} (${database.lastMessage})`);
        }
        assert.deepEqual(wrong, []);
      });
    }
  });
}
