// A page that shows 100 rows, against the same query and HTML written by hand: npx tsx benchmarks/sql/index.ts
import assert from "node:assert/strict";
import { pathToFileURL } from "node:url";
import type { SiteLibrary } from "../../runtime/hosts/node/library.ts";
import { openHandWritten } from "./hand-written.ts";
import { buildSite, databases, DIGITS } from "./site.ts";

const [WARM_UP_ROUNDS, ROUNDS, RENDERS] = [20, 61, 30];

const setup = `${DIGITS}
create table account (id int, owner char(16) not null, town varchar(20) not null, balance numeric(12,2) not null, key id);
insert into account select a.d * 10 + b.d, "Owner & Sons", "Upper Ford", a.d * 1234.5 + b.d * 0.07 from digit a, digit b;`;

const page =
  '<table><SERVER>var q = new atp.SQL("select id, owner, town, balance from account where id >= ? order by id browse access");' +
  'q.execute("0"); while (q.next()) {</SERVER>' +
  '<tr><td>`q.column_value[0]`</td><td>`q.column_value["account.owner"]`</td><td>`q.column_value[2]`</td><td>`q.column_value[3]`</td></tr>' +
  "<SERVER>}</SERVER></table>";

/** Microseconds a render. */
async function time(render: () => unknown): Promise<number> {
  const start = performance.now();
  for (let i = 0; i < RENDERS; i++) await render();
  return ((performance.now() - start) * 1000) / RENDERS;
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

  const rounds: [page: number, hand: number][] = [];
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++)
    rounds.push([await time(renderPage), await time(byHand.render)]);
  const measured = rounds.slice(WARM_UP_ROUNDS);
  const [pageTime, handTime] = [0, 1].map((side) =>
    quantile(
      measured.map((round) => round[side]),
      0.5,
    ).toFixed(0),
  );
  const [low, median, high] = [0.25, 0.5, 0.75].map((share) =>
    quantile(
      measured.map(([a, b]) => b / a),
      share,
    ).toFixed(2),
  );
  console.log(
    `${engine}: page ${pageTime} µs, by hand ${handTime} µs; the page runs at ${median} times its speed (quartiles ${low} to ${high})`,
  );
  await Promise.all([site.close(), byHand.close()]);
}
