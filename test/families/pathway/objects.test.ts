import assert from "node:assert/strict";
import { test } from "node:test";
import { atpc, typeCheck } from "../../support/processes.ts";
import { type Case, S, script, testCases } from "../../support/cases.ts";
import { compileFiles } from "../../support/compile.ts";
import { writeSite } from "../../support/site.ts";

const ddl = `?SOURCE $data.lib.parts
DEF order-rq.
  02 kind PIC X VALUE "N".
  02 item TYPE part OCCURS 2 TIMES.
  02 total TYPE BINARY 32,2.
END.
DEF file-info. 02 name PIC X(4). 02 length TYPE BINARY. 02 fields PIC X. END.`;
const files = { "ddl/shop.ddl": ddl, "ddl/parts": "DEF part. 02 sku PIC X(3). 02 size TYPE BINARY OCCURS 3. END." };
const config = { defines: { "=shop": "ddl/shop.ddl" } };
const start = `var d = new atp.dictionary("=SHOP"), rq = d.element.order_rq, b = new atp.buffer("c");
  function caught(f) { try { f(); return "nothing" } catch (e) { return e.message } }\n`;
const shop = (code: string, out: Case["out"], more?: Partial<Case>) =>
  script(start + code, out, { files, config, ...more });

testCases("dictionaries and fields", {
  "element is an array and a map": shop(
    `var keys = []; for (var key in d.element) keys.push(key);
     var two = new atp.dictionary("shop", "FILE-INFO", "part");
     with (two.element) println(file_info === two.element[0], part.level, two.element.length, two.element["order" + "_rq"]);
     println(d.name, keys, d.element[1].name, rq instanceof atp.field, rq, d, b);
     with (rq.item.size) println([name, level, type, structure, offset, length, occurs_max, subscript_multipliers, fields.length]);
     rq.offset = 9; d.name = "x"; b.error = 1; print(rq.offset, d.name, b.error, rq.fields[1] === rq.item)`,
    "true02undefined\n=SHOP0,1,2order_rqtrue[object field][object dictionary][object buffer]\nsize,2,Binary 16 signed,2,6,2,3,10,2,0,0,0,0,0,0\n0=SHOP0true",
  ),
  "a sub-field hides a fixed property, but not from describe": shop(
    `var f = d.element.file_info, about = atp.describe(f);
     var rec = new atp.field("rec", 0, "Group", -1, 0, 4, 0, 0, 0, [0,0,0,0,0,0,0], 1);
     rec.fields[0] = rec.name = new atp.field("name", 1, "Alphanumeric string", 0, 0, 4, 0, 0, 0, [0,0,0,0,0,0,0], 1);
     b.setData("abc", rec.name);
     print([f.length.offset, about.name, about.length, about.fields.length, atp.describe(rq.kind).value, atp.describe(rec).name, b.getData(rec.fields[0]), caught(function () { atp.describe({}) })])`,
    "4,file_info,7,3,N,rec,abc,atp.describe needs an atp.field",
  ),
  "a field made by hand takes another's extras": script(
    `var all = new atp.dictionary("a.ddl").element.d.fields, values = ["a", null, "100"];
     for (var i = 0; i < 3; i++) with (atp.describe(all[i])) {
       var b = new atp.buffer("cobol"), f = new atp.field(name, level, type, structure, offset, length, decimals, 0, 0, [], 1, extras);
       try { b.setData(values[i], f); print("[", b.getData(f), "]") } catch (e) { print(e.name) }
     }`,
    "[  a][null]RangeError",
    { files: { "a.ddl": "DEF d. 02 j PIC X(3) JUSTIFIED. 02 n PIC X SQLNULLABLE. 02 p PIC 99 COMP-3. END" } },
  ),
  "a computed name picks among the site's": shop(
    `for (var n = 0, names = ["=shop", "ddl/shop.ddl", "ddl/shop", "page.atp", "=other"]; n < 5; n++) println(caught(function () { new atp.dictionary(names[n]) }));
     print(caught(function () { new atp.dictionary("=shop", names[4]) }))`,
    /^(nothing\n){3}the site has no dictionary page.atp\nthe site has no dictionary =other\nthe dictionary =shop has no definition =other$/,
  ),
  "a missing dictionary": script('new atp.dictionary("=shpo")', undefined, {
    files,
    config,
    fails: /page.atp:1:\d+[^]*no dictionary =shpo/,
  }),
  "a missing definition": script('new atp.dictionary("=shop", "ordr")', undefined, {
    files,
    config,
    fails: /page.atp:1:\d+[^]*no definition ordr/,
  }),
  "a fault in DDL has its own line": script('new atp.dictionary("a.ddl")', undefined, {
    files: { "a.ddl": "DEF a.\n 02 b PIC Q.\nEND" },
    fails: /a.ddl:2:11/,
  }),
});

testCases("buffers", {
  "data_length, subscripts and binary data": shop(
    `b.setData(7, rq.item.size, 1, "2", 0, 0); println(b.data_length); b.setData("x", rq.kind); println(b.data_length, b.getData(rq.item.size, 1, 2), b.getData(rq.total));
     b.setBinary("abcd\\0\\xff", rq.item.sku); println(b.getData(rq.item.sku), escape(b.getBinary(rq.item.size)));
     b.data_length = 900; b.send("=loopback"); println(b.reply.data_length, b.reply.string_type, b.reply.reply, b.pathsend_error_text, b.pathsend_timeout);
     b.reply.setData("y", rq.kind); print(b.getData(rq.kind))`,
    "22\n2270.00\nabc%00%FF\n900cnull6000\nx",
  ),
  "what cannot be stored throws": shop(
    `var tries = [
       function () { b.setData("1", rq.item.size, 2, 0) }, function () { b.getData(rq.item.size, 0, -1) }, function () { b.getData(rq.total, 1) },
       function () { b.setData("1", rq["totl"]) }, function () { b.setData("21474836.48", rq.total) }, function () { b.setData("\\u20ac", rq.kind) },
       function () { b.setBinary(new Array(31002).join("x"), rq.kind) }, function () { b.data_length = 31001 }, function () { new atp.buffer("tal") },
       function () { new atp.field("f", 1, "", 4, -1, 4) }, function () { b.getData(new atp.field("f", 1, "", 4, 0, 3)) }, function () { b.send("=loopback", "A", {}) }];
     for (var i = 0; i < tries.length; i++) println(caught(tries[i])); print(b.data_length)`,
    /^subscript 1 of size.*\nsubscript 2 of size.*\n.*no such dimension\n.*needs an atp.field.*\noverflow: total.*\n.*U\+20AC.*\n.*at most 31000\n.*1 to 31000\n.*"cobol"\n.*offset.*\n.*no structure 4 of 3 bytes\n.*atp.transaction\n0$/,
  ),
  "bad data is mended, with a log line": shop(
    'b.setData("long", rq.item.sku); b.setData("x", rq.total); print(b.getData(rq.item.sku), b.getData(rq.total))',
    "lon0.00",
    { warns: /too long for sku[^]*total is not a number/ },
  ),
  "unless the site is strict": shop(
    'b.setData("abc   ", rq.item.sku); print(caught(function () { b.setData("long", rq.item.sku) }), caught(function () { b.setData("", rq.total) }))',
    /too long.*strictData.*not a number.*strictData/,
    { config: { ...config, strictData: true } },
  ),
  "an upload goes in as its bytes": shop(
    "b.setBinary(atp.request.f, rq.kind); print(b.data_length, b.getData(rq.item.sku))",
    "5cde",
    {
      request: { fields: [["f", { filename: "f", type: "", bytes: Buffer.from("abcde") }]] },
    },
  ),
});

test("describe links no Pathway code", () => {
  assert.doesNotMatch(compileFiles({ "page.atp": S("function f(x) { return atp.describe(x) } f(1)") }).code, /pathway/);
});

test("the type checker passes right names and finds misspelt ones", () => {
  const good = `${start} var item = rq.item, info = new atp.dictionary("=shop", "file-info").element.file_info, all = d.element, last = null;
    for (var i = 0; i < all.length; i++) print(all[i].name, rq.fields[i], rq.item.subscript_multipliers[0] * 2);
    function put(field, value) { b.setData(value, field, 0) } put(item.sku, "a"); put(info.name, 1); last = rq.total; last = rq.kind;
    var own = new atp.field("f", 1, "", 0, 0, 1); own.sub = last; own.fields[0] = rq[atp.request.x];
    b.ieee = true; b.data_length = "4"; b.pathsend_timeout = 100; b.send("=loopback", "A", new atp.transaction());
    var reply = b.reply; print(reply.getData(info.length).length, info.length.offset + 1, atp.describe(info).length, d.element[0].x)`;
  const bad = `${start} var item = rq.item; b.getData(item.skew); b.getData(rq.totl); b.getdata(d.element.order); print(b.error_text)`;
  using site = writeSite({ ...files, "good.atp": S(good), "bad.atp": S(bad) }, config);
  assert.equal(atpc(site.root, "build").status, 0);
  const { stdout } = typeCheck(`${site.root}/dist`);
  const found = [...stdout.matchAll(/(\w+)\.atp\.ts.*error TS\d+: (?:Property '(\w+)')?/g)].map(
    ([, page, name]) => `${page} ${name}`,
  );
  assert.deepEqual(found, ["bad skew", "bad totl", "bad getdata", "bad order", "bad error_text"], stdout);
});
