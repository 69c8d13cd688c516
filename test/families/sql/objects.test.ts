import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import { MODES, type OpenSite, openSite } from "../../support/site.ts";
import { ENGINES } from "./engines.ts";

const setup = `
create table =acct (id numeric(6) unsigned, owner char(4) default system not null, balance numeric(18,2) default 0 not null, key id);
create table digit (d int, key d);
${Array.from({ length: 14 }, (_, d) => `insert into digit values (${d});`).join("\n")}
create table many (n int, mark int default 0, key n);
insert into many (n) select a.d * 196 + b.d * 14 + c.d from digit a, digit b, digit c;
create table kinds (a varchar(9) character set iso88593 upshift, b decimal(5,2) unsigned, c timestamp, d interval day(3) to minute, e smallint not null);`;

const prelude = `
function run(text, ...args) { var s = new atp.SQL(text); s.execute(...args); return s }
function one(...args) { var s = run(...args); return s.next() ? s.column_value[0] : s.sqlcode }
function say(...values) { print(values.join(" "), ";") }
function attempt(f) { try { f() } catch (e) { say(e.message) } }
run("delete from =acct"); run('insert into =acct select d, "<b>", d * 1.5 from digit where d between 1 and 3');`;

/** The script, its output, and what it must log. */
const PAGES: Record<string, [string, string | RegExp, RegExp?]> = {
  "describes a statement before it runs": [
    `s = new atp.SQL("select k.*, e + 1 from kinds k where b = ?Top and a = ?");
     say(s.statement_type, s.column_name, s.variables, s.sqlcode, s.cursor_name == "", s.column_value.length);
     for (i = 0; i < 5; i++) with (new atp.sqlvar(s, i, 0)) say(data_type_code, length, numeric_scale, date_time_interval_range,
       date_time_interval_leading_precision, date_time_interval_fraction_precision, character_set_id, null_permitted);
     say(new atp.sqlvar(s, 0, 1).data_type_code); attempt(function () { new atp.sqlvar(s, 6, 0) });
     say(["insert into digit values (1)", "update many set mark = 1", "delete from many", "drop table x", "control executor parallel execution on",
       "free resources", "get version of table digit"].map(function (text) { return new atp.SQL(text).statement_type }))`,
    "1 k.a,k.b,k.c,k.d,k.e, top, 0 true 0;65 9 0 0 0 0 103 true;150 5 2 0 0 0 0 true;192 11 0 13 0 6 0 true;203 4 0 20 3 0 0 true;130 2 0 0 0 0 0 false;150;the statement has 6 columns, and none has the index 6;2,3,4,5,6,7,8;",
  ],
  "gives each row as a new array, with names": [
    `s = run("select a.id, b.id, a.balance from =acct a, =acct b where a.id + 1 = b.id"); rows = [];
     while (s.next()) rows.push(s.column_value);
     say(rows.join("/"), rows[1]["b.id"], rows[0].balance, rows[0].id === undefined, Object.keys(rows[0]), s.sqlcode, s.next(), s.records_used)`,
    "1,2,1.50/2,3,3.00 3 1.50 true 0,1,2 100 false 2;",
  ],
  "keeps the code of a failure": [
    `s = new atp.SQL("select x from digit"); say(s.execute(), s.next(), s.sqlcode, s.sqlca);
     s = run("insert into digit values (?)", 1); say(s.sqlcode, s.filesystem_error, s.next(), s.sqlcode, s.close(), s.sqlcode);
     s = new atp.SQL("select d from digit"); say(s.next(), s.sqlcode)`,
    "false false -4060 *** ERROR from SQL [-4060]: there is no column x;-8227 10 false -8227 true 0;false -8225;",
  ],
  "throws on misuse": [
    `s = new atp.SQL("select d from digit where d = ?"); t = new atp.transaction();
     attempt(function () { s.execute(t) }); attempt(function () { s.execute(1, 2) }); s.close(); attempt(function () { s.execute(1) }); say(t.status == "")`,
    /takes 1 value.*given 0;.*given 2;Invalid SQL statement.*;true;/,
  ],
  "lets bad data through as ATP did, and logs it": [
    `run("update =acct set owner = ?who, balance = ?sum where id = 1", "Augusta", "lots"); say(one("select owner from =acct"), one("select balance from =acct"))`,
    "Augu 0.00;",
    /\?who: the text is longer than 4 characters, so it was cut.*\n.*\?sum: the text is not a number, so 0 was used/,
  ],
  "prints rows by a format": [
    `s = run("select id, owner, null from =acct where id < 3"); s.row_print_format = "<i>%3s|%-5.2s|%s%s 5% 100%%</i>"; s.next();
     s.row_print_format = ""; s.next(); say(s.column_value[0])`,
    "<i>  1|&lt;b   | 5% 100%</i>2;",
  ],
  "keeps a transaction's work to itself until it commits": [
    `t = new atp.transaction(); t.commit(); say(t.error, t.transid == "");
     run("update =acct set balance = 9 where id = 1", t); q = "select balance from =acct where id = 1";
     say(t.status, /^.ATPC.0.\\d+$/.test(t.transid), one(q, t), one(q), one("select 1 / (d - d) from digit", t), one(q, t));
     t.commit(); say(t.status, t.error, one(q)); t.rollback(); say(t.status, t.error);
     s = run("delete from =acct", t); say(s.sqlcode, s.filesystem_error, one("select count(*) from =acct"))`,
    "75 true;active true 9.00 1.50 -8408 9.00;committed 0 9.00;committed 78;-8300 78 3;",
  ],
  "locks what it reads with REPEATABLE ACCESS": [
    `run("control table * return if locked");
     for (q of ["select id from =acct repeatable access", "select sum(id) from =acct in exclusive mode", "select distinct id from digit left join =acct on id = d for update of owner"]) {
       a = new atp.transaction(); b = new atp.transaction(); one(q, a);
       s = run("update =acct set balance = 0 where id = 2", b); say(s.sqlcode, s.filesystem_error);
       a.rollback(); say(s.execute(b)); b.rollback();
     }`,
    "-8300 73;true;".repeat(3),
  ],
  "changes the row that a cursor stands on": [
    `t = new atp.transaction(); u = new atp.transaction(); c = run("select owner from =acct for update of balance", t);
     d = new atp.SQL("delete from =acct where current of " + c.cursor_name); d.execute(t); say(d.sqlcode);
     c.next(u); say(c.sqlcode); c.next(t); d.execute(u); say(d.sqlcode, d.execute(t), run("delete from digit where current of " + c.cursor_name, t).sqlcode);
     t.commit(); u.rollback(); say(c.next(), c.sqlcode, one("select min(id) from =acct"), one("select count(*) from digit"))`,
    "-8225;-8206;-8206 true -8225;false -8225 2 14;",
  ],
  "reads long results in batches, while they change": [
    `function total(s, each) { var sum = 0; while (s.next()) { sum += Number(s.column_value[0]) + Number(s.column_value[1]); if (s.column_value[0] % 900 == 0) each() } return sum + ":" + s.sqlcode }
     say(total(run("select n, mark from many"), function () { run("update many set mark = mark + 1") }), one("select max(mark) from many"));
     t = new atp.transaction(); run("update many set mark = 0", t);
     say(total(run("select n, mark from many repeatable access", t), function () { run("insert into digit values (1)", t); run("update many set mark = 7", t) }));
     run("update many set mark = 0", t); t.commit();
     open = []; for (i = 0; i < 20; i++) open.push(run("select n, mark from many"));
     say(total(open[19], function () {}), total(open[0], function () {})); run("free resources"); say(open[1].next(), open[1].sqlcode)`,
    "3763396:100 4;3763396:100;3763396:100 3763396:100;false -8225;",
  ],
  "undoes definitions with their transaction": [
    `t = new atp.transaction(); run("create table fresh (a int)", t); say(run("insert into fresh values (5)", t).sqlcode, one("select a from fresh", t));
     t.rollback(); say(one("select a from fresh"))`,
    "0 5;-4059;",
  ],
  "rolls back what is left open": [
    `run("delete from digit", new atp.transaction()); atp.quit()`,
    "",
    /left open, and rolled back/,
  ],
  "allows only SELECT where the host says so": [
    `say(one("select count(*) from digit"), run("update many set mark = 0").sqlcode)`,
    "14 0;",
  ],
};

const files = Object.fromEntries(
  Object.values(PAGES).map(([code], index) => [`${index}.atp`, `<SERVER>${prelude}\n${code}</SERVER>`]),
);
const config = { defines: { "=acct": "$data.bank.account" }, setup: "setup.sql" };

for (const { name, skip, createDatabase } of ENGINES) {
  for (const mode of MODES) {
    describe(`atp.SQL on ${name}, ${mode}`, { skip }, () => {
      let site: OpenSite;
      before(async () => {
        site = await openSite(
          { ...files, "setup.sql": setup },
          { mode, config, env: { ATP_DATABASE_URL: await createDatabase() } },
        );
      });
      after(() => site?.[Symbol.asyncDispose]());

      for (const [index, [title, [, out, logs]]] of Object.entries(PAGES).entries()) {
        test(title, async () => {
          const { text, log, hasFailed, diagnostics } = await site.request(`${index}.atp`, {
            args: ["DO_SQL_SELECT_ONLY=1"],
          });
          assert.ok(!hasFailed, [...diagnostics, ...log].join("\n"));
          if (out instanceof RegExp) assert.match(text, out);
          else assert.equal(text, out);
          if (logs) assert.match(log.join("\n"), logs);
          if (!title.startsWith("allows only")) return;
          const request = { variables: { DO_SQL_SELECT_ONLY: "" } };
          assert.equal((await site.request(`${index}.atp`, { request })).text, "14 -4065;");
        });
      }
    });
  }
}
