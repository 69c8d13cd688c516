import assert from "node:assert/strict";
import { after, afterEach, before, describe, test } from "node:test";
import type {
  CompletionItem,
  DocumentSymbol,
  Hover,
  Location,
  MarkupContent,
  WorkspaceEdit,
} from "vscode-languageserver";
import { Editor } from "./client.ts";
import { makeSite } from "./site.ts";

const LIB = '<!-- #include file="includes/lib.inc" -->';
const DDL = 'var ddl = new atp.dictionary("=bank_ddl"), rq = ddl.element.address_rq;\n';
const FML = 'var flds = new atp.fml_table("bankflds");\n';
const ROW = 'var q = query("select number, balance from =account"), row = q.column_value;\n';
const block = (script: string) => `${LIB}<SERVER>\n${script}\n</SERVER>`;

describe("atpc lsp", () => {
  let editor: Editor;
  before(async () => void (editor = await Editor.start(makeSite())));
  afterEach(() => editor.closeAll());
  after(async () => assert.deepEqual([await editor.stop(), editor.failures], [0, []]));

  const complete = (text: string, name = "page.atp") => editor.ask<CompletionItem[]>("completion", name, text);
  const labels = async (text: string, name?: string) => (await complete(text, name)).map(({ label }) => label);

  const completions: [text: string, offered: string[], withheld?: string[]][] = [
    [block("atp.‸"), ["print", "request", "SQL", "dictionary", "execute"]],
    [block("atp.response.set‸"), ["setHeader", "setCookie"]],
    [block("atp.request.‸"), ["REQUEST_METHOD", "variables"]],
    [block('var s = new atp.SQL("select town from =branch");\nif (s.‸'), ["next", "sqlcode"], ["print"]],
    [block('var s = query("select town from =branch");\nwhile (s.‸) {\n}'), ["next"]],
    [block('var s = "a";\ns.‸\nvar t = 1;'), ["charAt", "padStart"]],
    [block("Math.‸"), ["floor"]],
    [block("rates.‸"), ["euro"]],
    [block("var doc = new XML.‸"), ["DOMDocument"]],
    [block("var doc = new XML.DOMDocument();\ndoc.documentElement.‸"), ["getAttribute"]],
    [block("var a = (;\nvar d = new Date();\nd.‸"), ["getFullYear"]],
    ["<SERVER>\nfunction f(a) {\n  if (a) {\n    atp.‸", ["print"]],
    ["<p>`atp.‸`</p>", ["formatMoney"]],
    ['<p>`1`</p><a href="`atp.escape(atp.‸">', ["request"]],
    [block("var mine;\nfunction f(inner) {}\n‸"), ["mine", "f", "query", "withTax", "atp", "parseInt"], ["inner"]],
    [block("function f(inner) {\n  return 1 + in‸\n}"), ["inner"]],
    ["<SERVER>total = 1;</SERVER><p>`to‸</p>", ["total"], ["to"]],
    [block(`${DDL}ddl.element.‸`), ["address", "address_rq"]],
    [block(`${DDL}function f(field) { return field.‸ }\nf(rq.home);`), ["street", "city"]],
    [block(`${FML}flds.‸`), ["ACCOUNT_ID", "TITLE"]],
    [block('new atp.dictionary("‸'), ["=bank_ddl", "ddl/bank.ddl"], ["=account"]],
    [block('new atp.dictionary("=bank_ddl", "‸")'), ["address_rq"]],
    [block('new atp.fml_table("‸")'), ["bankflds"]],
    [block('new atp.fml_table("bankflds", "‸")'), ["fml32", "TITLE"]],
    [block('var pathmon = "=‸";'), ["=account", "=bank_ddl"]],
    [block('query("select * from ‸'), ["=account", "=branch"], ["=bank_ddl"]],
    [block('query("select ‸ from =account")'), ["number", "balance"], ["town"]],
    [block('query("select * from =branch " +\n  "where ‸'), ["town", "phone"], ["balance"]],
    [block('query("select b.‸ from =account a, =branch b")'), ["town"], ["balance"]],
    [block(`${ROW}row["‸`), ["account.balance", "number"], ["town"]],
    [block(`${ROW}row.‸`), ["balance"], ["account.balance"]],
    ['<!-- #include file="‸', ["includes/head.inc"], ["db/setup.sql"]],
    ['<!-- #include virtual="/inc‸" -->', ["/includes/head.inc"]],
    [block('atp.execute("‸")'), ["about.atp"]],
  ];
  for (const [text, offered, withheld = []] of completions) {
    test(`completes ${JSON.stringify(text.replace(LIB, "").slice(-70))}`, async () => {
      const found = await labels(text);
      assert.deepEqual(
        [...offered, ...withheld].filter((label) => found.includes(label)),
        offered,
      );
    });
  }

  test("offers nothing in text, comments and plain strings", async () => {
    for (const text of ["<p>atp.‸</p>", "`1` atp.‸", block("// atp.‸"), block('"atp.‸"'), block("1.‸")])
      assert.deepEqual(await labels(text), [], text);
  });

  test("puts a layout's own fields before the properties of every field", async () => {
    const items = await complete(block(`${DDL}rq.‸`));
    const sorted = items.toSorted((a, b) => a.sortText!.localeCompare(b.sortText!)).map(({ label }) => label);
    assert.deepEqual(sorted.slice(0, 2), ["amount", "home"]);
    assert.ok(sorted.includes("offset"));
  });

  test("replaces the whole of a define or a path", async () => {
    const [{ textEdit }] = await complete(block('query("select * from =ac‸c where 1 = 1")'));
    assert.ok(textEdit && "range" in textEdit);
    assert.equal(editor.describe({ uri: editor.uriOf("page.atp"), range: textEdit.range }), "page.atp:2 =acc");
  });

  test("gives a member's doc when the editor asks for it", async () => {
    const item = (await complete(block("atp.‸"))).find(({ label }) => label === "formatMoney");
    assert.match(JSON.stringify(await editor.request("completionItem/resolve", item)), /two decimals/);
  });

  test("completes in an include, also in a function that nothing calls", async () => {
    assert.ok((await labels("<title>`ti‸`</title>", "includes/head.inc")).includes("title"));
    const unused = "<SERVER>\nfunction unused() {\n  var tx = new atp.transaction();\n  tx.‸\n}\n</SERVER>";
    assert.ok((await labels(unused, "includes/lib.inc")).includes("commit"));
  });

  const hovers: [text: string, shown: RegExp][] = [
    [block("atp.formatM‸oney(1);"), /formatMoney\(.*\): string.*two decimals/s],
    [block('query("select town from =branch").ne‸xt();'), /\): boolean\n.*Steps to the next row/s],
    [block("with‸Tax(1);"), /withTax\(amount: number\): number\n.*Adds the tax/s],
    [block("var count = 1;\ncou‸nt++;"), /count: number/],
    [block(`${DDL}rq.amo‸unt;`), /Binary 64 signed, 8 bytes at offset 0, 2 decimals/],
    [block(`${DDL}rq.home.ci‸ty;`), /20 bytes at offset 38/],
    [block(`${FML}flds.TIT‸LE;`), /string, field number 102/],
    [block('query("select BAL‸ANCE from =account");'), /NUMERIC\(15,2\)\n/],
    [block('query("select * from =bra‸nch");'), /table \$data\.bank\.branch.*town VARCHAR\(30\) NOT NULL/s],
    [block(`${ROW}row["account.num‸ber"];`), /NUMERIC\(8,0\) NOT NULL/],
    ["<p>`atp.request.a‸`</p>", /escaped as HTML text/],
    ['<a href="`‸atp.request.a`">', /start of a URL/],
    ["<script>var a = '`atp.request.‸a`';</script>", /for a string in client script/],
    ["<p>`atp.raw(atp.request.‸a)`</p>", /no escaping/],
    ['<a href=`"javascript:go(\'" + atp.request.‸a + "\')"`>', /This value is escaped for a string in client script/],
  ];
  for (const [text, shown] of hovers) {
    test(`explains ${JSON.stringify(text.replace(LIB, "").slice(-70))}`, async () => {
      const found = await editor.ask<Hover | null>("hover", "page.atp", text);
      assert.match((found?.contents as MarkupContent | undefined)?.value ?? "", shown);
    });
  }

  const definitions: [text: string, place: string][] = [
    [block("que‸ry();"), "includes/lib.inc:2 query"],
    [block("function f(a) {\n  return ‸a;\n}"), "page.atp:2 a"],
    [block("n = 1;\nvar b = (;\n‸n++;"), "page.atp:2 n"],
    ['<!-- #include file="includes/he‸ad.inc" -->', "includes/head.inc:1"],
    [block("with‸Tax(1);"), "lib/globals.ts:2 withTax"],
    [block("rates.eu‸ro;"), "lib/globals.ts:5 euro"],
    [block('new atp.dictionary("=bank‸_ddl");'), "ddl/bank.ddl:1"],
    [block(`${DDL}ddl.element.address‸_rq;`), "ddl/bank.ddl:5 address-rq"],
    [block(`${DDL}rq.home.ci‸ty;`), "ddl/bank.ddl:3 city"],
    [block(`${FML}flds.TIT‸LE;`), "bankflds:3 TITLE"],
    [block('query("select * from =bra‸nch");'), "db/setup.sql:7 =branch"],
    [block('query("select pho‸ne from =branch");'), "db/setup.sql:8 phone"],
    [block(`${ROW}row.bal‸ance;`), "db/setup.sql:4 balance"],
  ];
  for (const [text, place] of definitions) {
    test(`finds the definition at ${place}`, async () => {
      const found = await editor.ask<Location[]>("definition", "page.atp", text);
      assert.deepEqual(
        found.map((each) => editor.describe(each)),
        [place],
      );
    });
  }

  const references = async (name: string, text: string, includeDeclaration = true) => {
    const found = await editor.ask<Location[]>("references", name, text, { context: { includeDeclaration } });
    return found.map((each) => editor.describe(each)).sort();
  };
  const rename = async (name: string, text: string, newName: string) =>
    editor.preview(await editor.ask<WorkspaceEdit>("rename", name, text, { newName }));
  const HOME = '<SERVER>var ti‸tle = "Home";</SERVER><!-- #include file="includes/head.inc" -->';

  test("finds references in the pages that share an include, and in no others", async () => {
    const shared = ["about.atp:1 title", "includes/head.inc:1 title", "index.atp:1 title"];
    assert.deepEqual(await references("index.atp", HOME), shared);
    assert.deepEqual(await references("page.atp", block("que‸ry();"), false), ["list.atp:1 query", "page.atp:2 query"]);
    editor.show("alone.atp", "`withTax(2)`");
    assert.deepEqual(await references("page.atp", "`with‸Tax(1)`"), ["alone.atp:1 withTax", "page.atp:1 withTax"]);
  });

  test("renames through includes", async () => {
    assert.deepEqual(await rename("index.atp", HOME, "heading"), {
      "index.atp": '<SERVER>var heading = "Home";</SERVER><!-- #include file="includes/head.inc" -->',
      "about.atp": '<SERVER>heading = "About";</SERVER><!-- #include file="includes/head.inc" -->',
      "includes/head.inc": "<title>`heading`</title>",
    });
  });

  test("renames one variable, and no property or other variable of its name", async () => {
    assert.deepEqual(await rename("page.atp", block("var ‸a = { a: 1 }, o = { a };\nfunction f(a) { a.a; }"), "b"), {
      "page.atp": block("var b = { a: 1 }, o = { a: b };\nfunction f(a) { a.a; }"),
    });
  });

  test("refuses a rename that could change what a page does", async () => {
    const refusals: [script: string, name: string, reason: RegExp][] = [
      ["var ‸a;", "query", /query already means something/],
      ["var ‸a;\nfunction f(b) { return a; }", "b", /b already means something at page.atp:3/],
      ["var b;\nfunction f(‸a) { return b; }", "b", /b already means something/],
      ["var ‸a;", "Date", /Date already means something/],
      ["var ‸a;", "2b", /cannot be the name/],
      ['var ‸a1 = 1;\neval("a" + atp.request.n);', "b", /may be reached by eval/],
      ["var ‸a = 1;\nthis.a++;", "b", /may be reached by/],
      ["var ‸a;\nvar c = (a;", "b", /page.atp has errors/],
      ["with‸Tax(1);", "b", /given to every page/],
      ["atp.pri‸nt(1);", "b", /Only a variable or a function/],
    ];
    for (const [script, name, reason] of refusals)
      await assert.rejects(rename("page.atp", block(script), name), reason);
  });

  test("outlines a file that is half typed, without its includes", async () => {
    editor.show("page.atp", `${block("var total = 0;\nfunction row(a) {\n  var cell;")}<td><SERVER>}\nlate = 1;\nif (`);
    const textDocument = { uri: editor.uriOf("page.atp") };
    const found = (await editor.request("textDocument/documentSymbol", { textDocument })) as DocumentSymbol[];
    const names = found.map(({ name, children }) => [name, ...children!.map((child) => child.name)].join(" "));
    assert.deepEqual(names, ["total", "row cell", "late"]);
  });
});
