// A page that shows 100 rows, against the same query and HTML written by hand.
import assert from "node:assert/strict";
import { takeTurns } from "../rounds.ts";
import type { Result } from "../result.ts";
import { openHandWritten } from "./hand-written.ts";
import { buildSite, databases, DIGITS, openSite } from "./site.ts";

const [WARM_UP_ROUNDS, ROUNDS, RENDERS] = [40, 41, 30];

const setup = `${DIGITS}
create table account (id int, owner char(16) not null, town varchar(20) not null, balance numeric(12,2) not null, key id);
insert into account select a.d * 10 + b.d, "Owner & Sons", "Upper Ford", a.d * 1234.5 + b.d * 0.07 from digit a, digit b;`;

const page =
  '<table><SERVER>var q = new atp.SQL("select id, owner, town, balance from account where id >= ? order by id browse access");' +
  'q.execute("0"); while (q.next()) {</SERVER>' +
  '<tr><td>`q.column_value[0]`</td><td>`q.column_value["account.owner"]`</td><td>`q.column_value[2]`</td><td>`q.column_value[3]`</td></tr>' +
  "<SERVER>}</SERVER></table>";

export async function measurePage(): Promise<Result[]> {
  const entry = buildSite(setup, { "page.atp": page });
  const results: Result[] = [];
  for await (const { engine, url } of databases()) {
    const site = await openSite(entry, url);
    const renderPage = () => site.render("/page.atp");
    const body = Buffer.from(await renderPage());
    const byHand = await openHandWritten(url);
    assert.equal(body.toString(), Buffer.from(await byHand.render()).toString());
    await takeTurns([renderPage, byHand.render], WARM_UP_ROUNDS, time);
    const [ours, theirs] = await takeTurns([renderPage, byHand.render], ROUNDS, time);
    const measure = `100 rows from ${engine}, against the bare driver and concatenation`;
    results.push({ measure, value: theirs.median / ours.median, unit: "x" });
    await Promise.all([site.close(), byHand.close()]);
  }
  return results;
}

async function time(render: () => unknown): Promise<number> {
  const start = performance.now();
  for (let i = 0; i < RENDERS; i++) await render();
  return performance.now() - start;
}
