import assert from "node:assert/strict";
import { test } from "node:test";
import { makeFolder } from "../../support/folders.ts";
import { atpc } from "../../support/processes.ts";
import { expectEach } from "./lines.ts";

const files = {
  "atp.config.json": JSON.stringify({
    defines: { "=acct": "$data.bank.account", "=ddl": "bank.ddl", "=pm": "$bank" },
    setup: "setup.sql",
    database: "sqlite:bank.db",
  }),
  "setup.sql": "create table =acct (id numeric(6) not null, owner char(8), balance numeric(9,2), primary key id);",
  "bank.ddl": "DEF msg.\n 02 owner PIC X(8).\n 02 balance PIC 9(6)V99.\nEND.",
  "bank.fml": "OWNER 1 string -\nBALANCE 2 long -\n",
};
const select = (list: string): string => `var s = new atp.SQL("select ${list} from =acct"); s.execute(); s.next();`;
const one = "function one(q) { var s = new atp.SQL(q); s.execute(); s.next(); return s.column_value[0] }";
const send = 'var d = new atp.dictionary("=ddl").element, b = new atp.buffer("c"); b.send("=loopback");';
const call = 'var t = new atp.fml_table("bank.fml"), b = new atp.fml_buffer(); b.tpcall("=loopback");';

test("text from the database or a reply must be escaped to be printed", () => {
  expectEach(
    ["unescaped-output"],
    `
    ${select("id, owner")} atp.print(s.column_value[1])
    ${select("*")} atp.print(s.column_value[1])
    ${select("max(owner)")} atp.print(s.column_value[0])
    ${select("id, owner")} atp.print(s.column_value["acct.owner"])
    ${select("id, owner")} for (var i = 0; i < 2; i++) with (s) atp.print(column_value[i])
    ${select("id, owner")} function row(r) { atp.print(r[1]) } row(s.column_value)
    ${one} atp.print(one("select owner from =acct"))
    var x = new XML.DOMDocument; x.loadXML(atp.request.a); atp.print(x.xml)
    <meta http-equiv=Content-Type content=text/xml><SERVER>x = new XML.DOMDocument; x.loadXML(atp.request.a); r = x.xml + atp.request.b; print(r)</SERVER>
    r = atp.request; atp.response.setHeader("Content-Type", "text/xml"); print(r.xml)
    ${send} atp.print(b.reply.getData(d.msg.owner))
    ${send} var r = b.reply; with (d.msg) atp.print(r.getData(owner))
    ${send} b.setData(d.msg.owner, atp.request.a); atp.print(b.getData(d.msg.owner))
    ${call} atp.print(b.reply.getData(t.OWNER))
    var s = new atp.socket("host", 25); atp.print(s.read())
    var h = new Inet.HTTP("http://host/"); h.GET(); atp.print(h.responseText)
    var h = new Inet.HTTP("http://host/"); h.GET(); atp.print(h.getResponseHeader("Server"))
    var x = new XML.DOMDocument; x.loadXML(atp.request.a); atp.print(x.documentElement.firstChild.nodeValue)
    `,
    files,
  );
});

test("numbers from them need not be, nor need their status", () => {
  expectEach(
    [],
    `
    ${select("id, owner, balance * 2")} atp.print(s.column_value[0], s.column_value[2], s.sqlcode, s.column_name[1])
    ${select("*")} atp.print(s.column_value[2], s.column_value["acct.balance"], s.column_value.length)
    ${select("count(*), max(id)")} atp.print(s.column_value[0], s.column_value[1])
    ${select("owner")} atp.print(atp.escapeHTML(s.column_value[0]))
    ${one} atp.print(one("select count(*) from =acct"))
    <meta http-equiv=Content-Type content=text/xml><SERVER>x = new XML.DOMDocument; x.loadXML(atp.request.a); print(x.xml)</SERVER>
    x = new XML.DOMDocument; x.load(atp.request); r = x.xml; atp.response.setHeader("Content-Type", "text/xml"); print(r)
    ${send} var field = d.msg.balance; atp.print(b.reply.getData(field), b.error, b.reply.data_length)
    ${send} with (d.msg) atp.print(b.reply.getData(balance))
    ${call} atp.print(b.reply.getData(t.BALANCE))
    var s = new atp.socket("host", 25); s.write(atp.request.a); with (s) write(atp.request.a); atp.print(s.error_text)
    var h = new Inet.HTTP("http://host/" + atp.request.a); h.GET(); atp.print(h.status)
    var x = new XML.DOMDocument; x.loadXML("<a/>"); atp.print(x.xml)
    `,
    files,
  );
});

test("outside text must not become SQL", () => {
  expectEach(
    ["sql-injection"],
    `
    new atp.SQL("select id from =acct where owner = '" + atp.request.a + "'")
    function run(text) { return new atp.SQL(text) } var q = "select id from =acct"; q += " order by " + atp.request.a; run(q)
    new atp.SQL("select id from =acct where id = " + atp.escapeHTML(atp.request.a))
    ${select("owner")} new atp.SQL(["delete from =acct where owner = '", s.column_value[0], "'"].join(""))
    `,
    files,
  );
  expectEach(
    [],
    `
    new atp.SQL("select id from =acct where owner = ?").execute(atp.request.a)
    new atp.SQL("select id from =acct where id = " + parseInt(atp.request.a, 10))
    new atp.SQL("select id from =acct where owner = '" + atp.request.a.replace(/'/g, "''") + "'")
    var by = { name: "owner" }[atp.request.a] || "id"; new atp.SQL("select id from =acct order by " + by)
    ${select("id")} new atp.SQL("delete from =acct where current of " + s.cursor_name + " and id = " + s.column_value[0])
    `,
    files,
  );
});

test("a define that the site lacks is reported, wherever it is written", () => {
  expectEach(
    ["unknown-define"],
    `
    var table = "select id from =acount where id = "; new atp.SQL(table + 1)
    function run(text) { new atp.SQL(text) } run("select 1 from =ACCT a, =other b")
    var monitor = "=mp"; new atp.buffer("c").send(monitor, "SERVER")
    `,
    files,
  );
  expectEach(
    [],
    `
    new atp.buffer("c").send("=PM", "SERVER"); new atp.buffer("c").send("=TANDEM_PATHMON_NAME", "SERVER")
    var n = 1; new atp.SQL("select id from =part" + n + " where id =n"); atp.print("?a" + "=b")
    atp.print("=name")
    `,
    files,
  );
});

test("a misspelt member or field is a type error at its line, and a family has its say on the target", () => {
  const lines = [send, "b.setData(d.msg.balanse, 1);", select("id"), "s.exeute();", call, "b.getData(t.OWNR);"];
  const site = makeFolder({
    ...files,
    "a.atp": `<SERVER>${lines.slice(0, 4).join("\n")}</SERVER>`,
    "b.atp": `<SERVER>${lines.slice(4).join("\n")}</SERVER>`,
  });
  const found = JSON.parse(atpc(site, "check", "--format", "json", "--target", "workers").stdout);
  const typeErrors = found.filter(({ code }: { code: string }) => code === "type");
  assert.deepEqual(
    typeErrors.map(({ file, line, column, message }: Record<string, string>) => `${file}:${line}:${column} ${message}`),
    ["a.atp:2:17 d.msg has no member balanse", "a.atp:4:3 SQL has no member exeute", "b.atp:2:13 t has no member OWNR"],
  );
  assert.equal(found.find(({ file }: { file: string }) => file === "atp.config.json").code, "sqlite-without-disk");
});
