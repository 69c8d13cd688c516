// Queries on a million rows, against the bare engine.
import assert from "node:assert/strict";
import type { SiteLibrary } from "../../runtime/hosts/node/library.ts";
import { fill, INDEXES, LOOK_UP, openBareEngine, queries, SETUP } from "../../test/families/sql/indexed-queries.ts";
import { takeTurns } from "../rounds.ts";
import { formatFigure, formatTable } from "../table.ts";
import type { Result } from "../result.ts";
import { buildSite, databases, openSite } from "./site.ts";

const SIZE = Number(process.env.ROWS ?? 1_000_000);
const [ROUNDS, RUNS] = [21, 10];
/** A query may cost this many times the bare engine's, plus one key look-up. */
const TARGET = 3;

const page = `<SERVER>
var q = new atp.SQL(atp.request.text), values = JSON.parse(atp.request.values), first = Number(atp.request.first);
for (var run = Number(atp.request.runs); run > 0; run--) {
  if (values.length == 0) q.execute();
  else if (values.length == 1) q.execute(values[0]);
  else if (values.length == 2) q.execute(values[0], values[1]);
  else q.execute(values[0], values[1], values[2]);
  for (var rows = 0; rows < first && q.statement_type == 1 && q.next(); ) rows++;
}
print(q.sqlcode < 0 ? q.sqlca : rows);
</SERVER>`;

export async function measureIndexes(): Promise<Result[]> {
  const entry = buildSite(SETUP, { "page.atp": page });
  const results: Result[] = [];
  for await (const { engine, url } of databases()) {
    const measure = `Indexed queries on ${engine}, the worst against its allowance`;
    results.push({
      measure,
      value: await findWorst(await openSite(entry, url), engine, url),
      unit: "x",
      target: { most: 1 },
    });
  }
  return results;
}

async function findWorst(site: SiteLibrary, engine: string, url: string): Promise<number> {
  const ask = async (text: string, values: string[] = [], first = Infinity, runs = 1): Promise<string> => {
    const fields = { text, values: JSON.stringify(values), first: String(first), runs: String(runs) };
    return Buffer.from(await site.render("/page.atp", fields)).toString();
  };
  await ask("select id from cust");
  await using bare = await openBareEngine(url);
  await bare.execute(fill(bare.isPostgres, SIZE));
  for (const text of INDEXES) assert.equal(await ask(text), "0");
  if (bare.isPostgres) await bare.execute("VACUUM ANALYZE");

  const table = [[`${engine}, ms`, "Rows", "atpc", "Bare", "Allowed", ""]];
  let worst = 0;
  for (const query of [LOOK_UP, ...queries(SIZE)]) {
    const { name, text, values = [], first } = query;
    const own = bare.isPostgres ? query.postgres : query.sqlite;
    if (own === null) continue;
    const byHand = bare.prepare(`${own ?? text}${first ? ` limit ${first}` : ""}`);
    const rows = String((await byHand(values)).length);
    assert.equal(await ask(text, values, first), rows, name);
    const ways = [
      () => ask(LOOK_UP.text, LOOK_UP.values, Infinity, RUNS),
      () => ask(text, values, first, RUNS),
      async () => {
        for (let run = 0; run < RUNS; run++) await byHand(values);
      },
    ];
    const [lookUp, ours, theirs] = await takeTurns(ways, ROUNDS, async (way) => {
      const start = performance.now();
      await way();
      return (performance.now() - start) / RUNS;
    });
    const allowed = TARGET * theirs.median + lookUp.median;
    worst = Math.max(worst, ours.median / allowed);
    table.push([
      name,
      rows,
      ...[ours.median, theirs.median, allowed].map(formatFigure),
      ours.median > allowed ? "missed" : "",
    ]);
  }
  console.log(`${formatTable(table)}\n`);
  await site.close();
  return worst;
}
