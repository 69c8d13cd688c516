// The bank's statement page as one would write it today: the same queries on the same file, and the same signatures.
import Database from "better-sqlite3";
import { Eta } from "eta";
import Fastify from "fastify";
import { isSameSecret, signature } from "../../examples/homebank/lib/globals.ts";
import { formatMoney } from "../../runtime/output/money.ts";
import type { Dynamic } from "../../runtime/support/dynamic.ts";

const LINES = 20;
const TEMPLATE = `<!doctype html>
<html lang="en">
<head>
<meta name="viewport" content="width=device-width, initial-scale=1">
<title><%= it.title %> · Homebank</title>
<link rel="stylesheet" href="style.css">
<link rel="icon" href="icon.svg">
</head>
<body>
<header>
  <a class="brand" href="index.atp"><img src="icon.svg" alt="" width="30" height="30"> Homebank</a>
  <nav>
<% for (const [page, label] of it.tabs) { %>
    <a href="<%= page %>" aria-current="<%= it.path.endsWith("/" + page) ? "page" : "false" %>"><%= label %></a>
<% } %>
  </nav>
  <form method="post" action="signout.atp">
    <input type="hidden" name="token" value="<%= it.token %>">
    <button class="quiet">Sign out</button>
  </form>
</header>
<main>
<p class="who"><%= it.customer.name %></p>
<h1><%= it.title %></h1>
<p class="choices">
<% for (const each of it.accounts) { %>
  <a href="statement.atp?account=<%= each.number %>" aria-current="<%= each === it.account %>"><%= each.title %> <%= each.number %></a>
<% } %>
</p>
<div class="card lines">
<table>
<thead><tr><th>Date</th><th>Details</th><th class="money">Amount</th><th class="money">Balance</th></tr></thead>
<tbody>
<% for (const line of it.lines) { %>
<tr>
  <td class="date"><%= line.posted.slice(0, 10) %></td>
  <td><%= line.details %></td>
  <td class="money <%= line.amount < 0 ? "out" : "in" %>"><%= it.money(line.amount) %></td>
  <td class="money"><%= it.money(line.balance) %></td>
</tr>
<% } %>
</tbody>
</table>
</div>
<% if (it.hasMore) { %>
<p><a href="statement.atp?account=<%= it.account.number %>&amp;before=<%= it.lines.at(-1).seq %>">Earlier entries</a></p>
<% } %>
</main>
<footer>A sample of ATP pages and SQL/MP, compiled by atpc. No real money is kept here.</footer>
</body>
</html>
`;
const TABS = Object.entries({
  "index.atp": "Accounts",
  "statement.atp": "Statement",
  "transfer.atp": "Transfer",
  "address.atp": "Address",
});

const eta = new Eta({ autoTrim: false, debug: false, useWith: false });
const template = eta.compile(TEMPLATE);
const database = new Database(process.argv[2]);
const [readSecret, readCustomer, readAccounts, readLines] = [
  "select secret from secret where purpose = 'cookie  '",
  "select name, street, town, postcode from customer where number = ?",
  "select number, title, balance from account where customer = ? order by number",
  `select seq, posted, details, amount, balance from entry where account = ? and seq < ? order by seq desc limit ${LINES + 1}`,
].map((text) => database.prepare<unknown[], Dynamic>(text));
const money = (cents: number): string => formatMoney(cents / 100);

const app = Fastify();
app.get<{ Querystring: Record<string, string | undefined> }>("/statement.atp", async ({ headers, query }, reply) => {
  const { secret } = readSecret.get();
  const parts = /(?:^|; *)homebank=((\d+)\.(\d+)\.(\w+))\.(\w+)/.exec(headers.cookie ?? "");
  if (
    !parts ||
    !isSameSecret(parts[5], await signature(secret, `cookie ${parts[1]}`)) ||
    Number(parts[3]) <= Date.now()
  )
    return reply.redirect("signin.atp", 303);
  const [, , number, , visit] = parts;
  const token = await signature(secret, `form ${visit}`);
  const customer = readCustomer.get(Number(number));
  const session = `${number}.${Date.now() + 900_000}.${visit}`;
  const accounts = readAccounts.all(Number(number));
  const account = query.account ? accounts.find((each) => String(each.number) === query.account) : accounts[0];
  const lines = readLines.all(account.number, Number(query.before ?? 999_999_999));
  const hasMore = lines.splice(LINES).length > 0;
  reply.type("text/html; charset=utf-8").headers({
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'self'; form-action 'self'; frame-ancestors 'none'",
    "Set-Cookie": `homebank=${session}.${await signature(secret, `cookie ${session}`)}; Path=/; HttpOnly; SameSite=Lax`,
  });
  const data = {
    title: "Statement",
    path: "/statement.atp",
    tabs: TABS,
    token,
    customer,
    accounts,
    account,
    lines,
    hasMore,
    money,
  };
  return template.call(eta, data);
});
console.log(`${await app.listen({ port: 0, host: "127.0.0.1" })}/`);
