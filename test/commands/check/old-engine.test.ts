import { test } from "node:test";
import { expectEach } from "./lines.ts";

test("script whose meaning has changed since JavaScript 1.5 is reported", () => {
  expectEach(
    ["old-engine"],
    String.raw`
    parseInt("010")
    var month = "08"; parseInt(month)
    parseInt("4000000000")
    Number("0b11")
    new Date("1/2/03")
    Date.parse("Jan 2, 03")
    var re = /a/; typeof re
    while (/a/g.exec("aa")) break
    RegExp.multiline = true
    /a/.exec()
    "aA".replace("a", "b", "gi")
    "aA".match("a", "g")
    var o = {}; o.eval("x")
    var o = {}; o.__count__
    const c = 1; c = 2
    var n = 1234; n.toLocaleString()
    new Date().toLocaleDateString()
    (1234).toFixed(-2)
    NaN = 0
    var o = { b: 1, 20: 2, 10: 3 }; for (var k in o);
    var o = new Object(); o[20] = 1; o[10] = 2; for (var k in o);
    try {} catch (e) { e.lineNumber }
    var table = new Array(); if (table["find"]);
    `,
  );
});

test("script that means what it did is not", () => {
  expectEach(
    [],
    String.raw`
    parseInt("010", 10); parseInt("07"); parseInt("0"); parseInt("0x10"); parseInt(atp.request.n); Number("010")
    new Date("1/2/2003"); new Date("1/2/99"); new Date(); (1).toFixed(2); (1).toLocaleString("en")
    var re = /a/g; while (re.exec("aa")); /a/g.test("a"); function f(s) { return s.replace(/a/g, "") + typeof s } f("")
    var o = { eval: function () {}, toLocaleString: function () {} }; o.eval(); o.toLocaleString()
    const c = 1; for (const x of [c]) x; var undefined; undefined = void 0
    var o = { 1: 1, 2: 2, b: 3 }; for (var k in o);
    try { throw { lineNumber: 1 } } catch (e) { e.lineNumber }
    var table = []; table["find"] = 1; table["find"]; table["length"]
    `,
  );
});
