import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { after, test } from "node:test";
import type { Page } from "playwright-core";
import { TOOLS_FOLDER } from "../../../compiler/commands/dev/tools.ts";
import { atpc } from "../../support/processes.ts";
import { withoutBrowser } from "../../support/browser.ts";
import { startPostgres, withoutPostgres } from "../../support/postgres.ts";
import { checkScreen, follow, navigate, press, serveTools, typeAtAutofocus } from "./frame.ts";

const defines = { "=author": "$data.shop.author", "=book": "$data.shop.book", "=bargain": "$data.shop.bargain" };
const shop = {
  "atp.config.json": JSON.stringify({ setup: "setup.sql", defines }),
  "setup.sql": fs.readFileSync(path.join(TOOLS_FOLDER, "sample/setup.sql")),
};
const tools = await serveTools(shop);
after(() => tools.close());
const inBrowser = { skip: withoutBrowser };

const rowsOf = async (page: Page) =>
  (await page.locator("tbody tr").allInnerTexts()).map((row) =>
    row
      .split("\t")
      .map((cell) => cell.trim())
      .join("|"),
  );
const query = (fields: Record<string, string>) => `sql/query.atp?${new URLSearchParams(fields)}`;
const csvOf = async (sql: string, site = tools) => (await site.fetch(query({ sql, action: "csv" }))).text();

async function run(page: Page, sql: string) {
  await page.getByLabel("Statement").fill(sql);
  await navigate(page, () => page.keyboard.press("Control+Enter"));
}

test("the Query Tool asks for values, pages, exports and is bookmarked", inBrowser, async () => {
  const page = await tools.open();
  await follow(page, "SQL Query Tool");
  await checkScreen(page, "query-empty");
  await page.getByLabel("Rows a page").selectOption("10");
  await run(page, "select book_id, title, price, restocked\nfrom =book\nwhere price < ?top order by title");
  await checkScreen(page, "query-asking");
  await typeAtAutofocus(page, "dear");
  await navigate(page, () => page.keyboard.press("Enter"));
  assert.equal(await page.getByRole("alert").innerText(), "?top must be a number.");
  await checkScreen(page, "query-error");
  await page.getByLabel("?top").fill("14");
  await page.getByText("Bookmark", { exact: true }).click();
  await page.getByLabel("Label").fill("Cheap books");
  await press(page, "Prepare to Bookmark");
  assert.equal(await page.title(), "Cheap books · SQL Query Tool");
  assert.deepEqual((await rowsOf(page)).slice(0, 4), [
    "104|Emma|6.99|2001-11-30",
    "109|Germinal|13.75|2002-01-28",
    "110|Jane Eyre|7.95|2002-02-18",
    "103|Mansfield Park|9.25|NULL",
  ]);
  await page.getByText("Script to paste").click();
  await checkScreen(page, "query-rows");

  await press(page, "Next");
  const again = await tools.open(page.url().slice(tools.url.length));
  assert.equal(await again.getByRole("status").innerText(), "Rows 11 to 11 of 11");
  assert.deepEqual(await rowsOf(again), ["112|Villette|10.15|2001-12-10"]);
  const [download] = await Promise.all([again.waitForEvent("download"), again.getByText("Export CSV").click()]);
  assert.equal(download.suggestedFilename(), "Cheap-books.csv");
  assert.equal(fs.readFileSync(await download.path(), "utf8").split("\r\n").length, 13);
  await press(again, "Previous");
  assert.equal(await again.getByRole("status").innerText(), "Rows 1 to 10");

  await run(
    again,
    `select count(*) from =book where title <> "" ${"or book_id = 1000000 ".repeat(90)} -- ${"x".repeat(20_000)}`,
  );
  assert.deepEqual(await rowsOf(again), ["12"], "a statement too long for a URL");
});

test("a change runs once, on Run, and its values stay text", inBrowser, async () => {
  const page = await tools.open("sql/query.atp");
  await run(page, "create table note (id int not null, body varchar(30), amount numeric(5,2), primary key (id))");
  assert.equal(await page.getByRole("status").innerText(), "Done.");
  await run(page, "insert into note values (?, ?, ?)");
  await page.getByLabel("?1").fill("1");
  await page.getByLabel("?2").fill("x".repeat(31));
  await page.getByLabel("NULL for 3").check();
  await press(page, "Run");
  assert.equal(await page.getByRole("alert").innerText(), "?2 holds at most 30 characters.");
  await page.getByLabel("?2").fill('=1+1,"<b>é</b>');
  await page.getByText("Bookmark", { exact: true }).click();
  await navigate(page, () => page.getByLabel("Label").press("Enter"));
  assert.match(await page.getByRole("status").innerText(), /has not been run/);
  await press(page, "Run");
  assert.equal(await page.getByRole("status").innerText(), "1 row inserted.");
  await checkScreen(page, "query-change");
  await page.reload();
  assert.match(await page.getByRole("status").innerText(), /has not been run/);
  await press(page, "Run");
  assert.match(await page.getByRole("alert").innerText(), /-8227/);
  await run(page, 'insert into note values (2, "", -1.5)');
  await run(page, "select * from note");
  assert.deepEqual(await rowsOf(page), ['1|=1+1,"<b>é</b>|NULL', "2||-1.50"]);
  assert.equal(await csvOf("select * from note"), `"id","body","amount"\r\n1,"'=1+1,""<b>é</b>",\r\n2,"",-1.50\r\n`);
  await run(page, "delete from note where id = 9");
  assert.equal(await page.getByRole("status").innerText(), "0 rows deleted.");
});

test("a pasted script passes atpc check and does what the statement did", inBrowser, async () => {
  const scriptOf = async (sql: string) => (await (await tools.open(query({ sql }))).locator("pre.code").textContent())!;
  // A site of its own: a save in the shared one would reload the tabs of other tests.
  await using site = await serveTools({
    ...shop,
    "list.atp": await scriptOf(`select name, '</SERVER>\`<b>\\' -- a comment\nfrom =author where author_id = ?id`),
    "move.atp": await scriptOf("update =author set country = ? where author_id = ?"),
  });
  assert.equal(
    atpc(site.folder, "check")
      .stderr.trim()
      .replace(/^Checked.*/, ""),
    "",
  );
  const list = await (await fetch(`${site.siteUrl}list.atp?id=3`)).text();
  assert.match(list, /<td>Émile Zola<\/td>\s*<td>&lt;\/SERVER&gt;`&lt;b&gt;\\<\/td>/);
  const moved = await fetch(`${site.siteUrl}move.atp`, {
    method: "POST",
    body: new URLSearchParams("value1=IE&value2=4"),
  });
  assert.match(await moved.text(), /^Done\./);
  assert.match(await csvOf("select country from =author where author_id = 4", site), /"IE"/);
});

async function explore(page: Page) {
  await checkScreen(page, "explorer");
  await follow(page, "book");
  const rows = await rowsOf(page);
  assert.equal(rows[0], "book_id key|INTEGER|no||");
  assert.equal(rows[4], "price|NUMERIC(6,2)|no||");
  assert.deepEqual(rows.slice(6), [
    "Primary key||book_id",
    "Index|$data.shop.bookauth|author_id, published desc",
    "Constraint|price_not_negative|price >= 0",
  ]);
  await checkScreen(page, "explorer-table");
  await follow(page, "bargain");
  assert.match(await page.locator("pre.code").innerText(), /where price < 8/);
  await checkScreen(page, "explorer-view");
  await follow(page, "Show rows");
  assert.equal((await rowsOf(page)).length, 3);

  await follow(page, "Catalog");
  for (const table of ["author", "book"]) await page.getByLabel(`Use $data.shop.${table}`).check();
  await press(page, "Build a query");
  for (const name of ["a.author_id", "a.country", "b.book_id", "b.author_id", "b.price", "b.restocked"]) {
    await page.getByRole("checkbox", { name, exact: true }).uncheck();
  }
  await page.getByLabel("Condition on a.country").selectOption("=");
  await page.getByLabel("Order by b.published").selectOption("desc");
  await press(page, "Update the query");
  assert.equal(
    await page.locator("pre.code").textContent(),
    "select a.name, b.title, b.published\nfrom =author a, =book b\nwhere b.author_id = a.author_id\n  and a.country = ?country\norder by b.published desc\nbrowse access",
  );
  await checkScreen(page, "explorer-builder");
  await press(page, "Run in the Query Tool");
  await page.getByLabel("?country").fill("US");
  await press(page, "Run");
  assert.deepEqual(await rowsOf(page), ["Herman Melville|Moby-Dick|1851", "Herman Melville|Typee|1846"]);
  await checkScreen(page, "query-built");
}

test("the Explorer describes tables and builds a join, on SQLite", inBrowser, async () => {
  await explore(await tools.open("sql/explorer.atp"));
  assert.equal((await tools.fetch("sql/explorer.atp?table=gone")).status, 404);
});

test("and on PostgreSQL, with tables that atpc did not make", { skip: withoutBrowser || withoutPostgres }, async () => {
  await using postgres = await startPostgres();
  const url = await postgres.createDatabase();
  await using onPostgres = await serveTools(shop, { ATP_DATABASE_URL: url });
  const page = await onPostgres.open("sql/explorer.atp");
  await postgres.query(
    url,
    "create schema hr; create table hr.staff (id int primary key, name text unique); insert into hr.staff values (1, 'Ada')",
  );
  await explore(page);
  await follow(page, "Catalog");
  await follow(page, "staff");
  assert.match((await rowsOf(page)).at(-1)!, /^Unique index\|.*\|name$/);
  await follow(page, "Show rows");
  assert.deepEqual(await rowsOf(page), ["1|Ada"]);
});

test("the includes serve a page that copies them", async () => {
  const files = {
    ...shop,
    "isql.inc": fs.readFileSync(path.join(TOOLS_FOLDER, "includes/isql.inc")),
    "a.atp": `<!-- #include file="isql.inc" --><SERVER>
      var gone = SQLQuery("delete from =book", true);
      doTMFrollback(gone);
      var some = SQLQuery("select title from =book", true, 2, 3);
      while (doSQLNext(some)) { doSQLPrintColumnValue(some, "title"); atp.print(";"); }
      atp.print(some.hasMore, ";", doTMFcommit(some), ";", doSQLGetSQLcode(SQLQuery("select a from nowhere")));
    </SERVER>`,
  };
  await using site = await serveTools(files);
  assert.match(await (await fetch(`${site.siteUrl}a.atp`)).text(), /^\s*Emma;Typee;true;true;-4059</);
});
