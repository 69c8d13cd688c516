import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { type TestContext, test } from "node:test";
import { type CodeAction, type Diagnostic, FileChangeType } from "vscode-languageserver";
import { type Files, makeFolder, writeFiles } from "../../support/folders.ts";
import { atpc } from "../../support/processes.ts";
import { Editor } from "./client.ts";
import { makeSite } from "./site.ts";

async function start(t: TestContext, folder = makeSite()): Promise<Editor> {
  const editor = await Editor.start(folder);
  t.after(async () => assert.deepEqual([await editor.stop(), editor.failures], [0, []]));
  return editor;
}

const codes = (diagnostics: Diagnostic[]) => diagnostics.map(({ code }) => code);
const some = (diagnostics: Diagnostic[]) => diagnostics.length > 0;
const none = (diagnostics: Diagnostic[]) => diagnostics.length === 0;

function save(editor: Editor, files: Files, type: FileChangeType = FileChangeType.Changed): void {
  writeFiles(editor.folder, files);
  const changes = Object.keys(files).map((name) => ({ uri: editor.uriOf(name), type }));
  editor.notify("workspace/didChangeWatchedFiles", { changes });
}

test("the editor is sent what atpc check reports", async (t) => {
  const padding = `// ${"x".repeat(8000)}\n`;
  const files = {
    "page.atp": `<SERVER>
var s = new atp.SQL("select twon from =branch"), rq = new atp.dictionary("=bank_ddl").element.address_rq;
s.nxt(rq.amonut, parseInt("010"), "=nowhere", withTax());
atp.print(atp.request.name);
s.clsoe(); // atpc-ignore type
var point = { left: 1 };
atp.print(point.lfet);
</SERVER>`,
    "broken.atp": "<SERVER>\nif (true) {\n</SERVER>",
    "large.inc": `<SERVER>${padding}function f() { new atp.transaction().comit(); }</SERVER>`,
    "large.atp": '<!-- #include file="large.inc" -->`f()`',
  };
  const editor = await start(t);
  writeFiles(editor.folder, files);
  const shown: string[] = [];
  for (const name of Object.keys(files)) {
    editor.show(name);
    for (const { range, code, severity, message } of await editor.diagnosticsOf(name)) {
      const place = `${name}:${range.start.line + 1}:${range.start.character + 1}`;
      shown.push(`${place} ${code} ${severity === 1 ? "error" : "warning"} ${String(message).split("\n")[0]}`);
    }
  }
  const checked: Record<string, string>[] = JSON.parse(atpc(editor.folder, "check", "--format", "json").stdout);
  const expected = checked.map(
    (each) => `${each.file}:${each.line}:${each.column} ${each.code} ${each.severity} ${each.message}`,
  );
  assert.deepEqual(shown.sort(), expected.sort());
  for (const code of ["type", "syntax", "old-engine", "unknown-define", "unescaped-output"])
    assert.ok(
      checked.some((each) => each.code === code),
      code,
    );
  assert.ok(checked.some(({ file }) => file === "large.inc"));
});

test("unsaved text is judged, until its file is closed", async (t) => {
  const editor = await start(t);
  editor.show("page.atp", "<SERVER>\r\natp.prnt('é𝒳'); atp.qiut();</SERVER>");
  const found = await editor.diagnosticsOf("page.atp");
  const places = found.map(({ range }) => editor.describe({ uri: editor.uriOf("page.atp"), range }));
  assert.deepEqual(places, ["page.atp:2 prnt", "page.atp:2 qiut"]);
  assert.match(String(found[0].message), /Did you mean print\?/);
  editor.closeAll();
  assert.deepEqual(await editor.diagnosticsOf("page.atp"), []);
});

test("an include is judged within every page that uses it, and they see its unsaved text", async (t) => {
  const editor = await start(t);
  editor.show("includes/head.inc");
  assert.deepEqual(await editor.diagnosticsOf("includes/head.inc"), []);
  save(editor, { "last.atp": '<!-- #include file="includes/head.inc" -->' }, FileChangeType.Created);
  assert.match(String((await editor.diagnosticsOf("includes/head.inc", some))[0].message), /title/);
  editor.type("includes/head.inc", 0, " ");
  assert.equal((await editor.diagnosticsOf("includes/head.inc")).length, 1);

  editor.show("list.atp");
  assert.deepEqual(await editor.diagnosticsOf("list.atp"), []);
  editor.show("includes/lib.inc", "<SERVER>function querry(text) {}</SERVER>");
  assert.match(String((await editor.diagnosticsOf("list.atp", some))[0].message), /querry/);
});

test("a page's diagnostics follow its dictionary, its schema, its globals and its includes on the disk", async (t) => {
  const editor = await start(t);
  const changes: [script: string, files: Files][] = [
    [
      'var a = new atp.dictionary("=bank_ddl").element.address; atp.print(a.note);',
      { "ddl/bank.ddl": "DEF address.\n 02 note PIC X.\nEND.\n" },
    ],
    ['new atp.SQL("select code from =branch");', { "db/setup.sql": "create table =branch (code integer);" }],
    ["withTax(1, 2);", { "lib/globals.ts": "export function withTax(a: number, b: number) { return a * b; }" }],
    ['\n<!-- #include file="new.inc" -->\n', { "new.inc": "" }],
  ];
  for (const [script, files] of changes) {
    editor.show("page.atp", `<SERVER>${script}</SERVER>`);
    assert.notDeepEqual(await editor.diagnosticsOf("page.atp"), [], script);
    save(editor, files);
    await editor.diagnosticsOf("page.atp", none);
  }
});

test("faults of the configuration and the globals are shown in their own files", async (t) => {
  const files = { "atp.config.json": '{ "globals": "g.ts", "setpu": "" }', "g.ts": 'import "./none.ts";', "a.atp": "" };
  const editor = await start(t, makeFolder(files));
  editor.show("a.atp");
  assert.match(String((await editor.diagnosticsOf("atp.config.json", some))[0].message), /setup/);
  assert.match(String((await editor.diagnosticsOf("g.ts", some))[0].message), /none\.ts/);
  save(editor, { "atp.config.json": "{}" });
  await editor.diagnosticsOf("atp.config.json", none);
});

test("a quick fix makes the edit of atpc fix", async (t) => {
  const text = "<SERVER>\natp.print(atp.request.name);\n</SERVER>";
  const editor = await start(t, makeFolder({ "a.atp": "" }));
  editor.show("a.atp", text);
  const diagnostics = await editor.diagnosticsOf("a.atp");
  assert.deepEqual(codes(diagnostics), ["unescaped-output"]);
  const parameters = { range: diagnostics[0].range, context: { diagnostics } };
  const [action] = await editor.askAt<CodeAction[]>("codeAction", "a.atp", 0, parameters);
  writeFiles(editor.folder, { "a.atp": text });
  atpc(editor.folder, "fix");
  const fixed = fs.readFileSync(path.join(editor.folder, "a.atp"), "utf8");
  assert.notEqual(fixed, text);
  assert.deepEqual(editor.preview(action.edit!), { "a.atp": fixed });
});

test("a page that was never saved is judged, and a document that is no file is left alone", async (t) => {
  const editor = await start(t);
  const textDocument = { uri: "untitled:Untitled-1", version: 1, languageId: "atp", text: "`atp.`" };
  editor.notify("textDocument/didOpen", { textDocument });
  const position = { line: 0, character: 5 };
  assert.equal(await editor.request("textDocument/completion", { textDocument, position }), null);
  editor.show("new page.atp", "`atp.prnt()`");
  assert.deepEqual(codes(await editor.diagnosticsOf("new page.atp")), ["type"]);
});
