// A page that shows 100 rows, against the same query and HTML written by hand: npx tsx benchmarks/sql/index.ts
import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import type { SiteLibrary } from "../../runtime/hosts/node/library.ts";
import { openHandWritten } from "./hand-written.ts";
import { buildSite, databases, DIGITS } from "./site.ts";

const [WARM_UP_ROUNDS, ROUNDS, RENDERS] = [40, 41, 30];

const setup = `${DIGITS}
create table account (id int, owner char(16) not null, town varchar(20) not null, balance numeric(12,2) not null, key id);
insert into account select a.d * 10 + b.d, "Owner & Sons", "Upper Ford", a.d * 1234.5 + b.d * 0.07 from digit a, digit b;`;

const page =
  '<table><SERVER>var q = new atp.SQL("select id, owner, town, balance from account where id >= ? order by id browse access");' +
  'q.execute("0"); while (q.next()) {</SERVER>' +
  '<tr><td>`q.column_value[0]`</td><td>`q.column_value["account.owner"]`</td><td>`q.column_value[2]`</td><td>`q.column_value[3]`</td></tr>' +
  "<SERVER>}</SERVER></table>";

/** Microseconds a render. `cpu` is this process's alone: steadier on a busy machine, but without PostgreSQL's share. */
async function time(render: () => unknown): Promise<{ elapsed: number; cpu: number }> {
  const [start, usage] = [performance.now(), process.cpuUsage()];
  for (let i = 0; i < RENDERS; i++) await render();
  const { user, system } = process.cpuUsage(usage);
  return { elapsed: ((performance.now() - start) * 1000) / RENDERS, cpu: (user + system) / RENDERS };
}

const quantile = (values: number[], share: number): number =>
  values.toSorted((a, b) => a - b)[Math.round((values.length - 1) * share)];

const entry = pathToFileURL(buildSite(setup, { "page.atp": page }));
for await (const { engine, url } of databases()) {
  process.env.ATP_DATABASE_URL = url;
  const site: SiteLibrary = (await import(`${entry.href}?${engine}`)).default;
  const renderPage = () => site.render("/page.atp");
  const body = Buffer.from(await renderPage());
  const byHand = await openHandWritten(url);
  assert.equal(body.toString(), Buffer.from(await byHand.render()).toString());

  const rounds = [];
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    const times = { page: await time(renderPage), hand: await time(byHand.render) };
    if (round >= 0) rounds.push(times);
  }
  for (const clock of ["elapsed", "cpu"] as const) {
    const [pages, hands] = [rounds.map((round) => round.page[clock]), rounds.map((round) => round.hand[clock])];
    const [pageTime, handTime] = [pages, hands].map((times) => quantile(times, 0.5).toFixed(0));
    const ratios = hands.map((hand, index) => hand / pages[index]);
    const [low, median, high] = [0.25, 0.5, 0.75].map((share) => quantile(ratios, share).toFixed(2));
    console.log(
      `${engine}, ${clock}: page ${pageTime} µs, by hand ${handTime} µs; speed ratio ${median} (quartiles ${low} to ${high})`,
    );
  }
  await Promise.all([site.close(), byHand.close()]);
}
