import { DIGITS } from "../sql/site.ts";
import { generateLibrary } from "./library.ts";

type Files = Record<string, string>;

export const ROWS = 150;

const DATABASE: Files = {
  "atp.config.json": JSON.stringify({ database: "sqlite::memory:", setup: "setup.sql" }),
  "setup.sql": `${DIGITS}
create table entry (id int, owner char(16) not null, amount numeric(12,2) not null, key id);
insert into entry select a.d * 100 + b.d * 10 + c.d, "owner & sons", b.d * 1234.5 + c.d * 0.07
  from digit a, digit b, digit c where a.d * 100 + b.d * 10 + c.d < ${ROWS};`,
};

const INCLUDE = '<!--#include file="library.inc"-->';

/** Pages that differ from each other, each with a cursor of its own. With `libraryBytes`, they share a library too. */
export function siteOfPages(count: number, libraryBytes?: number): Files {
  const library = libraryBytes ? generateLibrary(libraryBytes) : undefined;
  const page = (n: number): string => `${library ? INCLUDE : ""}<h1>Page ${n}</h1>
<SERVER>var rows = new atp.SQL("select owner, amount from entry where id < ? order by id"); rows.execute(${n + 1});</SERVER>
<table><SERVER>while (rows.next()) {</SERVER>
<tr><td>\`rows.column_value[0]\`</td><td>\`rows.column_value[1]\`</td></tr>
<SERVER>}</SERVER></table>
${library ? `<p>\`report${(n % library.reports) + 1}(${ROWS - 2})\`</p><p>\`App.notice\`</p>` : "<p>No report.</p>"}`;
  const pages = Array.from({ length: count }, (_, n) => [`page${n}.atp`, page(n)]);
  return { ...DATABASE, ...(library && { "library.inc": library.text }), ...Object.fromEntries(pages) };
}

/** Each has `self` for the value that it works on. */
const HELPERS = [
  ["String", "trim", "", 'return self.replace(/^\\s+|\\s+$/g, "");'],
  ["String", "capitalize", "", "return self.charAt(0).toUpperCase() + self.substring(1);"],
  ["String", "padLeft", "width", 'var s = "" + self; while (s.length < width) s = "0" + s; return s;'],
  ["Number", "toMoney", "", 'return "$" + self.toFixed(2);'],
  [
    "Array",
    "contains",
    "item",
    "for (var i = 0; i < self.length; i++) if (self[i] == item) return true; return false;",
  ],
];

/** One cursor page, whose five helpers are methods added to built-ins, or else plain functions. */
export function cursorSite(addsMethods: boolean): Files {
  const helpers = HELPERS.map(([type, name, parameter, body]) =>
    addsMethods
      ? `${type}.prototype.${name} = function (${parameter}) { ${body.replaceAll("self", "this")} };`
      : `function ${name}(self${parameter && `, ${parameter}`}) { ${body} }`,
  );
  const use = (name: string, self: string, argument = ""): string =>
    addsMethods ? `${self}.${name}(${argument})` : `${name}(${self}${argument && `, ${argument}`})`;
  const cells = [
    use("padLeft", "rows.column_value[0]", "6"),
    use("capitalize", use("trim", "rows.column_value[1]")),
    use("toMoney", "Number(rows.column_value[2])"),
    `${use("contains", "flagged", "rows.column_value[0]")} ? "yes" : "no"`,
  ];
  return {
    ...DATABASE,
    "library.inc": `<SERVER>\n${helpers.join("\n")}\n</SERVER>`,
    "page.atp": `${INCLUDE}<SERVER>var flagged = ["3", "70", "141"];
var rows = new atp.SQL("select id, owner, amount from entry order by id browse access"); rows.execute();</SERVER>
<table><SERVER>while (rows.next()) {</SERVER><tr>${cells.map((cell) => `<td>\`${cell}\`</td>`).join("")}</tr>
<SERVER>}</SERVER></table>`,
  };
}
