import { generateLibrary } from "../libraries/library.ts";
import { cursorSite } from "../libraries/sites.ts";
import { MESSAGES } from "./data/fortune-messages.ts";
import { FIXED_TEMPLATE, FORM_TEMPLATE, PRINTED_PAGE } from "./pages.ts";

/** One page, which every engine gets in its own dialect. */
export interface Workload {
  name: string;
  title: string;
  /** HTML on one line, with `{{data.value}}` and `{{#each data.list as item}}...{{/each}}`. */
  template: string;
  /** The page for atpc, where it is not just the template. */
  page?: string;
  /** The file of `data/` whose `nextData` gives the data of the next render. */
  data: string;
  /** The site's other files, if the page asks the database itself. */
  database?: Record<string, string>;
  /** Engines that cannot write this page. */
  without?: readonly string[];
}

const TABLE = `<main><h1>{{data.title}}</h1><table><tbody>{{#each data.rows as row}}<tr data-kind="{{row.kind}}"><td>{{row.id}}</td><td>{{row.name}}</td><td>{{row.note}}</td><td>{{row.stock}}</td></tr>{{/each}}</tbody></table></main>`;
const POSTS = `<main>{{#each data.posts as post}}<article><h2>{{post.author}}</h2><p>{{post.text}}</p></article>{{/each}}</main>`;

const FORTUNES_PAGE = `<SERVER>
var rows = new Array(), query = new atp.SQL("select id, message from =fortune for browse access");
query.execute();
while (query.next()) rows.push({ id: query.column_value[0], message: query.column_value[1] });
rows.push({ id: 0, message: "Additional fortune added at request time." });
rows.sort(function (a, b) { return a.message < b.message ? -1 : 1 });
</SERVER><table><tbody><tr><th>id</th><th>message</th></tr><SERVER>
for (var i = 0; i < rows.length; i++) {
</SERVER><tr><td>\`rows[i].id\`</td><td>\`rows[i].message\`</td></tr><SERVER>
}
</SERVER></tbody></table>`;

/** These are the seven that need no database and no library. */
export const PLAIN: readonly Workload[] = [
  {
    name: "tiny",
    title: "Tiny page",
    template: "<main><h1>Hello, {{data.name}}</h1><p>You have {{data.count}} messages.</p></main>",
    data: "visitor",
  },
  { name: "fixed", title: "Mostly fixed, 30 KB", template: FIXED_TEMPLATE, data: "visitor" },
  { name: "table", title: "100 rows", template: TABLE, data: "hundred-rows" },
  { name: "large", title: "10,000 rows", template: TABLE, data: "ten-thousand-rows" },
  { name: "long", title: "Long strings to escape", template: POSTS, data: "long-posts" },
  { name: "non-latin", title: "Non-Latin text", template: POSTS, data: "non-latin-posts" },
  { name: "printed", title: "Written in atp.print", template: TABLE, page: PRINTED_PAGE, data: "hundred-rows" },
];

export const FORTUNES: Workload = {
  name: "fortunes",
  title: "Fortunes, on SQLite",
  template: `<table><tbody><tr><th>id</th><th>message</th></tr>{{#each data.rows as row}}<tr><td>{{row.id}}</td><td>{{row.message}}</td></tr>{{/each}}</tbody></table>`,
  page: FORTUNES_PAGE,
  data: "fortunes",
  database: {
    "atp.config.json": JSON.stringify({ defines: { "=fortune": "$data.bench.fortune" }, setup: "setup.sql" }),
    "setup.sql": `create table =fortune (id integer not null, message varchar(200) not null, primary key id);
      ${MESSAGES.map((message, i) => `insert into =fortune values (${i + 1}, "${message}");`).join("\n")}`,
  },
};

const cursor = cursorSite(true);

/** In the style of real sites. */
export const SITE_LIKE: readonly Workload[] = [
  {
    name: "cursor",
    title: "Cursor and library",
    template: `<table><tbody>{{#each data.rows as row}}<tr><td>{{row.number}}</td><td>{{row.owner}}</td><td>{{row.amount}}</td><td>{{row.flag}}</td></tr>{{/each}}</tbody></table>`,
    page: `<!--#include file="shared.inc"-->${cursor["page.atp"].replaceAll(/(?<=>)\n/g, "")}`,
    data: "entries",
    database: { ...cursor, "shared.inc": generateLibrary(10_000).text },
  },
  { name: "form", title: "Form", template: FORM_TEMPLATE, data: "form-fields", without: ["Svelte", "Marko"] },
];

export const WORKLOADS: readonly Workload[] = [...PLAIN, FORTUNES, ...SITE_LIKE];

export const LONGER_TABLE: Workload = { name: "longer", title: "200 rows", template: TABLE, data: "two-hundred-rows" };

export function workloadNamed(name: string): Workload {
  return [...WORKLOADS, LONGER_TABLE].find((workload) => workload.name === name)!;
}

export function dataUrlOf({ data }: Workload): URL {
  return new URL(`data/${data}.ts`, import.meta.url);
}

export async function loadData(workload: Workload): Promise<() => object> {
  return (await import(dataUrlOf(workload).href)).nextData;
}
