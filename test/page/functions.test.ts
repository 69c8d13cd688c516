import { S, script, testCases } from "../support/cases.ts";

testCases("atp.print", {
  "no separator and no escaping": script(
    "atp.print('<', 1, [2, 3], null, undefined, {}); atp.print()",
    "<12,3nullundefined[object Object]",
  ),
  "println adds one line end": script("atp.println(1, 2); atp.println()", "12\n\n"),
  numbers: script(
    "print([0, 9, 10, 2147483647, 2147483648, -1, 0.1, 1e21, -0, 1 / 0].join(), ' ', 0, 9, 10, 2147483647, 2147483648, -1, 0.1, 1e21, -0)",
    "0,9,10,2147483647,2147483648,-1,0.1,1e+21,0,Infinity 091021474836472147483648-10.11e+210",
  ),
  "toString, not valueOf": script(
    "print({ toString: function () { return 's' }, valueOf: function () { return 'v' } })",
    "s",
  ),
  "arguments are worked out before any is written": script(
    "function f() { print('in'); return 2 } print(1, f())",
    "in12",
  ),
  "nothing is written if an argument throws": script("try { print('a', null.x) } catch (e) { print('b') }", "b"),
  "the bare names": script("print(1); println(2); write(3)", "12\n3"),
  "the page's own print": script("function print(x) { atp.print('[', x, ']') } print(1); write(2)", "[1]2"),
  "apart from atp": script("var say = atp.println; say(1); atp['print'].apply(null, [2, 3])", "1\n23"),
  "a surrogate pair in two calls": script("print('\\ud83d'); print(''); print('\\ude00')", "😀"),
  "a surrogate pair in two long strings": script(
    "var x = new Array(200).join('x'); print(x + '\\ud83d', '\\ude00' + x)",
    `${"x".repeat(199)}😀${"x".repeat(199)}`,
  ),
  "pairs throughout a very long string": script(
    "print('x' + new Array(40001).join('\\ud83d\\ude00'))",
    `x${"😀".repeat(40_000)}`,
  ),
  "a surrogate pair in two backquotes": { page: S("s = '\\ud83d\\ude00'") + "`s.charAt(0)``s.charAt(1)`", out: "😀" },
  "halves that never meet": script("print('\\ud83d', 'a', '\\ude00', '\\ud83d')", "\ufffda\ufffd\ufffd"),
});

testCases("atp.quit", {
  "quit cannot be caught": {
    page: `a${S("function stop() { atp.quit(1) } try { stop() } catch (e) { atp.print('caught') }")}b`,
    out: "a",
  },
  "nothing is written by finally": script("try { print('a'); atp.quit() } finally { print('b') }", "a"),
  "no catch runs": script("try { atp.quit() } catch (e) { atp.response.status = 404 }", "", { status: 200 }),
  "finally cannot overrule it": script(
    "function f() { try { atp.quit() } finally { return } } f(); atp.response.status = 404",
    "",
    { status: 200 },
  ),
  "from a callback": script("[1, 2].sort(function () { print('a'); atp.quit() }); print('b')", "a"),
  "from a backquote": { page: "a`atp.quit()`b", out: "a" },
});

testCases("escape and formatMoney", {
  "escape and formatMoney": {
    page: S(`atp.print(atp.escape("a+b c&d"), " ", atp.formatMoney("1234567.005"), " ", atp.formatMoney(-0.05))`),
    out: "a%2Bb%20c%26d 1,234,567.01 -0.05",
  },
  "escape keeps letters, digits and three marks": script("print(atp.escape('aZ9-_.*@/~'))", "aZ9-_.%2A%40%2F%7E"),
  "unescape reverses escape": script("var s = 'é€😀 +%u0041'; print(unescape(atp.escape(s)) == s)", "true"),
  escapeHTML: script(`print(atp.escapeHTML("&<>\\"'é"), atp.escapeHTML(1))`, "&amp;&lt;&gt;&quot;&#39;é1"),
  ...Object.fromEntries(
    [
      ["1234.5", "1,234.50"],
      ["0", "0.00"],
      ["999.995", "1,000.00"],
      ["'-2.675'", "-2.68"],
      ["-0.001", "0.00"],
      ["'9000000000000000.01'", "9,000,000,000,000,000.01"],
    ].map(([amount, text]) => [`formatMoney(${amount})`, script(`print(atp.formatMoney(${amount}))`, text)]),
  ),
  "freeMemory does nothing": script("n = 1; atp.freeMemory(); print(n)", "1"),
  ATPException: script(
    "try { throw new ATPException('m', 4, 5) } catch (e) { print(e instanceof ATPException, e instanceof Error, e.code, e.detail) }",
    "truetrue45",
  ),
});

testCases("atp.request", {
  "the last field of a name wins": {
    page: "`atp.request.n` `atp.request.REQUEST_METHOD` `atp.request.none`",
    args: ["n=1", "n=2", "--post"],
    out: "2 POST undefined",
  },
  "a field cannot set a CGI variable": {
    page: "`atp.request.REQUEST_METHOD` `atp.request.REMOTE_USER == 'root'`",
    args: ["REQUEST_METHOD=PUT", "REMOTE_USER=root"],
    out: "GET false",
  },
  "variables lists the names": {
    page: S(
      "v = atp.request.variables; for (i = 0; i < v.length; i++) if (v[i].indexOf('qty_') == 0) atp.print(atp.request[v[i]])",
    ),
    args: ["qty_1=5", "qty_2=6"],
    out: "56",
  },
  "the request is read-only": { page: S("atp.request.a = 2"), args: ["a=1"], fails: /read-only/i },
  "a form field beats a query field": {
    page: "`atp.request.a``atp.request.b`",
    request: { query: "a=q&b=q" },
    args: ["a=f", "--post"],
    out: "fq",
  },
  "a field cannot pose as a header": {
    page: "`atp.request.HTTP_X_A` `atp.request.HTTP_X_B == 2`",
    request: { headers: ["X-A", "1"] },
    args: ["HTTP_X_A=2", "HTTP_X_B=2"],
    out: "1 false",
  },
  "any other name is a field": {
    page: "`atp.request.__proto__``atp.request.constructor`",
    args: ["__proto__=a", "constructor=b"],
    out: "ab",
  },
  "percent-escapes": {
    page: "`atp.request.a``atp.request.b``atp.request.c`",
    request: { query: "a=%C3%A9+&b=%E9%80&c=%u20AC" },
    out: "é é€€",
  },
  "variables is an array": script("print(atp.request.variables instanceof Array)", "true"),
  "its errors are the page's kind": script(
    "try { atp.request.a = 1 } catch (e) { print(e instanceof TypeError, e instanceof RangeError) }",
    "truefalse",
  ),
  "an upload": {
    page: S("f = atp.request.f; print(f.length, f.filename, f.type, f)"),
    request: {
      method: "POST",
      fields: [["f", { filename: "a.txt", type: "text/plain", bytes: new Uint8Array([104, 105]) }]],
    },
    out: "2a.txttext/plainhi",
  },
});

testCases("atp.blob", {
  "instanceof tells an upload from a field": script(
    "print(atp.request.a instanceof atp.blob, atp.request.b instanceof atp.blob)",
    "truefalse",
    {
      request: {
        fields: [
          ["a", { filename: "a.txt", type: "text/plain", bytes: new Uint8Array(1) }],
          ["b", "text"],
        ],
      },
    },
  ),
});
