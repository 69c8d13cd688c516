// Peak memory of a process whose page reads 100,000 rows, and 1,000,000.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { pathToFileURL } from "node:url";
import type { Result } from "../result.ts";
import { buildSite, databases, DIGITS } from "./site.ts";

const setup = `${DIGITS}
create table thousand (n int, key n);
insert into thousand select a.d * 100 + b.d * 10 + c.d from digit a, digit b, digit c;
create table entry (id int, details char(30) default "Counter takings" not null, amount numeric(12,2) default 12.5 not null, key id);
insert into entry (id) select a.n * 1000 + b.n from thousand a, thousand b;`;

const page = `<SERVER>var q = new atp.SQL("select * from entry where id < ? browse access"), rows = 0;
q.execute(atp.request.rows); while (q.next()) if (q.column_value[2] == "12.50") rows++; atp.print(rows)</SERVER>`;

/** Megabytes of resident memory at the peak. */
function peak(entry: URL, url: string, rows: number): number {
  const script = `const site = (await import(${JSON.stringify(entry.href)})).default;
    console.log(String(Buffer.from(await site.render("/page.atp", { rows: "${rows}" }))), process.resourceUsage().maxRSS);
    await site.close();`;
  const output = execFileSync(process.execPath, ["--input-type=module", "-e", script], {
    env: { ATP_DATABASE_URL: url },
    encoding: "utf8",
  });
  const [read, kilobytes] = output.split(" ").map(Number);
  assert.equal(read, rows);
  return kilobytes / 1024;
}

export async function measureMemory(): Promise<Result[]> {
  const entry = pathToFileURL(buildSite(setup, { "page.atp": page }));
  const results: Result[] = [];
  for await (const { engine, url } of databases()) {
    // Sets the database up, in a process that is not measured.
    peak(entry, url, 1);
    const value = peak(entry, url, 1_000_000) / peak(entry, url, 100_000);
    results.push({ measure: `Memory to read 10 times the rows from ${engine}`, value, unit: "x" });
  }
  return results;
}
