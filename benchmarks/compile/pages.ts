// The same site for three compilers: pages with a loop and a branch, between a shared header and footer.
const NAVIGATION = `<nav><a href="/">Home</a> <a href="/accounts">Accounts</a> <a href="/help">Help</a></nav>`;
const FOOTER = "<footer><p>Calls may be recorded. Rates are those of the day.</p></footer>";
const HEADING = "<h2>Recent entries</h2><p>Amounts are in euros, and entries stay here for ninety days.</p>";

type Files = Record<string, string>;

/** `length` is how many times a page repeats its section. */
export function atpSite(pages: number, length = 1): Files {
  const section = `${HEADING}<SERVER>if (rows.length > 0) {</SERVER><table><tbody><SERVER>for (var i = 0; i < rows.length; i++) {</SERVER>
<tr class="\`stripe(i)\`"><td><a href="/entry?id=\`rows[i].id\`">\`rows[i].name\`</a></td><td>\`money(rows[i].cents)\`</td></tr>
<SERVER>}</SERVER></tbody></table><SERVER>} else {</SERVER><p>Nothing yet.</p><SERVER>}</SERVER>\n`;
  const page = (n: number): string => `<SERVER>var title = "Page ${n}", rows = JSON.parse(atp.request.rows);</SERVER>
<!--#include file="header.inc"-->\n${section.repeat(length)}<!--#include file="footer.inc"-->`;
  return {
    "header.inc": `<SERVER>
function money(cents) { return (cents / 100).toFixed(2); }
function stripe(i) { return i % 2 ? "odd" : "even"; }
</SERVER><header><h1>\`title\`</h1>${NAVIGATION}</header>`,
    "footer.inc": FOOTER,
    ...numbered(pages, "atp", page),
  };
}

export function svelteSite(pages: number): Files {
  const page = (n: number): string => `<script>
import Header from "./header.svelte"; import Footer from "./footer.svelte"; import { money, stripe } from "./helpers.js";
let { rows } = $props(); const title = "Page ${n}";
</script><Header {title} />${HEADING}{#if rows.length > 0}<table><tbody>{#each rows as row, i}
<tr class={stripe(i)}><td><a href="/entry?id={row.id}">{row.name}</a></td><td>{money(row.cents)}</td></tr>
{/each}</tbody></table>{:else}<p>Nothing yet.</p>{/if}<Footer />`;
  return {
    "header.svelte": `<script>let { title } = $props();</script><header><h1>{title}</h1>${NAVIGATION}</header>`,
    "footer.svelte": FOOTER,
    ...numbered(pages, "svelte", page),
  };
}

export function markoSite(pages: number): Files {
  const page = (n: number): string => `import Header from "./header.marko";
import Footer from "./footer.marko";
import { money, stripe } from "./helpers.js";
<Header title="Page ${n}"/>${HEADING}<if=input.rows.length><table><tbody><for|row, i| of=input.rows>
<tr class=stripe(i)><td><a href=\`/entry?id=\${row.id}\`>\${row.name}</a></td><td>\${money(row.cents)}</td></tr>
</for></tbody></table></if><else><p>Nothing yet.</p></else><Footer/>`;
  return {
    "header.marko": `<header><h1>\${input.title}</h1>${NAVIGATION}</header>`,
    "footer.marko": FOOTER,
    ...numbered(pages, "marko", page),
  };
}

function numbered(count: number, extension: string, make: (n: number) => string): Files {
  return Object.fromEntries(Array.from({ length: count }, (_, n) => [`page${n}.${extension}`, make(n)]));
}
