import { test } from "node:test";
import { expectEach } from "./lines.ts";

test("request text that is printed is followed through variables, objects and functions", () => {
  expectEach(
    ["unescaped-output"],
    String.raw`
    atp.print("<b>", atp.request.name)
    println("Hello " + atp.request["name"].toUpperCase().substring(0, 9))
    <p>${"`"}atp.raw(atp.request.name)${"`"}
    var r = atp.request, a = atp; a.print(r.name)
    var say = atp.print; say(atp.request.HTTP_REFERER)
    with (atp) print(request.name)
    with (atp.request) atp.print(name)
    for (var k in atp.request) atp.print(k)
    var names = atp.request.variables; for (i = 0; i < names.length; i++) atp.print(names[i])
    function field(n) { return atp.request[n] } function cell(x) { atp.print("<td>" + x) } cell("a"); cell(field("b"))
    function load() { name = atp.request.name } load(); atp.print(name)
    function P(n) { this.n = n } P.prototype.show = function () { atp.print(this.n) }; new P(atp.request.n).show()
    var o = {}; function show() { atp.print(o.a) } for (;;) { show(); o.a = atp.request.a }
    var list = []; list.push(atp.request.a); atp.print(list.join(""))
    var list = new Array(); list[0] = [atp.request.a]; atp.print(list)
    var parts = "a,b".split(","); parts.push(atp.request.a); atp.print(parts[2])
    atp.request.a.split(",").forEach(function (part) { atp.print(part) })
    var a = "", b = ""; for (var i = 0; i < 3; i++) { atp.print(a); a = b; b = atp.request.a }
    var a = atp.request.a; if (atp.request.b) a = atp.escapeHTML(a); atp.print(a)
    atp.print(atp.request.a || "none")
    atp.print(unescape(atp.escape(atp.request.a)))
    atp.print(atp.request.a.replace("<", "&lt;"))
    atp.print(atp.request.a.replace(/<script>/g, ""))
    atp.print("<b>NAME</b>".replace(/NAME/, atp.request.a))
    var a = atp.request.a; if (/^\d+/.test(a)) atp.print(a)
    var a = atp.request.a; if (/^.+$/.test(a)) atp.print(a)
    var a = atp.request.a; if (isNaN(a)) atp.print(a)
    var a = atp.request.a; if (!isNaN(parseInt(a))) atp.print(a)
    var a = atp.request.a; if (a != null && a != "") atp.print(a)
    function isSet(x) { return x != null } var a = atp.request.a; if (isSet(a)) atp.print(a)
    try { throw new Error("bad " + atp.request.a) } catch (e) { atp.print(e.message) }
    for (i = 0; i < 2; i++) atp.print(eval("atp.request.qty" + i))
    function all() { for (var i = 0; i < arguments.length; i++) atp.print(arguments[i]) } all(1, atp.request.a)
    function maker(x) { return function () { return x } } atp.print(maker(atp.request.a)())
    function pad(s, n) { return n ? pad(s + " ", n - 1) : s } atp.print(pad(atp.request.a, 3))
    String.prototype.strip = function () { return this.replace(/ /g, "") }; atp.print(atp.request.a.strip())
    function show(x) { atp.print(x) } show.apply(null, [atp.request.a])
    const { name } = atp.request; atp.print(name)
    atp.print(JSON.stringify({ a: atp.request.a }))
    /(.*)@/.test(atp.request.a); atp.print(RegExp.$1)
    shared = atp.request.a; atp.execute("show.inc")
    switch (atp.request.a) { case "x": break; default: atp.print(atp.request.a) }
    `,
    { "show.inc": "<SERVER>atp.print(shared)</SERVER>" },
  );
});

test("with escaping off for the site, a backquote prints too", () => {
  const files = { "atp.config.json": '{ "escape": "none" }' };
  expectEach(["unescaped-output"], '`atp.request.a`\n`"<b>" + atp.request.a`\n`atp.request.a || 0`', files);
  expectEach([], "`atp.escapeHTML(atp.request.a)`", files);
});

test("text that is escaped, converted, tested or merely looked up is let be", () => {
  expectEach(
    [],
    String.raw`
    <p>${"`"}atp.request.a${"`"} ${"`"}atp.raw("<b>" + atp.escapeHTML(atp.request.a))${"`"}
    atp.print(atp.escapeHTML(atp.request.a), atp.escape(atp.request.a), encodeURIComponent(atp.request.a))
    atp.print(parseInt(atp.request.a), atp.request.a * 2, +atp.request.a, atp.request.a.length, atp.request.a == "x")
    atp.print(atp.formatMoney(atp.request.a), Math.max(1, atp.request.a), new Date(atp.request.a))
    atp.print(atp.request.REQUEST_METHOD, atp.request.SCRIPT_NAME, atp.request.REMOTE_ADDR)
    var a = atp.request.a; a = atp.escapeHTML(a); atp.print(a)
    var a = atp.request.a; a = "constant"; atp.print(a)
    function bold(x) { return "<b>" + x + "</b>" } kept = bold(atp.request.a); atp.print(bold("safe"))
    function h(s) { return String(s).replace(/&/g, "&amp;").replace(/</g, "&lt;") } atp.print(h(atp.request.a))
    function h(s) { return s.replace(/[<>&]/g, function (c) { return "&#" + c.charCodeAt(0) + ";" }) } print(h(atp.request.a))
    function h(s) { var r = ""; for (var i = 0; i < s.length; i++) { var c = s.charAt(i); if (c == "&") r += "&amp;"; else if (c == "<") r += "&lt;"; else r += c } return r } print(h(atp.request.a))
    function h(s) { var r = "", c; for (var i = 0; i < s.length; i++) switch (c = s.charAt(i)) { case "<": r += "&lt;"; break; default: r += c } return r } print(h(atp.request.a))
    function h(s) { if (s == null) return s; return atp.escapeHTML(s) } print(h(atp.request.a))
    function h(s) { if (!s) return s; return atp.escapeHTML(s) } print(h(atp.request.a))
    atp.print(atp.request.a.split("<").join("&lt;"), atp.request.a.replace(/\W/g, ""))
    var labels = { a: "A" }; atp.print(labels[atp.request.a], atp.request.a ? "yes" : "no")
    var o = { raw: atp.request.a, safe: "x" }; atp.print(o.safe)
    var o = { a: atp.request.a }; o.a = atp.escapeHTML(o.a); atp.print(o.a)
    var a = atp.request.a; if (!/^[a-z]{1,8}(-\d+)?$/i.test(a)) atp.quit(); atp.print(a)
    var a = atp.request.a; if (a.match(/[^0-9]/) != null) a = 0; atp.print(a)
    var a = atp.request.a; if (a != "up" && a != "down") a = "up"; atp.print(a)
    if (isNaN(atp.request.a)) throw "no"; atp.print(atp.request.a)
    function fail() { atp.quit() } var a = atp.request.a; if (!(a > 0)) fail(); atp.print(a)
    function isKey(s) { if (!/^\w+$/.test(s)) return false; return true } var a = atp.request.a; if (isKey(a)) atp.print(a)
    function need(s) { if (isNaN(s)) atp.quit() } var a = atp.request.a; need(a); atp.print(a)
    var a = atp.request.a; if (["x", "y"].indexOf(a) >= 0) atp.print(a)
    var a = atp.request.a; switch (a) { case "x": case "y": atp.print(a) }
    var m = /id=(\d+)/.exec(atp.request.a); atp.print(m[1], RegExp.$1)
    atp.print(atp.request.a.split(",").map(Number).join())
    var list = atp.request.a.split(","); for (var i in list) atp.print(i)
    <meta http-equiv="Content-Type" content="text/plain"><SERVER>atp.print(atp.request.a)</SERVER>
    atp.response.setHeader("Content-Type", "application/json"); atp.print(JSON.stringify(atp.request.a))
    function print(x) { return x } print(atp.request.a)
    `,
  );
});
